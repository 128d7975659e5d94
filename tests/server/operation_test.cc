// Access and operation, on the real program.
#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>
#include <grpc/grpc.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/support/sync_stream.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "baht/core/base/error.h"
#include "baht/core/numerics/machine.h"
#include "baht/server/address.h"
#include "baht/server/auth/access.h"
#include "baht/server/server.h"
#include "baht/v1/service.grpc.pb.h"
#include "tests/end_to_end/process.h"
#include "tests/server/certify.h"

namespace baht::server::operation {
namespace {

using grpc::StatusCode;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;
using Words = std::vector<std::string>;
using Variables = std::map<std::string, std::string>;
using Channel = std::shared_ptr<grpc::Channel>;

const std::string kToken = "first-token-of-the-tests";
const std::string kBearer = "Bearer " + kToken;
const std::string kHealth = "/grpc.health.v1.Health/Check";
const std::string kInfo = "/baht.v1.BahtService/Info";
const Words kReflection = {"/grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
                           "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"};

test::Launch launch(Words flags, Variables variables = {}) {
  flags.insert(flags.begin(), BAHT_BUILT_SERVER);
  variables.emplace("BAHT_LISTEN", "127.0.0.1:0");
  return {.words = flags, .environment = variables};
}

test::Outcome run(const Words& flags, const Variables& variables = {}) {
  return test::Process(launch(flags, variables)).finish();
}

Channel connect(const std::string& address,
                const std::shared_ptr<grpc::ChannelCredentials>& credentials =
                    grpc::InsecureChannelCredentials()) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  return grpc::CreateCustomChannel("ipv4:" + address, credentials, arguments);
}

struct Running {
  explicit Running(const Words& flags, const Variables& variables = {})
      : process(launch(flags, variables)) {
    if (!test::eventually([this] { return process.out().ends_with('\n'); })) {
      throw std::runtime_error(process.finish().err);
    }
    std::istringstream(process.out().substr(std::string_view("listening on").size())) >> address;
  }

  /// Its log.
  std::string stop() {
    kill(process.pid(), SIGTERM);
    const test::Outcome outcome = process.finish();
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.err;
  }

  test::Process process;
  std::string address;
};

struct Raw {
  StatusCode code;
  std::string response;
};

// With no `request`, the call's body never comes.
Raw call(const Channel& channel, const std::string& path, const std::string& authorization = "",
         const std::optional<std::string>& request = "") {
  namespace rpc = grpc::internal;
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(60));
  if (!authorization.empty()) context.AddMetadata("authorization", authorization);
  const std::unique_ptr<grpc::ClientReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>> stream(
      rpc::ClientReaderWriterFactory<grpc::ByteBuffer, grpc::ByteBuffer>::Create(
          channel.get(), {path.c_str(), rpc::RpcMethod::BIDI_STREAMING}, &context));
  if (request) {
    const grpc::Slice slice(*request);
    stream->WriteLast(grpc::ByteBuffer(&slice, 1), {});
  }
  std::string response;
  for (grpc::ByteBuffer buffer; stream->Read(&buffer);) {
    grpc::Slice slice;
    EXPECT_TRUE(buffer.DumpToSingleSlice(&slice).ok());
    response.append(slice.begin(), slice.end());
  }
  return {stream->Finish().error_code(), response};
}

v1::CouplingRequest sweep_of(std::uint64_t points) {
  v1::CouplingRequest request;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(
      "experiment { sequence { text: 'wahuha' } duration_s: 1e-6 }"
      "sweep { parameter: 'detuning_hz' range { stop: 1e6 count: " +
          std::to_string(points) + " } }",
      &request));
  return request;
}

// A call that is under way, and too large for the transport to hold.
struct Sweep {
  Sweep(const std::string& address, std::uint64_t points)
      : reader(v1::BahtService::Stub(connect(address)).Coupling(&context, sweep_of(points))) {
    EXPECT_TRUE(reader->Read(&response));
    rows = response.chunk().rows();
  }

  StatusCode finish() {
    while (reader->Read(&response)) rows += response.chunk().rows();
    return reader->Finish().error_code();
  }

  grpc::ClientContext context;
  std::unique_ptr<grpc::ClientReader<v1::CouplingResponse>> reader;
  v1::CouplingResponse response;
  std::uint64_t rows = 0;
};

class Guarded : public testing::Test {
 protected:
  Guarded() { folder_.write("tokens", "# the group\nal\"ice " + kToken + "\n"); }

  std::string path(const std::string& name) const { return folder_.path() / name; }

  void certify(const std::string& name, const std::string& issuer = "") const {
    test::certify(folder_, name, issuer);
  }

  Channel connect_as(const std::string& address, const std::string& name) const {
    grpc::SslCredentialsOptions tls{.pem_root_certs = test::read_file(path("ca.pem"))};
    if (!name.empty()) {
      tls.pem_private_key = test::read_file(path(name + ".key"));
      tls.pem_cert_chain = test::read_file(path(name + ".pem"));
    }
    return connect(address, grpc::SslCredentials(tls));
  }

  test::Folder folder_;
};

TEST_F(Guarded, EveryRpcButHealthIsRefusedWithoutAValidTokenBeforeItsBodyIsRead) {
  Running server({"--tokens", path("tokens"), "--log-level", "debug"});
  const Channel channel = connect(server.address);
  Words paths = kReflection;
  const auto& service =
      *google::protobuf::DescriptorPool::generated_pool()->FindServiceByName("baht.v1.BahtService");
  ASSERT_GE(service.method_count(), 7);
  for (int i = 0; i < service.method_count(); ++i) {
    paths.push_back("/baht.v1.BahtService/" + service.method(i)->name());
  }
  for (const std::string& rpc : paths) {
    for (const std::string& wrong : Words{"", "Bearer", kToken, "Basic " + kToken, kBearer + "x",
                                          kBearer.substr(0, kBearer.size() - 1)}) {
      const Raw answer = call(channel, rpc, wrong, std::nullopt);
      EXPECT_EQ(answer.code, StatusCode::UNAUTHENTICATED) << rpc << " with " << wrong;
      EXPECT_EQ(answer.response, "");
    }
    EXPECT_THAT(call(channel, rpc, kBearer).code,
                testing::AnyOf(StatusCode::OK, StatusCode::INVALID_ARGUMENT))
        << rpc;
  }
  EXPECT_EQ(call(channel, kInfo, "bearer  " + kToken).code, StatusCode::OK);
  // Field 1 of the request names a service, and of the response says SERVING.
  EXPECT_EQ(call(channel, kHealth).response, "\x08\x01");
  EXPECT_EQ(call(channel, kHealth, "", "\n\023baht.v1.BahtService").response, "\x08\x01");
  EXPECT_EQ(call(channel, kHealth, "", "\n\005other").code, StatusCode::NOT_FOUND);
  EXPECT_EQ(call(channel, kInfo, kBearer, "\x08\x01").code, StatusCode::INVALID_ARGUMENT);
  EXPECT_THAT(server.stop(), AllOf(HasSubstr(R"(method=Info status=OK caller="al\"ice")"),
                                   Not(HasSubstr(kToken.substr(0, 12)))));
}

TEST_F(Guarded, ReflectionListsAndDescribesTheService) {
  const Running server({"--tokens", path("tokens")});
  for (const std::string& rpc : kReflection) {
    // Field 7 is list_services, and field 4 file_containing_symbol.
    const Channel channel = connect(server.address);
    EXPECT_THAT(call(channel, rpc, kBearer, "\x3a\x01*").response, HasSubstr("BahtService"));
    EXPECT_THAT(call(channel, rpc, kBearer, "\x22\023baht.v1.BahtService").response,
                HasSubstr("simd_target"));
    EXPECT_THAT(call(channel, rpc, kBearer, "\x22\025grpc.health.v1.Health").response,
                HasSubstr("NOT_SERVING"));
  }
}

TEST_F(Guarded, AClientCertificateMustComeFromTheCaAndNamesTheCaller) {
  certify("ca");
  certify("host", "ca");
  certify("bench-3", "ca");
  certify("stranger");
  Variables tls = {{"BAHT_TLS_CERT", path("host.pem")},
                   {"BAHT_TLS_KEY", path("host.key")},
                   {"BAHT_TLS_CLIENT_CA", path("ca.pem")}};
  Running server({}, tls);
  EXPECT_EQ(call(connect_as(server.address, "bench-3"), kInfo).code, StatusCode::OK);
  EXPECT_EQ(call(connect_as(server.address, ""), kInfo).code, StatusCode::UNAUTHENTICATED);
  EXPECT_EQ(call(connect_as(server.address, "stranger"), kInfo).code, StatusCode::UNAVAILABLE);
  EXPECT_EQ(call(connect(server.address), kInfo).code, StatusCode::UNAVAILABLE);
  EXPECT_EQ(run({"--health-check", "--listen", server.address}, tls).status, 0);
  EXPECT_THAT(server.stop(), HasSubstr(R"(status=OK caller="bench-3")"));

  const Running both({"--tokens", path("tokens")}, tls);
  EXPECT_EQ(call(connect_as(both.address, "bench-3"), kInfo, kBearer).code, StatusCode::OK);
  EXPECT_EQ(call(connect_as(both.address, "bench-3"), kInfo).code, StatusCode::UNAUTHENTICATED);
  EXPECT_EQ(call(connect_as(both.address, ""), kInfo, kBearer).code, StatusCode::UNAUTHENTICATED);

  tls.erase("BAHT_TLS_CLIENT_CA");
  const Running open({}, tls);
  EXPECT_EQ(call(connect_as(open.address, ""), kInfo).code, StatusCode::OK);
}

TEST_F(Guarded, ABadSettingIsNamedAtStartUp) {
  certify("ca");
  certify("host");
  const std::string pem = path("host.pem");
  const std::vector<std::pair<Words, const char*>> cases = {
      {{"--tls-cert", pem}, "--tls-key is not set"},
      {{"--tls-client-ca", pem}, "--tls-cert is not set"},
      {{"--tls-cert", pem, "--tls-key", path("ca.key")}, "is not the key of"},
      {{"--tls-cert", pem, "--tls-key", pem}, "holds no private key"},
      {{"--tls-cert", path("tokens"), "--tls-key", path("host.key")}, "holds no certificate"},
      {{"--tokens", path("missing")}, "No such file"},
      {{"--tokens", path("")}, "Is a directory"},
      {{"--tokens", ""}, "--tokens"},
      {{"--listen", "0.0.0.0:0"}, "--allow-unauthenticated"},
      {{"--listen", "[::]:0", "--allow-unauthenticated=false"}, "needs --tokens"},
      {{"--listen", "0.0.0.0:0", "--tls-cert", pem, "--tls-key", path("host.key")}, "--tokens"},
      {{"--metrics", "9090"}, "--metrics is '9090'"},
      {{"--metrics", "unix:9090"}, "must be HOST:PORT"},
      {{"--max-points", "1.5"}, "--max-points is '1.5'"},
      {{"--max-points", "1MiB"}, "--max-points is '1MiB'"},
      {{"--max-points", "nan"}, "whole number"},
      {{"--max-request-bytes", "64M"}, "such as MB or MiB"},
      {{"--max-request-bytes", "2GiB"}, "to 1073741824"},
      {{"--log-format", "xml"}, "text or json"}};
  for (const auto& [flags, words] : cases) {
    const test::Outcome outcome = run(flags);
    EXPECT_EQ(outcome.status, 2) << words;
    EXPECT_THAT(outcome.err, HasSubstr(words));
  }
  EXPECT_THAT(run({}, {{"BAHT_THREADS", "0"}}).err, HasSubstr("BAHT_THREADS is '0'"));
}

TEST_F(Guarded, ATokenFileReadsTheSameHoweverItWasSaved) {
  const std::string text = "\r\n# who\r\n  bob\t" + kToken + "  # laptop\r\nbob a#second#token#0";
  std::string utf16 = "\xff\xfe";
  for (const char c : text) utf16 += {c, '\0'};
  for (const std::string& bytes : {text, "\xef\xbb\xbf" + text, utf16}) {
    folder_.write("saved", bytes);
    const AccessPolicy access{read_tokens(path("saved"))};
    EXPECT_EQ(identify({kBearer}, access), "bob");
    EXPECT_EQ(identify({"Bearer a#second#token#0"}, access), "bob");
  }
}

TEST(TokenFile, AMistakeIsPlacedButNotQuoted) {
  for (const std::string& line : Words{kToken, "b," + kToken, "b c " + kToken, "Name Token",
                                       "b \"" + kToken + '"', "b " + kToken}) {
    EXPECT_THAT([&] { BearerTokens("a " + kToken + "\n" + line); },
                ThrowsMessage<InvalidInput>(AllOf(HasSubstr("line 2"), Not(HasSubstr(kToken)))));
  }
  EXPECT_THROW(BearerTokens("# nobody\n"), InvalidInput);
}

TEST(Exposure, OnlyLoopbackAndUnixSocketsAreLocal) {
  for (const char* local : {"127.0.0.1:1", "127.8.0.1:1", "[::1]:1", "localhost:1", "unix:x"}) {
    EXPECT_TRUE(parse_address(local).is_local()) << local;
  }
  for (const char* open : {"0.0.0.0:1", "[::]:1", "192.0.2.1:1", "127.example:1", "0:1"}) {
    EXPECT_FALSE(parse_address(open).is_local()) << open;
  }
}

TEST(Operation, InfoShowsWhatTheFlagsAndVariablesSet) {
  const Running server({"--max-request-bytes", "1.5MiB", "--max-top", "7"},
                       {{"BAHT_MAX_POINTS", "1e9"},
                        {"BAHT_MAX_MEMORY_BYTES", "1.1 GB"},
                        {"BAHT_MAX_TOP", "8"},
                        {"BAHT_THREADS", "3"},
                        {"BAHT_TOKENS", ""}});
  v1::InfoResponse info;
  ASSERT_TRUE(info.ParseFromString(call(connect(server.address), kInfo).response));
  EXPECT_EQ("baht-server " + info.version() + "\n", run({"--version"}).out);
  EXPECT_EQ(info.simd_target(), simd_target());
  EXPECT_EQ(info.threads(), 3);
  EXPECT_EQ(info.limits().at("max_request_bytes"), 3 << 19);
  EXPECT_EQ(info.limits().at("max_points"), 1'000'000'000);
  EXPECT_EQ(info.limits().at("max_memory_bytes"), 1'100'000'000);
  EXPECT_EQ(info.limits().at("max_top"), 7);
}

TEST(Operation, APrivateServerIgnoresASharedOnesVariables) {
  const test::Outcome outcome =
      run({"--private", "--listen", "unix:socket"},
          {{"BAHT_TOKENS", "missing"}, {"BAHT_TLS_CERT", "missing"}, {"BAHT_METRICS", "nowhere"}});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
}

TEST(Operation, ACallIsOneLineOfJsonWhateverItsRequestHolds) {
  Running server({"--log-format", "json"});
  const Channel channel = connect(server.address);
  v1::CouplingRequest request = sweep_of(5);
  const std::size_t bytes = request.ByteSizeLong();
  call(channel, "/baht.v1.BahtService/Coupling", "", request.SerializeAsString());
  request.mutable_sweep(0)->set_parameter("\"}\n{\\%v\x1b");
  call(channel, "/baht.v1.BahtService/Coupling", "", request.SerializeAsString());
  std::vector<nlohmann::json> calls;
  std::istringstream lines(server.stop());
  for (std::string line; std::getline(lines, line);) {
    if (auto entry = nlohmann::json::parse(line); entry.contains("method")) calls.push_back(entry);
  }
  ASSERT_EQ(calls.size(), 2);
  EXPECT_EQ(calls[0]["method"], "Coupling");
  EXPECT_EQ(calls[0]["status"], "OK");
  EXPECT_EQ(calls[0]["rows"], 5);
  EXPECT_EQ(calls[0]["request_bytes"], bytes);
  EXPECT_GT(calls[0]["duration_ms"], 0);
  EXPECT_THAT(calls[0]["peer"].get<std::string>(), HasSubstr("127.0.0.1"));
  EXPECT_EQ(calls[1]["status"], "INVALID_ARGUMENT");
  EXPECT_THAT(calls[1]["message"].get<std::string>(), HasSubstr(R"("}\n{\%v\x1b)"));
}

std::string scrape(const std::string& address) {
  const sockaddr_in to{AF_INET, htons(parse_address(address).port), {htonl(INADDR_LOOPBACK)}};
  const int peer = socket(AF_INET, SOCK_STREAM, 0);
  EXPECT_EQ(::connect(peer, reinterpret_cast<const sockaddr*>(&to), sizeof(to)), 0);
  dprintf(peer, "GET /metrics HTTP/1.0\r\n\r\n");
  std::string page;
  for (char byte = 0; ::read(peer, &byte, 1) == 1;) page += byte;
  close(peer);
  return page;
}

TEST(Operation, AFullServerSaysWhenToRetryAndTheMetricsShowIt) {
  // As in the program, which spares the test ten idle seconds at its end.
  grpc_init();
  const Server server(
      {.listen = "127.0.0.1:0", .capacity = {.calls = 1}, .metrics = "127.0.0.1:0"});
  Sweep running(server.address(), 2'000'000);
  grpc::ClientContext context;
  v1::InfoResponse info;
  const grpc::Status full =
      v1::BahtService::Stub(connect(server.address())).Info(&context, {}, &info);
  EXPECT_EQ(full.error_code(), StatusCode::RESOURCE_EXHAUSTED);
  const auto hint = context.GetServerTrailingMetadata().find("grpc-retry-pushback-ms");
  ASSERT_NE(hint, context.GetServerTrailingMetadata().end());
  EXPECT_THAT(full.error_message(),
              HasSubstr(std::string(hint->second.begin(), hint->second.end()) + " ms"));
  EXPECT_THAT(scrape(server.metrics_address()), HasSubstr("\nbaht_calls 1\n"));
  EXPECT_EQ(running.finish(), StatusCode::OK);
  EXPECT_THAT(
      scrape(server.metrics_address()),
      AllOf(HasSubstr(R"(baht_requests_total{method="Info",status="RESOURCE_EXHAUSTED"} 1)"),
            HasSubstr(R"(baht_request_duration_seconds_count{method="Coupling"} 1)"),
            testing::ContainsRegex(R"(baht_rows_total.method="Coupling". (2000000|2e.06))"),
            HasSubstr("\nbaht_calls 0\n")));

  const test::Outcome second = run({"--metrics", server.metrics_address()});
  EXPECT_EQ(second.status, 1);
  EXPECT_THAT(second.err, HasSubstr("in use"));
}

TEST(Operation, SigtermTurnsHealthOffAndLetsRunningCallsFinish) {
  Running server({"--drain-seconds", "1000"});
  const Words probe = {"--health-check", "--listen", server.address};
  EXPECT_EQ(run(probe).status, 0);
  Sweep sweep(server.address, 2'000'000);
  kill(server.process.pid(), SIGTERM);
  const Channel channel = connect(server.address);
  EXPECT_TRUE(test::eventually([&] { return call(channel, kHealth).response == "\x08\x02"; }));
  EXPECT_EQ(run(probe).status, 1);
  EXPECT_EQ(call(channel, kInfo).code, StatusCode::UNAVAILABLE);
  EXPECT_EQ(sweep.finish(), StatusCode::OK);
  EXPECT_EQ(sweep.rows, 2'000'000);
  EXPECT_EQ(server.process.finish().status, 0);
}

TEST(Operation, CallsThatOutlastTheDrainEndAsUnavailable) {
  Running server({"--drain-seconds", "0"});
  Sweep reading(server.address, 10'000'000'000);
  Sweep stalled(server.address, 10'000'000'000);
  kill(server.process.pid(), SIGTERM);
  EXPECT_EQ(reading.finish(), StatusCode::UNAVAILABLE);
  EXPECT_EQ(server.process.finish().status, 0);
  EXPECT_EQ(stalled.finish(), StatusCode::UNAVAILABLE);
}

// One delay on one spin, with the rest of its system.
v1::CouplingRequest delay_on(const std::string& system) {
  v1::CouplingRequest request = sweep_of(2);
  request.mutable_experiment()->mutable_sequence()->set_text("tau");
  request.mutable_experiment()->mutable_system()->mutable_file()->set_content(system);
  return request;
}

// A call whose operators take minutes to build. It returns once the work has begun.
struct EndlessOperators {
  explicit EndlessOperators(const std::string& address) {
    std::string terms;
    for (int i = 0; i < 10'000; ++i) terms += "{strength: 1e-150, product: x0^64},";
    reader = v1::BahtService::Stub(connect(address))
                 .Coupling(&context, delay_on("{spins: [{spin: 1023/2}], terms: [" + terms + "]}"));
    v1::CouplingResponse progress;
    EXPECT_TRUE(reader->Read(&progress));
  }

  grpc::ClientContext context;
  std::unique_ptr<grpc::ClientReader<v1::CouplingResponse>> reader;
};

TEST(Operation, BuildingOperatorsEndsWithItsCallAndWithTheServer) {
  Running server({"--drain-seconds", "0"});
  EndlessOperators(server.address).context.TryCancel();
  EXPECT_TRUE(test::eventually(
      [&] { return server.process.err().find("status=CANCELLED") != std::string::npos; }));
  const EndlessOperators running(server.address);
  EXPECT_EQ(server.stop().find("status=OK"), std::string::npos);
}

TEST(Operation, ChannelsThatNoPulseUsesTakeNoMatrices) {
  Running server({});
  const auto peak_after = [&](int channels) {
    std::string list;
    for (int i = 0; i < channels; ++i)
      list += fmt::format("{{name: c{0}, spins: [0], transition: [{0}, {1}]}},", i, i + 1);
    const std::string request =
        delay_on("{spins: [{spin: 127}], channels: [" + list + "]}").SerializeAsString();
    EXPECT_EQ(call(connect(server.address), "/baht.v1.BahtService/Coupling", "", request).code,
              StatusCode::OK);
    std::ifstream status(fmt::format("/proc/{}/status", server.process.pid()));
    for (std::string word; status >> word && word != "VmHWM:";) {
    }
    double kibibytes = 0;
    status >> kibibytes;
    return kibibytes / 1024;
  };
  const double one = peak_after(1);
  // A matrix of this spin takes 1 MiB, so three for each channel would take 192.
  EXPECT_LT(peak_after(64) - one, 96);
}

}  // namespace
}  // namespace baht::server::operation

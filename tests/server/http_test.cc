// The HTTP gateway of the real program, as curl sees it.
#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>

#include <cmath>
#include <csignal>
#include <nlohmann/json.hpp>
#include <sstream>

#include "baht/server/json.h"
#include "baht/v1/service.pb.h"
#include "tests/end_to_end/process.h"
#include "tests/server/certify.h"

namespace baht::server::gateway {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

const std::string kJson = "Content-Type: application/json";
const std::string kLines = "Accept: application/x-ndjson";

test::Launch launch(Words flags) {
  flags.insert(flags.begin(), BAHT_BUILT_SERVER);
  return {.words = flags,
          .environment = {{"BAHT_LISTEN", "127.0.0.1:0"}, {"BAHT_HTTP", "127.0.0.1:0"}}};
}

struct Answer {
  /// 0 if there was no response.
  int code = 0;
  std::string head;
  std::string body;
};

struct Gateway {
  explicit Gateway(const Words& flags = {}) : process(launch(flags)) {
    test::listening_address(process);
    std::istringstream(process.out().substr(process.out().find("\nhttp on ") + 9)) >> url;
  }

  test::Launch curl(const std::string& path, Words words, const std::string& body = "") const {
    words.insert(words.begin(), {"/usr/bin/env", "curl", "-qsi", "--noproxy", "*", url + path});
    if (!body.empty()) words.insert(words.end(), {"-HExpect:", "--data-binary", "@body"});
    return {.words = words, .files = {{"body", body}}};
  }

  Answer ask(const std::string& path, const Words& words = {}, const std::string& body = "") const {
    const std::string out = test::Process(curl(path, words, body)).finish().out;
    const std::size_t end = out.find("\r\n\r\n");
    if (end == out.npos) return {};
    return {std::stoi(out.substr(9, 3)), out.substr(0, end), out.substr(end + 4)};
  }

  bool logs(const std::string& text) const {
    return test::eventually([&] { return process.err().find(text) != std::string::npos; });
  }

  test::Process process;
  std::string url;
};

// The coupling of a bare delay of 1 µs.
std::string sweep(const std::string& points, const std::string& selection = "") {
  return R"({"experiment": {"sequence": {"steps": {"steps": [{"delay": {"taus": 1}}]}},
             "durationS": 1e-6}, "selection": {)" +
         selection +
         R"(}, "sweep": [{"parameter": "detuning_hz", "range": {"stop": 1e6, "count": )" + points +
         "}}]}";
}

// Hours of work, whose answer is one row.
const std::string kEndless = sweep("1e11", R"("top": 1)");

TEST(Http, ADocumentHoldsWhatAStreamHoldsInManyLines) {
  const Gateway server;
  const std::string request = sweep("70001", R"("columns": ["detuning_hz", "alpha"], "offset": 1)");
  const json whole = json::parse(server.ask("/v1/coupling", {"-H", kJson}, request).body)["chunk"];
  EXPECT_EQ(whole["offset"], "1");
  EXPECT_EQ(whole["rows"], "70000");
  EXPECT_EQ(whole["total_rows"], "70001");
  EXPECT_EQ(whole["dimensions"].size(), 1);
  EXPECT_EQ(whole["columns"][1]["unit"], "");
  EXPECT_NEAR(whole["columns"][1]["numbers"].back().get<double>(), 1, 1e-14);
  const std::vector<double> detunings = whole["columns"][0]["numbers"];
  ASSERT_EQ(detunings.size(), 70'000);
  EXPECT_DOUBLE_EQ(detunings[34'999], 5e5);

  std::istringstream lines(server.ask("/v1/coupling", {"-H", kJson, "-H", kLines}, request).body);
  std::vector<double> streamed;
  int count = 0;
  for (std::string line; std::getline(lines, line); ++count) {
    v1::CouplingResponse response;
    ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(line, &response).ok());
    const auto& numbers = response.chunk().columns(0).numbers();
    streamed.insert(streamed.end(), numbers.begin(), numbers.end());
  }
  EXPECT_GT(count, 1);
  EXPECT_TRUE(streamed == detunings);
  EXPECT_TRUE(server.logs("rows=70000"));
}

TEST(Http, ProtobufReadsBackWhatIsPrinted) {
  v1::Chunk chunk;
  chunk.set_total_rows(UINT64_MAX);
  chunk.add_notes("\"<µ>\\\n\x01");
  v1::Column& column = *chunk.add_columns();
  column.set_kind(v1::COLUMN_KIND_FLAG);
  column.add_flags(true);
  for (const double x : {0.1, -1.0 / 3, 5e-324, 1e21, 1.8e19, HUGE_VAL, -HUGE_VAL}) {
    column.add_numbers(x);
  }
  std::string text;
  append_json(chunk, text);
  v1::Chunk back;
  ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(text, &back).ok()) << text;
  EXPECT_EQ(back.SerializeAsString(), chunk.SerializeAsString());
}

TEST(Http, ABadRequestIsRefusedWithItsCause) {
  const Gateway server({"--max-request-bytes", "200000", "--max-steps", "10"});
  std::string many = R"({"sweep": [{})";
  for (int i = 0; i < 11'000; ++i) many += ",{}";
  std::string zeros = R"({"sweep": {"list": {"values": [0)";
  for (int i = 0; i < 25'000; ++i) zeros += ",0";
  const std::vector<std::pair<std::string, const char*>> cases = {
      {zeros + "]}}}", "more numbers"},
      {R"({"experiment": {"detunning_hz": 1}})", "detunning_hz"},
      {R"({"experiment": {"tau_s": 1, "tauS": 2}})", "experiment.tauS is given twice"},
      {R"({"sweep": [{"list": {"values": [1, null]}}]})", "sweep[0].list.values[1] is null"},
      {"{\n'a'}", "line 2"},
      {"[]", "must be a JSON object"},
      {"{\"a\":" + std::string(100'000, '['), "nests more than"},
      {many + "]}", "more parts"},
      {"\xEF\xBB\xBF{}", "sequence"},
      {sweep("1e9"), "application/x-ndjson"}};
  for (const auto& [body, cause] : cases) {
    const Answer answer = server.ask("/v1/coupling", {"-H", kJson}, body);
    EXPECT_EQ(answer.code, 400) << cause;
    json error = json::parse(answer.body)["error"];
    EXPECT_EQ(error["code"], 400);
    EXPECT_EQ(error["status"], "INVALID_ARGUMENT");
    EXPECT_THAT(error["message"].get<std::string>(), HasSubstr(cause));
  }
  const std::string large = "{}" + std::string(200'000, ' ');
  const Words chunked = {"-H", kJson, "-HTransfer-Encoding: chunked"};
  EXPECT_EQ(server.ask("/v1/info", {"-H", kJson}, large).code, 413);
  EXPECT_EQ(server.ask("/v1/info", chunked, large).code, 413);
  EXPECT_EQ(server.ask("/v1/info", chunked, large.substr(0, 200'000)).code, 200);
  EXPECT_EQ(server.ask("/v1/info", {"-H", kJson, "-HContent-Encoding: gzip"}, "{}").code, 415);
  EXPECT_EQ(server.ask("/v1/info", {"-H", kJson, "-H", kLines}, R"({"a": 1})").code, 400);
  EXPECT_EQ(server.ask("/v1/info", Words(20, "-HLong: " + std::string(4000, 'x'))).code, 400);
  EXPECT_EQ(server.ask("/v1/sequences?limit=1").code, 400);
  EXPECT_EQ(server.ask("/v1/coupling").code, 405);
  EXPECT_EQ(server.ask("/v1/couplings", {"-H", kJson}, "{}").code, 404);
}

TEST(Http, AnotherSiteMayLinkToThePageButNotCall) {
  const Gateway server({"--http-hosts", "Proxy.example"});
  const std::vector<std::pair<Words, int>> cases = {
      {{"-HOrigin: " + server.url, "-HSec-Fetch-Site: same-origin"}, 200},
      {{"-HHost: localhost:1"}, 200},
      {{"-HHost: proxy.example"}, 200},
      {{"-HOrigin: https://proxy.example"}, 200},
      {{"-HOrigin: http://other.example"}, 403},
      {{"-HOrigin: http://127.0.0.1:1"}, 403},
      {{"-HOrigin: null"}, 403},
      {{"-HSec-Fetch-Site: same-site"}, 403},
      {{"-HHost: other.example", "-HOrigin: http://other.example"}, 403}};
  for (const auto& [headers, code] : cases) {
    const Answer answer = server.ask("/v1/sequences", headers);
    EXPECT_EQ(answer.code, code) << headers[0];
    EXPECT_THAT(answer.head, Not(HasSubstr("Access-Control")));
  }
  EXPECT_EQ(server.ask("/v1/info", {"-HContent-Type: text/plain"}, "{}").code, 415);
  EXPECT_EQ(server.ask("/v1/info", {"-XOPTIONS"}).code, 405);

  const Answer page = server.ask("/", {"-HSec-Fetch-Site: cross-site"});
  EXPECT_THAT(page.head, testing::AllOf(HasSubstr("200 OK"), HasSubstr("text/html"),
                                        HasSubstr("nosniff"), HasSubstr("default-src 'self'")));
  EXPECT_TRUE(server.ask("/chart.min.js").body == test::read_file(BAHT_CHART_JS));
}

TEST(Http, EveryRpcNeedsTheTokenAndTheCertificateBeforeItsBodyIsRead) {
  const test::Folder folder;
  const auto path = [&](const char* name) { return (folder.path() / name).string(); };
  folder.write("tokens", "alice the-token-of-the-tests\n");
  test::certify(folder, "ca");
  test::certify(folder, "host", "ca");
  test::certify(folder, "stranger");
  const Gateway server({"--tokens", path("tokens"), "--tls-cert", path("host.pem"), "--tls-key",
                        path("host.key"), "--tls-client-ca", path("ca.pem")});
  const auto code = [&](const std::string& target, const std::string& name, Words words) {
    words.insert(words.end(), {"--cacert", path("ca.pem")});
    if (!name.empty()) {
      words.insert(words.end(),
                   {"-E", path("") + name + ".pem", "--key", path("") + name + ".key"});
    }
    return server.ask(target, words).code;
  };
  const auto& service =
      *v1::CouplingRequest::descriptor()->file()->pool()->FindServiceByName("baht.v1.BahtService");
  for (int i = 0; i < service.method_count(); ++i) {
    std::string name = service.method(i)->name();
    name[0] = static_cast<char>(std::tolower(name[0]));
    // The body that is announced never comes.
    EXPECT_EQ(code("/v1/" + name, "host", {"-XPOST", "-H", kJson, "-HContent-Length: 9"}), 401)
        << name;
  }
  const Words token = {"-HAuthorization: Bearer the-token-of-the-tests"};
  EXPECT_EQ(code("/v1/info", "host", token), 200);
  EXPECT_TRUE(server.logs(R"(method=Info status=OK caller="alice" peer="ipv4:127.0.0.1:)"));
  EXPECT_EQ(code("/v1/info", "", token), 401);
  EXPECT_EQ(code("/v1/info", "stranger", token), 0);
  EXPECT_EQ(code("/healthz", "", {}), 200);
  EXPECT_EQ(code("/", "", {}), 200);
}

TEST(Http, ABusyServerSaysWhenToComeBackAndAClientThatLeavesFreesIt) {
  const Gateway server({"--max-calls", "1", "--threads", "1"});
  {
    const test::Process caller(
        server.curl("/v1/coupling", {"-H", kJson, "--retry", "9"}, kEndless));
    ASSERT_TRUE(test::eventually(
        [&] { return server.ask("/v1/info").head.find("Retry-After: 1\r") != std::string::npos; }));
    EXPECT_EQ(server.ask("/v1/info").code, 429);
  }
  EXPECT_TRUE(server.logs("method=Coupling status=CANCELLED"));
  EXPECT_EQ(server.ask("/v1/info").code, 200);
}

TEST(Http, AStreamThatOutlastsTheDrainEndsWithAnErrorLine) {
  Gateway server({"--threads", "1"});
  test::Process caller(server.curl("/v1/coupling", {"-N", "-H", kJson, "-H", kLines}, kEndless));
  ASSERT_TRUE(test::eventually([&] { return caller.out().find("progress") != std::string::npos; }));
  kill(server.process.pid(), SIGTERM);
  ASSERT_TRUE(server.logs("stopping"));
  EXPECT_EQ(server.ask("/healthz").code, 503);
  EXPECT_EQ(server.ask("/v1/info").code, 503);
  kill(server.process.pid(), SIGTERM);
  const test::Outcome outcome = caller.finish();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, testing::EndsWith(R"({"error":{"code":503,"status":"UNAVAILABLE",)"
                                             R"("message":"the server is stopping"}})"
                                             "\n"));
  EXPECT_EQ(server.process.finish().status, 0);
}

TEST(Http, ABusyPortOrABadSettingStopsTheStart) {
  const Gateway first;
  const std::vector<std::tuple<Words, int, const char*>> cases = {
      {{"--http", first.url.substr(7)}, 1, "in use"},
      {{"--http", "0.0.0.0:0"}, 2, "needs --tokens"},
      {{"--http", "8080"}, 2, "HOST:PORT"},
      {{"--http-hosts", "https://proxy.example"}, 2, "no scheme"}};
  for (const auto& [flags, status, cause] : cases) {
    const test::Outcome outcome = test::Process(launch(flags)).finish();
    EXPECT_EQ(outcome.status, status) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace baht::server::gateway

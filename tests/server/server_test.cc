#include "baht/server/server.h"

#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>
#include <grpcpp/create_channel.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <thread>

#include "baht/core/base/error.h"
#include "baht/server/status.h"
#include "baht/v1/service.grpc.pb.h"

namespace baht::server {
namespace {

using grpc::StatusCode;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Stub = v1::BahtService::Stub;

template <class Request = v1::CouplingRequest>
Request parse(const std::string& text) {
  Request request;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &request)) << text;
  return request;
}

const std::string kWahuha = "experiment { sequence { text: 'wahuha' } duration_s: 1e-6 }";
// Hours of work. A server's destructor waits for its handlers, so a test that leaves this running
// never ends.
const std::string kEndless = kWahuha + R"(
  sweep { parameter: 'detuning_hz' range { stop: 1e6 count: 1000000000000 } })";

struct Answer {
  grpc::Status status;
  std::vector<v1::Chunk> chunks;

  std::vector<double> operator[](std::string_view name) const {
    std::vector<double> values;
    for (const v1::Chunk& chunk : chunks) {
      for (const v1::Column& column : chunk.columns()) {
        if (column.name() != name) continue;
        values.insert(values.end(), column.numbers().begin(), column.numbers().end());
      }
    }
    return values;
  }
};

class Serving : public testing::Test {
 protected:
  Serving() {
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    stub_ = v1::BahtService::NewStub(grpc::CreateCustomChannel(
        "ipv4:" + server_.address(), grpc::InsecureChannelCredentials(), arguments));
  }

  template <class Request, class Response>
  Answer ask(std::unique_ptr<grpc::ClientReader<Response>> (Stub::*rpc)(grpc::ClientContext*,
                                                                        const Request&),
             const Request& request) {
    grpc::ClientContext context;
    const auto reader = (*stub_.*rpc)(&context, request);
    Answer answer;
    for (Response response; reader->Read(&response);) answer.chunks.push_back(response.chunk());
    answer.status = reader->Finish();
    return answer;
  }

  Answer ask(const v1::CouplingRequest& request) { return ask(&Stub::Coupling, request); }

  // WAHUHA spends a third of its time along each axis.
  void expect_to_carry_on() {
    EXPECT_THAT(ask(parse(kWahuha))["alpha"],
                testing::ElementsAre(testing::DoubleNear(1 / std::sqrt(3.0), 1e-15)));
  }

  void expect_refusal(const v1::CouplingRequest& request, const char* words) {
    const Answer answer = ask(request);
    EXPECT_EQ(answer.status.error_code(), StatusCode::INVALID_ARGUMENT) << words;
    EXPECT_THAT(answer.status.error_message(), HasSubstr(words));
    EXPECT_TRUE(answer.chunks.empty());
    expect_to_carry_on();
  }

  Server server_{{.listen = "127.0.0.1:0", .threads = 2}};
  std::unique_ptr<Stub> stub_;
};

TEST_F(Serving, BadRequestsAreRefusedAndTheServerCarriesOn) {
  const std::vector<std::pair<std::string, const char*>> cases = {
      {"", "experiment.sequence is missing"},
      {"experiment { sequence { text: 'tau 90q' } tau_s: 1 }", "90q"},
      {"experiment { sequence { text: 'wahuha' } tau_s: nan }", "tau_s is nan"},
      {"experiment { sequence { text: 'wahuha' } tau_s: 1 repeats: 0 }", "repeats is 0"},
      {"experiment { sequence { steps { steps { group { steps {} } } } } }",
       "steps[0].group.steps[0] is empty"},
      {"experiment { signal { waveform: 9 } }", "experiment.signal.waveform is 9"},
      {kWahuha + "sweep { parameter: 'detuning' }", "detuning_hz"},
      {kWahuha + "sweep { parameter: 'detuning_hz' }", "no points"},
      // The web page reads the number out of these words.
      {"experiment { sequence { text: '2us tau' } duration_s: 1e-6 }",
       "duration must be at least 2e-06 s"},
      {"experiment { spacing: 9 }", "experiment.spacing is 9"},
      {kWahuha + "selection { top: 0 }", "top is 0"},
      {kWahuha + "selection { limit: 0 }", "limit is 0"}};
  for (const auto& [text, words] : cases) expect_refusal(parse(text), words);
}

TEST_F(Serving, AFieldFromANewerClientIsNotIgnored) {
  auto request = parse(kWahuha + "sweep { parameter: 'detuning_hz' list { values: 1 } }");
  v1::Values* list = request.mutable_sweep(0)->mutable_list();
  list->GetReflection()->MutableUnknownFields(list)->AddVarint(99, 1);
  expect_refusal(request, "sweep[0].list has a field number 99");
}

TEST_F(Serving, ARequestThatProtobufCannotParseIsRefused) {
  v1::CouplingRequest request;
  v1::Sequence& sequence = *request.mutable_experiment()->mutable_sequence();
  sequence.set_text("250\xb5s");
  expect_refusal(request, "not UTF-8");
  v1::Step* step = sequence.mutable_steps()->add_steps();
  for (int depth = 0; depth < 80; ++depth) step = step->mutable_group()->add_steps();
  expect_refusal(request, "nests groups");
}

TEST_F(Serving, TextFileAndStepsGiveOneAnswer) {
  const auto ask_about = [this](const std::string& sequence) {
    return ask(parse("experiment { sequence {" + sequence +
                     "} tau_s: 1e-7 detuning_hz: 1e6 repeats: 2 epsilon_hz: 1e3"
                     "  signal { waveform: WAVEFORM_AC } }"))["ax"];
  };
  const std::vector<double> from_text = ask_about("text: '30ns (70@20 tau 40z)*3'");
  ASSERT_EQ(from_text.size(), 1);
  EXPECT_NE(from_text[0], 0);
  EXPECT_EQ(ask_about("file { content: '30ns (70@20 tau 40z)*3' }"), from_text);
  EXPECT_EQ(ask_about(R"(steps { steps { delay { seconds: 30e-9 } } steps { group { count: 3
                           steps { pulse { angle_deg: 70 phase_deg: 20 } }
                           steps { delay { taus: 1 } }
                           steps { z_rotation { angle_deg: 40 } } } } })"),
            from_text);
}

TEST_F(Serving, EveryAnalysisAnswers) {
  const std::string ramsey =
      "experiment { sequence { text: 'tau' } duration_s: 2e-6 detuning_hz: 1e6 }";
  // Free evolution has one term, of norm Δ/2, and so a norm integral of πΔt.
  const Answer terms = ask(&Stub::Magnus, parse<v1::MagnusRequest>(ramsey + "matrices: true"));
  ASSERT_THAT(terms["order"], testing::ElementsAre(1, 2, 3, 4, 5));
  EXPECT_NEAR(terms["norm_hz"][0], 5e5, 1e-6);
  EXPECT_EQ(terms["matrix_hz"].size(), 5 * 8);
  EXPECT_THAT(
      ask(&Stub::Magnus, parse<v1::MagnusRequest>(ramsey + "order: 0")).status.error_message(),
      HasSubstr("order is 0"));
  EXPECT_THAT(ask(&Stub::Convergence, parse<v1::ConvergenceRequest>(ramsey))["norm_integral"],
              testing::ElementsAre(testing::DoubleNear(2 * M_PI, 1e-14)));
  EXPECT_THAT(ask(&Stub::Frames, parse<v1::FramesRequest>(ramsey))["z"], testing::ElementsAre(1));
  const Answer catalogue = ask(&Stub::Sequences, v1::SequencesRequest());
  ASSERT_EQ(catalogue.chunks.size(), 1);
  EXPECT_THAT(catalogue.chunks[0].columns(0).texts(), testing::Contains("wahuha"));
}

TEST_F(Serving, AMillionPointsReachAClientWithTheDefaultMessageLimit) {
  auto request = parse(R"(experiment { sequence { text: 'wahuha' } }
      sweep { parameter: 'detuning_hz' range { stop: 999 count: 1000 } }
      sweep { parameter: 'duration_s' range { stop: 1e-3 count: 1000 } })");
  const Answer answer = ask(request);
  ASSERT_TRUE(answer.status.ok()) << answer.status.error_message();
  EXPECT_EQ(answer.chunks.front().dimensions_size(), 2);
  EXPECT_EQ(answer.chunks.back().total_rows(), 1'000'000);
  EXPECT_EQ(answer.chunks.back().progress(), 1);
  const std::vector<double> detunings = answer["detuning_hz"];
  ASSERT_EQ(detunings.size(), 1'000'000);
  for (std::size_t row = 0; row < detunings.size(); ++row) ASSERT_EQ(detunings[row], row / 1000);

  request.mutable_selection()->set_top(1);
  const Answer best = ask(request);
  EXPECT_EQ(best.chunks.front().dimensions_size(), 0);
  EXPECT_THAT(best["alpha"], testing::ElementsAre(std::ranges::max(answer["alpha"])));
}

TEST_F(Serving, ARequestMayPassGrpcsDefaultLimitButNotTheServers) {
  auto request = parse(kWahuha + "selection { offset: 999999 } sweep { parameter: 'detuning_hz' }");
  auto& values = *request.mutable_sweep(0)->mutable_list()->mutable_values();
  values.Resize(1'000'000, 5);
  EXPECT_THAT(ask(request)["detuning_hz"], testing::ElementsAre(5));
  values.Resize((64 << 20) / 8, 5);
  EXPECT_EQ(ask(request).status.error_code(), StatusCode::RESOURCE_EXHAUSTED);
  expect_to_carry_on();
}

TEST_F(Serving, ACompressedRequestIsTurnedAway) {
  for (const grpc_compression_algorithm algorithm : {GRPC_COMPRESS_GZIP, GRPC_COMPRESS_DEFLATE}) {
    grpc::ClientContext context;
    context.set_compression_algorithm(algorithm);
    const auto reader = stub_->Coupling(&context, parse(kWahuha));
    v1::CouplingResponse response;
    EXPECT_FALSE(reader->Read(&response));
    EXPECT_EQ(reader->Finish().error_code(), StatusCode::UNIMPLEMENTED);
  }
  expect_to_carry_on();
}

TEST_F(Serving, CancellingStopsTheWork) {
  for (const char* selection : {"", "selection { top: 1 }"}) {
    grpc::ClientContext context;
    const auto reader = stub_->Coupling(&context, parse(kEndless + selection));
    v1::CouplingResponse response;
    ASSERT_TRUE(reader->Read(&response));
    EXPECT_LT(response.chunk().progress(), 1);
    expect_to_carry_on();
    context.TryCancel();
    while (reader->Read(&response)) {
    }
    EXPECT_EQ(reader->Finish().error_code(), StatusCode::CANCELLED);
  }
}

TEST_F(Serving, ADeadlineStopsTheWork) {
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::milliseconds(150));
  const auto reader = stub_->Coupling(&context, parse(kEndless + "selection { top: 1 }"));
  for (v1::CouplingResponse response; reader->Read(&response);) {
    EXPECT_EQ(response.chunk().rows(), 0);
  }
  EXPECT_EQ(reader->Finish().error_code(), StatusCode::DEADLINE_EXCEEDED);
  expect_to_carry_on();
}

TEST_F(Serving, ABusyPortOrSocketIsAnError) {
  const std::string socket = fmt::format("unix:{}baht-test-{}", testing::TempDir(), getpid());
  const Server on_socket({.listen = socket});
  for (const std::string& address : {server_.address(), socket}) {
    EXPECT_THAT([&] { Server({.listen = address}); },
                ThrowsMessage<std::runtime_error>(HasSubstr("in use")));
  }
  expect_to_carry_on();
}

TEST(Server, AnOldConnectionTakesNoNewCallButKeepsItsRunningOne) {
  const Server server({.listen = "127.0.0.1:0", .threads = 1, .connection_age_seconds = 1});
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto channel = grpc::CreateCustomChannel("ipv4:" + server.address(),
                                                 grpc::InsecureChannelCredentials(), arguments);
  grpc::ClientContext context;
  // Far more than the buffers on the way can hold.
  const auto reader = v1::BahtService::NewStub(channel)->Coupling(
      &context, parse(kWahuha + "sweep { parameter: 'detuning_hz' range { count: 1000000 } }"));
  v1::CouplingResponse response;
  ASSERT_TRUE(reader->Read(&response));
  EXPECT_TRUE(channel->WaitForStateChange(
      GRPC_CHANNEL_READY, std::chrono::system_clock::now() + std::chrono::seconds(30)));
  std::this_thread::sleep_for(std::chrono::seconds(2));
  std::uint64_t rows = response.chunk().rows();
  while (reader->Read(&response)) rows += response.chunk().rows();
  EXPECT_TRUE(reader->Finish().ok());
  EXPECT_EQ(rows, 1'000'000U);
}

TEST(Server, AnAddressNeedsAHostAndAPort) {
  for (const char* address :
       {"", "127.0.0.1", "127.0.0.1:", "127.0.0.1:65536", "127.0.0.1:-1", ":0", "::1", "unix:"}) {
    EXPECT_THROW(Server({.listen = address}), InvalidInput) << address;
  }
}

TEST(Status, AMessageIsCutBetweenCharactersAndIsValidText) {
  std::string message = "\xff";
  for (int i = 0; i < 9000; ++i) message += "τ";
  const Status status = status_of([&] { throw InvalidInput(message); });
  EXPECT_EQ(status.code, Code::kInvalidArgument);
  EXPECT_THAT(status.message, testing::StartsWith("\\xffττ"));
  EXPECT_THAT(status.message, testing::EndsWith("ττ…"));
  EXPECT_LT(3 * status.message.size(), 8000);
  EXPECT_EQ(status_of([] { throw std::logic_error("a bug"); }).code, Code::kInternal);
}

}  // namespace
}  // namespace baht::server

// Retries and resumed streams, against a server that fails as each test tells it to.
#include <dlfcn.h>
#include <gmock/gmock.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <netdb.h>

#include <atomic>
#include <cstdlib>
#include <numeric>
#include <thread>

#include "baht/client/backoff.h"
#include "baht/client/client.h"
#include "baht/v1/service.grpc.pb.h"

namespace baht::client {
namespace {

using namespace std::chrono_literals;

/// What the name lab.test stands for.
std::atomic<const char*> address_of_lab = "127.0.0.1";

// Makes gRPC call getaddrinfo, and no proxy. It reads the first variable once, at its first use.
[[maybe_unused]] const int kResolverChosen =
    setenv("GRPC_DNS_RESOLVER", "native", 1) + setenv("no_grpc_proxy", "lab.test", 1);

/// Its result has 10 rows of a text and a 1 × 1 matrix, whose entries count up from 0. Each row
/// takes two chunks, of which the first holds half of the matrix.
class FlakyServer final : public v1::BahtService::Service {
 public:
  struct Plan {
    /// The chunks sent before the call ends with `code`.
    int chunks = 1000;
    grpc::StatusCode code = grpc::UNAVAILABLE;
    std::string pushback;
    std::function<void(v1::Chunk&)> alter;
  };

  /// Calls past the last plan succeed.
  explicit FlakyServer(std::vector<Plan> plans = {})
      : FlakyServer("127.0.0.1:0", 60s, std::move(plans)) {}

  FlakyServer(const std::string& listen, std::chrono::milliseconds connection_age,
              std::vector<Plan> plans = {})
      : plans_(std::move(plans)) {
    grpc::ServerBuilder builder;
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_MS,
                               static_cast<int>(connection_age.count()));
    builder.AddListeningPort(listen, grpc::InsecureServerCredentials(), &port_);
    server_ = builder.RegisterService(this).BuildAndStart();
  }

  std::string address(const std::string& host = "127.0.0.1") const {
    return host + ":" + std::to_string(port_);
  }
  std::size_t calls() const { return calls_; }

  grpc::Status Coupling(grpc::ServerContext* context, const v1::CouplingRequest* request,
                        grpc::ServerWriter<v1::CouplingResponse>* writer) override {
    const std::size_t call = calls_++;
    const Plan plan = call < plans_.size() ? plans_[call] : Plan{};
    if (!plan.pushback.empty())
      context->AddTrailingMetadata("grpc-retry-pushback-ms", plan.pushback);
    const v1::Selection& part = request->selection();
    if (part.has_limit() && part.limit() == 0) return {grpc::INVALID_ARGUMENT, "limit is 0"};
    const int rows = static_cast<int>(part.has_top()     ? part.top()
                                      : part.has_limit() ? part.limit()
                                                         : 10 - part.offset());
    for (int piece = 0; piece < std::min(2 * rows, plan.chunks); ++piece) {
      v1::CouplingResponse response;
      *response.mutable_chunk() = chunk_of(part, piece, rows);
      if (plan.alter) plan.alter(*response.mutable_chunk());
      writer->Write(response);
    }
    return plan.chunks > 2 * rows ? grpc::Status::OK : grpc::Status(plan.code, "as planned");
  }

 private:
  static v1::Chunk chunk_of(const v1::Selection& part, int piece, int rows) {
    v1::Chunk chunk;
    chunk.set_offset((part.has_top() ? 0 : part.offset()) + piece / 2);
    chunk.set_rows(piece % 2);
    chunk.set_total_rows(part.has_top() ? rows : 10);
    chunk.set_progress((piece + 1.0) / (2 * rows));
    if (piece == 0) chunk.add_notes("a note");
    if (piece == 0) chunk.add_dimensions()->set_size(10);
    v1::Column& text = *chunk.add_columns();
    text.set_name("row");
    text.set_kind(v1::COLUMN_KIND_TEXT);
    if (piece % 2 == 1) text.add_texts(std::to_string(part.offset() + piece / 2));
    v1::Column& matrix = *chunk.add_columns();
    matrix.set_name("m");
    matrix.set_kind(v1::COLUMN_KIND_MATRIX);
    matrix.set_matrix_dimension(1);
    matrix.add_numbers(static_cast<double>(2 * part.offset() + piece));
    return chunk;
  }

  std::vector<Plan> plans_;
  std::atomic<std::size_t> calls_ = 0;
  int port_ = 0;
  std::unique_ptr<grpc::Server> server_;
};

auto ends_in(StatusCode code) {
  return testing::Throws<Error>(testing::Property(&Error::code, code));
}

/// Rows 2 to 4, as a slice or as the best.
v1::CouplingRequest three_rows(bool top) {
  v1::CouplingRequest request;
  request.mutable_selection()->set_offset(2);
  request.mutable_selection()->set_limit(top ? 5 : 3);
  if (top) request.mutable_selection()->set_top(3);
  return request;
}

TEST(Retry, AStreamThatBreaksTwiceAnywhereLosesAndDoublesNothing) {
  for (const bool top : {false, true}) {
    for (int chunks = 0; chunks <= 6; ++chunks) {
      SCOPED_TRACE(testing::Message() << "top " << top << ", broken after " << chunks);
      FlakyServer server({{chunks}, {1 + chunks % 3, grpc::CANCELLED}});
      Table table;
      double progress = 0;
      Client({.server = server.address()}).coupling(three_rows(top), [&](const v1::Chunk& chunk) {
        EXPECT_EQ(chunk.offset(), (top ? 0 : 2) + table.rows);
        EXPECT_GE(chunk.progress(), progress);
        progress = chunk.progress();
        table.append(chunk);
        return true;
      });
      EXPECT_EQ(progress, 1);
      EXPECT_THAT(table["row"].texts, testing::ElementsAre("2", "3", "4"));
      EXPECT_THAT(table["m"].numbers, testing::ElementsAre(4, 5, 6, 7, 8, 9));
      EXPECT_EQ(table.notes.size(), 1U);
      EXPECT_EQ(table.dimensions.size(), 1U);
    }
  }
}

TEST(Retry, RefusesToJoinPartsOfDifferentResults) {
  const std::vector<std::function<void(v1::Chunk&)>> changes = {
      [](v1::Chunk& chunk) { chunk.set_total_rows(11); },
      [](v1::Chunk& chunk) { chunk.set_offset(7); },
      [](v1::Chunk& chunk) { chunk.mutable_columns(1)->set_unit("Hz"); },
      [](v1::Chunk& chunk) { chunk.mutable_columns(1)->set_numbers(0, -1); }};
  for (const auto& change : changes) {
    FlakyServer server({{3}, {.alter = change}});
    EXPECT_THAT([&] { Client({.server = server.address()}).coupling(three_rows(true)); },
                ends_in(StatusCode::kDataLoss));
  }
}

TEST(Retry, WaitsAsLongAsABusyServerAsks) {
  FlakyServer server({{0, grpc::RESOURCE_EXHAUSTED, "200"}});
  const auto start = std::chrono::steady_clock::now();
  EXPECT_EQ(Client({.server = server.address()}).coupling({}).rows, 10U);
  EXPECT_GE(std::chrono::steady_clock::now() - start, 200ms);
  EXPECT_EQ(server.calls(), 2U);
}

TEST(Retry, LeavesAloneOtherRefusalsAndPausesPastThePatienceOrTheDeadline) {
  for (const FlakyServer::Plan& plan :
       std::vector<FlakyServer::Plan>{{0, grpc::RESOURCE_EXHAUSTED},
                                      {0, grpc::RESOURCE_EXHAUSTED, "-1"},
                                      {0, grpc::RESOURCE_EXHAUSTED, "25000"},
                                      {0, grpc::RESOURCE_EXHAUSTED, "999999999"},
                                      {0, grpc::INVALID_ARGUMENT, "1"},
                                      {0, grpc::UNAUTHENTICATED},
                                      {3, grpc::INTERNAL}}) {
    FlakyServer server({plan});
    EXPECT_THAT([&] { Client({.server = server.address(), .timeout = 20s}).coupling({}); },
                ends_in(static_cast<StatusCode>(plan.code)));
    EXPECT_EQ(server.calls(), 1U);
  }
}

TEST(Retry, PatienceRunsOutOnlyWhileACallGetsNowhere) {
  FlakyServer advancing(std::vector<FlakyServer::Plan>(9, {2}));
  EXPECT_EQ(Client({.server = advancing.address(), .patience = 20ms}).coupling({}).rows, 10U);
  FlakyServer stuck(std::vector<FlakyServer::Plan>(9, {1}));
  EXPECT_THAT([&] { Client({.server = stuck.address(), .patience = 20ms}).coupling({}); },
              ends_in(StatusCode::kUnavailable));
}

TEST(Retry, PausesGrowAndAddUpToThePatience) {
  Backoff backoff;
  std::vector<Backoff::Time> pauses;
  while (const auto pause = backoff.next(30s, 0s)) pauses.push_back(*pause);
  EXPECT_EQ(std::reduce(pauses.begin(), pauses.end()), 30s);
  EXPECT_LE(pauses.front(), 50ms);
  EXPECT_GE(pauses.at(8), 1s);
  EXPECT_NE(std::min({pauses.at(8), pauses.at(9), pauses.at(10), pauses.at(11)}),
            std::max({pauses.at(8), pauses.at(9), pauses.at(10), pauses.at(11)}));
}

TEST(Replicas, AllGetCallsHoweverTheyAreNamed) {
  std::array<FlakyServer, 4> servers;
  const Client client({.server = servers[0].address() + ", " + servers[1].address("localhost") +
                                 "," + servers[2].address("[::ffff:127.0.0.1]") + "," +
                                 servers[3].address("dns:///localhost")});
  const auto is_idle = [](const FlakyServer& server) { return server.calls() < 3; };
  for (int call = 0; call < 5000 && std::ranges::any_of(servers, is_idle); ++call)
    client.coupling({});
  EXPECT_TRUE(std::ranges::none_of(servers, is_idle));
}

TEST(Replicas, ARunningClientFindsANewOneWhileTheOldOneLives) {
  FlakyServer old("127.0.0.1:0", 500ms);
  FlakyServer other;
  for (const std::string& others : {std::string(), "," + other.address()}) {
    FlakyServer added(old.address("127.0.0.2"), 60s);
    address_of_lab = "127.0.0.1";
    // No call may fail on the way.
    const Client client({.server = old.address("lab.test") + others, .patience = 0s});
    const auto reaches = [&](const FlakyServer& server) {
      const std::size_t before = server.calls();
      for (int call = 0; call < 3000 && server.calls() == before; ++call) {
        client.coupling({});
        std::this_thread::sleep_for(10ms);
      }
      return server.calls() > before;
    };
    ASSERT_TRUE(reaches(old));
    address_of_lab = "127.0.0.2";
    EXPECT_TRUE(reaches(added)) << others;
  }
}

TEST(Replicas, AMalformedAddressIsRefused) {
  for (const char* address : {"localhost", "localhost:", ":1", "::1:5", "localhost:65536",
                              "localhost:1x", "http://localhost:1", "unix:", "unix:a,"}) {
    EXPECT_THAT([&] { Client({.server = address}); }, ends_in(StatusCode::kInvalidArgument))
        << address;
  }
}

}  // namespace
}  // namespace baht::client

// Stands in for the C library's, and knows one more name.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): its own are reserved words.
extern "C" [[gnu::visibility("default")]] int getaddrinfo(const char* host, const char* port,
                                                          const addrinfo* hints, addrinfo** found) {
  static const auto next =
      reinterpret_cast<decltype(&getaddrinfo)>(dlsym(RTLD_NEXT, "getaddrinfo"));
  if (host != nullptr && std::string_view(host) == "lab.test") host = baht::client::address_of_lab;
  return next(host, port, hints, found);
}

#include "baht/server/admission/admission.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <filesystem>
#include <fstream>
#include <future>

#include "baht/core/base/error.h"
#include "baht/server/admission/process_resources.h"
#include "baht/server/engine.h"
#include "baht/v1/coupling.pb.h"

namespace baht::server {
namespace {

constexpr Cost kQuick{1e-3, 1e3};
constexpr Cost kSeconds{2, 1e6};
constexpr Cost kHours{1e4, 1e6};

Capacity tight() {
  return {
      .work_seconds = 100'000, .memory_bytes = 800'000'000, .calls = 8, .running = 2, .waiting = 2};
}

template <class Error>
auto ThrowsAbout(const std::string& words) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(words));
}

// Calls that have reserved their work, and stay until they are popped.
struct Calls {
  Admission& admission;
  std::list<Ticket> tickets;

  Ticket& reserve(const Cost& cost) {
    tickets.emplace_back(admission, nullptr).reserve(cost);
    return tickets.back();
  }
};

TEST(Admission, WorkThatCanNeverFitIsRefusedByTheLimitsName) {
  Admission admission(tight());
  Calls calls{admission};
  EXPECT_THAT([&] { calls.reserve({2e5, 1}); }, ThrowsAbout<InvalidInput>("max_work_seconds"));
  EXPECT_THAT([&] { calls.reserve({1, 1e9}); }, ThrowsAbout<InvalidInput>("max_memory_bytes"));
}

TEST(Admission, WorkJustPastTheLimitIsShownToBe) {
  Admission admission(tight());
  Calls calls{admission};
  EXPECT_THAT([&] { calls.reserve({100'000.2, 1}); }, ThrowsAbout<InvalidInput>("about 100001 s"));
}

TEST(Admission, ALoanDelaysALargeCallButNotASmallOne) {
  Admission admission(tight());
  Calls calls{admission};
  const auto gone = [] { return true; };
  const MemoryNeed need{.least = 100'000'000, .most = 1'000'000'000};
  // Seven eighths are for large calls.
  EXPECT_EQ(
      calls.tickets.emplace_back(admission, nullptr).borrow(need, LoanShare::kHalf, gone).bytes,
      350'000'000);
  EXPECT_EQ(admission.load().memory_bytes, 350'000'000);
  Ticket& large = calls.reserve({1, 5e8});
  EXPECT_THROW(large.await_turn(gone), Stopped);
  EXPECT_NO_THROW(calls.reserve(kQuick).await_turn(gone));
  calls.tickets.pop_front();
  EXPECT_NO_THROW(large.await_turn(gone));
}

TEST(Admission, ReadersWaitForEachOthersMemoryUnlessTheyAreLight) {
  Admission admission(tight());
  const auto gone = [] { return true; };
  MemoryNeed need{.least = 1'000'000, .most = 1'000'000'000};
  Ticket first(admission, nullptr);
  EXPECT_EQ(first.borrow(need, LoanShare::kAll, gone).bytes, 700'000'000);
  EXPECT_THROW(Ticket(admission, nullptr).borrow(need, LoanShare::kHalf, gone), Stopped);
  need.light = true;
  EXPECT_EQ(Ticket(admission, nullptr).borrow(need, LoanShare::kHalf, gone).bytes, need.least);
}

TEST(Admission, LongWorkLeavesRoomForShorterWork) {
  Admission admission(tight());
  Calls calls{admission};
  calls.reserve(kHours);
  calls.reserve(kHours);
  EXPECT_EQ(admission.load().waiting, 1);
  EXPECT_THAT([&] { calls.reserve(kHours); }, ThrowsAbout<Busy>("try again in 5000 ms"));
  calls.reserve(kSeconds);
  EXPECT_EQ(admission.load().running, 2);
  calls.reserve(kSeconds);
  EXPECT_THAT([&] { calls.reserve(kSeconds); }, ThrowsAbout<Busy>("waiting (2)"));
  calls.reserve(kQuick).await_turn([] { return true; });
  EXPECT_EQ(admission.load().waiting, 2);
}

TEST(Admission, AWaitingCallStartsWhenAPlaceIsFreeAndLeavesWhenCancelled) {
  Admission admission(tight());
  Calls calls{admission};
  calls.reserve(kSeconds);
  calls.reserve(kSeconds);
  Ticket& first = calls.reserve(kSeconds);
  Ticket& second = calls.reserve(kSeconds);
  calls.tickets.pop_front();
  EXPECT_THROW(second.await_turn([] { return true; }), Stopped);
  first.await_turn([] { return true; });
  EXPECT_EQ(admission.load().running, 2);
  calls.tickets.clear();
  EXPECT_EQ(admission.load().memory_bytes, 0);
}

TEST(Admission, CallsAndMemoryAreBoundedButSmallCallsKeepAShare) {
  Admission admission(tight());
  Calls calls{admission};
  calls.reserve({1, 7e8});
  EXPECT_THAT([&] { calls.reserve(kSeconds); }, ThrowsAbout<Busy>("max_memory_bytes"));
  while (calls.tickets.size() < 8) calls.reserve(kQuick);
  EXPECT_THAT([&] { calls.reserve(kQuick); }, ThrowsAbout<Busy>("8 calls"));
}

TEST(Admission, AClientThatStopsReadingLosesItsPlaceAndThenItsCall) {
  Admission admission({.memory_bytes = 1'000'000'000, .running = 1, .stall_seconds = 2});
  std::promise<void> aborted;
  Ticket stalled(admission, [&] { aborted.set_value(); });
  stalled.reserve(kSeconds);
  const std::jthread writer([&] {
    stalled.await_client([&] {
      aborted.get_future().wait();
      return false;
    });
  });
  Calls calls{admission};
  Ticket& next = calls.reserve(kSeconds);
  EXPECT_EQ(admission.load().waiting, 1);
  next.await_turn([] { return false; });
  EXPECT_EQ(admission.load().waiting, 0);
}

v1::CouplingRequest coupling_of(const std::string& sequence, std::uint64_t points) {
  v1::CouplingRequest request;
  request.mutable_experiment()->mutable_sequence()->set_text(sequence);
  request.mutable_experiment()->set_duration_s(1e-6);
  v1::Axis& axis = *request.add_sweep();
  axis.set_parameter("detuning_hz");
  axis.mutable_range()->set_count(points);
  return request;
}

const AnalysisRpc kCoupling = *std::ranges::find(list_analyses(), "Coupling", &AnalysisRpc::method);

// The rows of an answer. `on_chunk` may block, as a client that stops reading would.
std::uint64_t rows_of(
    Engine& engine, const std::string& wire,
    const std::function<bool()>& on_chunk = [] { return true; }) {
  Ticket ticket = engine.enter({});
  v1::Chunk chunk;
  std::uint64_t rows = 0;
  const auto send = [&] {
    rows += chunk.rows();
    return on_chunk();
  };
  engine.answer(kCoupling, wire, ticket, {chunk, send, [] { return false; }});
  return rows;
}

TEST(Fairness, AReaderThatHasStoppedHoldsNoWorker) {
  Engine engine(1, {});
  std::uint64_t other_rows = 0;
  const auto stall = [&] {
    other_rows = rows_of(engine, coupling_of("droid60", 1'000'000).SerializeAsString());
    return false;
  };
  EXPECT_THROW(rows_of(engine, coupling_of("wahuha", 1'000'000'000).SerializeAsString(), stall),
               Stopped);
  EXPECT_EQ(other_rows, 1'000'000);
}

TEST(Fairness, ALongSequenceIsStillAnsweredUpToTheLimit) {
  Engine engine(1, {.limits = {.steps = 100'000}});
  EXPECT_EQ(rows_of(engine, coupling_of("udd-30000", 1).SerializeAsString()), 1);
  EXPECT_THAT([&] { rows_of(engine, coupling_of("udd-60000", 1).SerializeAsString()); },
              ThrowsAbout<InvalidInput>("100000"));
}

TEST(Fairness, ARefusedRequestIsDecodedOnce) {
  static int decodings = 0;
  AnalysisRpc counted = kCoupling;
  counted.decode = [](const AnalysisRpc::Message& request, const Limits& limits) {
    ++decodings;
    return kCoupling.decode(request, limits);
  };
  Engine engine(1, {.memory_bytes = 4'000'000'000});
  Ticket ticket = engine.enter({});
  v1::Chunk chunk;
  decodings = 0;
  EXPECT_THROW(engine.answer(counted, coupling_of("90q", 1).SerializeAsString(), ticket, {chunk}),
               InvalidInput);
  EXPECT_EQ(decodings, 1);
}

TEST(Fairness, ALongSequenceIsAnsweredWhileAnotherIsBeingRead) {
  static Engine* engine = nullptr;
  Engine shared(1, {.memory_bytes = 4'000'000'000});
  engine = &shared;
  AnalysisRpc slow = kCoupling;
  slow.decode = [](const AnalysisRpc::Message& request, const Limits& limits) {
    EXPECT_GT(engine->load().memory_bytes, 400 * limits.steps) << "reading is not counted";
    EXPECT_EQ(rows_of(*engine, coupling_of("udd-30000", 1).SerializeAsString()), 1);
    return kCoupling.decode(request, limits);
  };
  Ticket ticket = shared.enter({});
  v1::Chunk chunk;
  shared.answer(slow, coupling_of("udd-30000", 1).SerializeAsString(), ticket,
                {chunk, [] { return true; }, [] { return false; }});
  EXPECT_EQ(chunk.progress(), 1);
}

TEST(Fairness, ReadingStopsWhenTheCallerIsGone) {
  Engine engine(1, {});
  AnalysisRpc watched = kCoupling;
  watched.decode = [](const AnalysisRpc::Message&, const Limits&) -> DecodedRequest {
    refuse("it was read");
  };
  // One is small enough to be parsed at once, and the other has many bytes in one field.
  v1::CouplingRequest many_steps;
  for (int i = 0; i < 5000; ++i)
    many_steps.mutable_experiment()->mutable_sequence()->mutable_steps()->add_steps();
  for (const v1::CouplingRequest& request :
       {many_steps, coupling_of(std::string(1 << 20, ' '), 1)}) {
    Ticket ticket = engine.enter({});
    v1::Chunk chunk;
    EXPECT_THROW(engine.answer(watched, request.SerializeAsString(), ticket,
                               {.chunk = chunk, .gone = [] { return true; }}),
                 Stopped);
  }
}

TEST(Fairness, ATightServerReadsWhatFitsAndSaysWhyNotTheRest) {
  Engine engine(1, {.memory_bytes = 80'000'000});
  const auto ask = [&engine](const char* sequence) {
    return [=, &engine] { return rows_of(engine, coupling_of(sequence, 1).SerializeAsString()); };
  };
  EXPECT_EQ(ask("udd-30000")(), 1);
  EXPECT_THAT(ask("udd-400000"), ThrowsAbout<InvalidInput>("max_memory_bytes leaves room to read"));
  Ticket other = engine.enter({});
  other.reserve({1, 6.9e7});
  EXPECT_THAT(ask("udd-30000"), ThrowsAbout<Busy>("max_memory_bytes"));
  EXPECT_EQ(ask("wahuha")(), 1);
  EXPECT_THAT(ask("90q"),
              testing::ThrowsMessage<InvalidInput>(testing::AllOf(
                  testing::HasSubstr("90q"), testing::Not(testing::HasSubstr("memory")))));
}

TEST(Fairness, ASystemFileWhoseTokensWouldNotFitIsNotParsed) {
  Engine engine(1, {.memory_bytes = 100'000'000});
  v1::CouplingRequest request = coupling_of("wahuha", 1);
  request.mutable_experiment()->mutable_system()->mutable_file()->set_content(
      "{matrix: [" + std::string(1'000'000, ',') + "]}");
  EXPECT_THAT([&] { rows_of(engine, request.SerializeAsString()); },
              ThrowsAbout<InvalidInput>("max_memory_bytes"));
}

TEST(Fairness, ARequestOfCountlessPartsIsRefusedBeforeItIsParsed) {
  Engine engine(1, {.limits = {.steps = 100}});
  v1::CouplingRequest request;
  for (int i = 0; i < 20'000; ++i)
    request.mutable_experiment()->mutable_sequence()->mutable_steps()->add_steps();
  EXPECT_THAT([&] { rows_of(engine, request.SerializeAsString()); },
              ThrowsAbout<InvalidInput>("more parts"));
}

ProcessResources resources_with(const std::vector<std::pair<std::string, std::string>>& files) {
  const std::filesystem::path root = testing::TempDir() + "baht-root-" + std::to_string(getpid());
  for (const auto& [path, text] : files) {
    create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  }
  const ProcessResources resources = read_process_resources(root);
  remove_all(root);
  return resources;
}

TEST(Container, TheTightestControlGroupSetsCoresAndMemory) {
  const ProcessResources second =
      resources_with({{"proc/self/cgroup", "0::/pod/baht\n"},
                      {"sys/fs/cgroup/pod/cpu.max", "50000 100000\n"},
                      {"sys/fs/cgroup/pod/memory.max", "max\n"},
                      {"sys/fs/cgroup/pod/baht/cpu.max", "max 100000\n"},
                      {"sys/fs/cgroup/pod/baht/memory.max", "268435456\n"}});
  EXPECT_EQ(second.cores, 1);
  EXPECT_EQ(second.memory_bytes, 268435456);
  const ProcessResources first =
      resources_with({{"proc/self/cgroup", "4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n"},
                      {"sys/fs/cgroup/memory/memory.limit_in_bytes", "1000000\n"},
                      {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n"},
                      {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}});
  EXPECT_EQ(first.cores, resources_with({}).cores);
  EXPECT_EQ(first.memory_bytes, 1000000);
}

TEST(Container, TheLimitAtWhichAGroupIsThrottledCountsToo) {
  EXPECT_EQ(resources_with({{"proc/self/cgroup", "0::/baht\n"},
                            {"sys/fs/cgroup/memory.high", "max\n"},
                            {"sys/fs/cgroup/baht/memory.high", "2000000\n"},
                            {"sys/fs/cgroup/baht/memory.max", "3000000\n"}})
                .memory_bytes,
            2000000);
}

// A line of /proc/self/status, in bytes.
std::uint64_t own_bytes(const std::string& name) {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != name;) {
  }
  std::uint64_t kibibytes = 0;
  status >> kibibytes;
  return kibibytes << 10;
}

TEST(Container, WhatUlimitLeavesBoundsTheMemory) {
  constexpr std::uint64_t kLeft = 400 << 20;
  for (const auto& [resource, used] : {std::pair(RLIMIT_AS, "VmSize:"), {RLIMIT_DATA, "VmData:"}}) {
    rlimit before{};
    getrlimit(resource, &before);
    const rlimit lower{own_bytes(used) + kLeft, before.rlim_max};
    ASSERT_EQ(setrlimit(resource, &lower), 0);
    const ProcessResources resources = resources_with({});
    setrlimit(resource, &before);
    EXPECT_NEAR(static_cast<double>(resources.memory_bytes), kLeft, 16 << 20) << used;
  }
}

}  // namespace
}  // namespace baht::server

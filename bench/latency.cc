// What a control loop waits for one point from a real server: idle, and beside two large sweeps.
// Usage: latency_bench [HOST:PORT]. Without an address it starts a private server.
#include <absl/synchronization/mutex.h>
#include <fmt/core.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/impl/codegen/client_unary_call.h>
#include <grpcpp/impl/rpc_method.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include "baht/client/client.h"

namespace baht::bench {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;
using Call = std::function<void()>;

constexpr std::size_t kCalls = 3000;

// Sorted times in microseconds. The calls take turns, so that all see the same machine.
std::vector<std::vector<double>> time_calls(const std::vector<Call>& calls) {
  std::vector<std::vector<double>> times(calls.size());
  for (std::size_t round = 0; round < kCalls; ++round) {
    for (std::size_t i = 0; i < calls.size(); ++i) {
      std::this_thread::sleep_for(200us);
      const Clock::time_point start = Clock::now();
      calls[i]();
      times[i].push_back(std::chrono::duration<double, std::micro>(Clock::now() - start).count());
    }
  }
  for (std::vector<double>& some : times) std::ranges::sort(some);
  return times;
}

// The standard health check, with no bytes in its request and two in its answer.
void empty_call(grpc::Channel& channel) {
  static const grpc::internal::RpcMethod kCheck("/grpc.health.v1.Health/Check",
                                                grpc::internal::RpcMethod::NORMAL_RPC);
  grpc::ClientContext context;
  const grpc::Slice nothing;
  grpc::ByteBuffer answer;
  if (!grpc::internal::BlockingUnaryCall(&channel, kCheck, &context, grpc::ByteBuffer(&nothing, 1),
                                         &answer)
           .ok()) {
    throw std::runtime_error("the health check failed");
  }
}

template <class Request>
Request one_point(const char* sequence) {
  Request request;
  request.mutable_experiment()->mutable_sequence()->set_text(sequence);
  request.mutable_experiment()->set_duration_s(2e-6);
  request.mutable_experiment()->set_detuning_hz(1e6);
  return request;
}

void sweep_until_stopped(const std::stop_token& stop, const std::string& address) {
  auto request = one_point<v1::CouplingRequest>("droid60");
  request.mutable_experiment()->clear_detuning_hz();
  request.mutable_selection()->set_top(1);
  v1::Axis& axis = *request.add_sweep();
  axis.set_parameter("detuning_hz");
  axis.mutable_range()->set_stop(1e7);
  axis.mutable_range()->set_count(100'000'000'000);
  client::Client({.server = address}).coupling(request, [&](const v1::Chunk&) {
    return !stop.stop_requested();
  });
}

void run(const std::string& address) {
  const client::Client client({.server = address});
  const auto channel = grpc::CreateChannel(client.address(), grpc::InsecureChannelCredentials());
  const auto wahuha = one_point<v1::CouplingRequest>("wahuha");
  const auto droid = one_point<v1::CouplingRequest>("droid60");
  auto magnus = one_point<v1::MagnusRequest>("cory48");
  magnus.set_order(30);
  const Call point = [&] { client.coupling(wahuha); };
  const auto idle = time_calls({[&] { empty_call(*channel); }, point,
                                [&] { client.coupling(droid); }, [&] { client.magnus(magnus); }});
  const auto median = [&](std::size_t call) { return idle[call][kCalls / 2]; };

  const std::jthread first(sweep_until_stopped, client.address());
  const std::jthread second(sweep_until_stopped, client.address());
  std::this_thread::sleep_for(300ms);
  const std::vector<double> busy = time_calls({point})[0];

  const auto print = [](const char* what, double time, const char* peer, double peer_time) {
    fmt::print("{:<48}{:7.0f} µs {:6.2f} × {}\n", what, time, time / peer_time, peer);
  };
  print("empty call, median", median(0), "itself", median(0));
  print("one point of WAHUHA, median", median(1), "the empty call", median(0));
  print("one point of DROID-60, median", median(2), "the empty call", median(0));
  print("Magnus to order 30 of Cory-48, median", median(3), "one point", median(1));
  print("one point beside two sweeps, median", busy[kCalls / 2], "one point", median(1));
  print("one point beside two sweeps, 99th percentile", busy[kCalls * 99 / 100], "one point",
        median(1));
}

}  // namespace
}  // namespace baht::bench

int main(int argc, char** argv) {
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  try {
    baht::bench::run(argc > 1 ? argv[1] : "");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "latency_bench: %s\n", error.what());
    return 1;
  }
}

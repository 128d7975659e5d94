// What a control loop waits for one point from a real server: idle, and beside two large sweeps.
// Usage: latency_bench CALLS SEQUENCE. It starts a private server, makes that many calls of each
// kind, and prints a name and a time in seconds on each line.
#include <absl/synchronization/mutex.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/impl/codegen/client_unary_call.h>
#include <grpcpp/impl/rpc_method.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <thread>
#include <vector>

#include "baht/client/client.h"

namespace baht::bench {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;
using Call = std::function<void()>;

// Sorted times in seconds. The calls take turns, so that all see the same machine.
std::vector<std::vector<double>> time_calls(std::size_t rounds, const std::vector<Call>& calls) {
  std::vector<std::vector<double>> times(calls.size());
  for (std::size_t round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < calls.size(); ++i) {
      std::this_thread::sleep_for(200us);
      const Clock::time_point start = Clock::now();
      calls[i]();
      times[i].push_back(std::chrono::duration<double>(Clock::now() - start).count());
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

void run(std::size_t rounds, const char* sequence) {
  const client::Client client;
  const auto channel = grpc::CreateChannel(client.address(), grpc::InsecureChannelCredentials());
  const auto wahuha = one_point<v1::CouplingRequest>("wahuha");
  const auto droid = one_point<v1::CouplingRequest>("droid60");
  auto cory = one_point<v1::MagnusRequest>("cory48");
  auto given = one_point<v1::MagnusRequest>(sequence);
  cory.set_order(30);
  given.set_order(30);
  const Call point = [&] { client.coupling(wahuha); };
  const auto idle =
      time_calls(rounds, {[&] { empty_call(*channel); }, point, [&] { client.coupling(droid); },
                          [&] { client.magnus(cory); }, [&] { client.magnus(given); }});
  for (std::size_t i = 0; const char* name : {"empty", "wahuha", "droid", "cory", "given"}) {
    std::cout << name << ' ' << idle[i++][rounds / 2] << '\n';
  }

  const std::jthread first(sweep_until_stopped, client.address());
  const std::jthread second(sweep_until_stopped, client.address());
  std::this_thread::sleep_for(300ms);
  const std::vector<double> busy = time_calls(rounds, {point})[0];
  std::cout << "busy " << busy[rounds / 2] << "\nbusy_99 " << busy[rounds * 99 / 100] << '\n';
}

}  // namespace
}  // namespace baht::bench

int main(int argc, char** argv) {
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  try {
    if (argc != 3 || std::atoi(argv[1]) < 1) throw std::invalid_argument("give CALLS and SEQUENCE");
    baht::bench::run(std::stoul(argv[1]), argv[2]);
  } catch (const std::exception& error) {
    std::cerr << "latency_bench: " << error.what() << '\n';
    return 1;
  }
}

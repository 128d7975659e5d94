// soak [--clients N] [--seconds S]
//
// Starts a baht-server on loopback, and has many clients send it good and bad requests. Fails on a
// wrong answer, on a server that does not last or end cleanly, and on memory that keeps growing.
#include <absl/synchronization/mutex.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <future>
#include <map>
#include <thread>

#include "tests/end_to_end/process.h"
#include "tests/soak/mix.h"

namespace baht::soak {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kSamplesASecond = 10;
/// A shorter run is all warm-up.
constexpr int kSecondsToJudgeMemory = 30;
constexpr double kMostGrowth = 1.1;

struct Settings {
  int clients = 64;
  int seconds = 60;
};

Settings read_settings(std::span<char*> words) {
  Settings settings;
  for (std::size_t i = 0; i < words.size(); i += 2) {
    const std::string_view flag = words[i];
    const std::string_view text = i + 1 < words.size() ? words[i + 1] : "";
    int value = 0;
    const bool whole = std::from_chars(text.begin(), text.end(), value).ptr == text.end();
    if ((flag != "--clients" && flag != "--seconds") || !whole || value < 1 || value > 100'000) {
      throw std::runtime_error("usage: soak [--clients N] [--seconds S], each from 1 to 100000");
    }
    (flag == "--clients" ? settings.clients : settings.seconds) = value;
  }
  return settings;
}

struct Count {
  int calls = 0;
  int wrong = 0;
};
using Counts = std::map<std::string_view, Count>;

/// Goes through every kind once, so that even a slow run has them all, and then picks at random.
Counts run_client(const std::string& address, int number, Clock::time_point end) {
  const client::Client client({.server = address, .timeout = std::chrono::minutes(2)});
  std::mt19937_64 random(number);
  std::vector<double> weights;
  for (const Kind& kind : kinds()) weights.push_back(kind.weight);
  std::discrete_distribution<std::size_t> pick(weights.begin(), weights.end());
  Counts counts;
  for (std::size_t call = 0; call < kinds().size() || Clock::now() < end; ++call) {
    const Kind& kind =
        kinds()[call < kinds().size() ? (call + number) % kinds().size() : pick(random)];
    Count& count = counts[kind.name];
    ++count.calls;
    try {
      kind.run(client, random);
    } catch (const std::exception& error) {
      ++count.wrong;
      fmt::print(stderr, "client {}, {}: {}\n", number, kind.name, error.what());
      break;
    }
  }
  return counts;
}

/// 0 for a process that has ended.
double resident_mib(pid_t pid) {
  const std::string status = test::read_file(fmt::format("/proc/{}/status", pid));
  const std::size_t at = status.find("VmRSS:");
  return at == status.npos ? 0 : std::stod(status.substr(at + 6)) / 1024;
}

bool report_answers(std::vector<std::future<Counts>>& clients) {
  Counts total;
  for (std::future<Counts>& client : clients) {
    for (const auto& [name, count] : client.get()) {
      total[name].calls += count.calls;
      total[name].wrong += count.wrong;
    }
  }
  fmt::print("{:14}{:>9}{:>7}\n", "request", "calls", "wrong");
  for (const Kind& kind : kinds()) {
    fmt::print("{:14}{:9}{:7}\n", kind.name, total[kind.name].calls, total[kind.name].wrong);
  }
  return std::ranges::all_of(total, [](const auto& entry) { return entry.second.wrong == 0; });
}

/// The first third of a run is its warm-up. Memory is flat if the last is no higher than the
/// second.
bool report_memory(const std::vector<double>& samples, int seconds) {
  const auto median = [&](std::ptrdiff_t part, std::ptrdiff_t parts) {
    std::vector<double> some(samples.begin() + std::ssize(samples) * part / parts,
                             samples.begin() + std::ssize(samples) * (part + 1) / parts);
    std::ranges::sort(some);
    return some[some.size() / 2];
  };
  fmt::print("\nserver's memory in MiB, by tenths of the run:");
  for (int part = 0; part < 10; ++part) fmt::print(" {:.0f}", median(part, 10));
  fmt::print("; peak {:.0f}\n", std::ranges::max(samples));
  if (seconds < kSecondsToJudgeMemory) {
    fmt::print("a trend takes {} s to judge\n", kSecondsToJudgeMemory);
    return true;
  }
  const double growth = median(2, 3) / median(1, 3);
  const bool flat = growth <= kMostGrowth;
  fmt::print("last third over second third: {:.3f}, {}\n", growth, flat ? "flat" : "GROWING");
  return flat;
}

bool report_end(test::Process& server) {
  kill(server.pid(), SIGTERM);
  const test::Outcome outcome = server.finish();
  fmt::print("server's exit status: {}\n", outcome.status);
  // A sanitizer cannot set the status of a program that leaves through _Exit.
  if (outcome.status == 0 && outcome.err.find("Sanitizer") == outcome.err.npos) return true;
  // A sanitizer's report, if there is one, or else the end of the log.
  constexpr std::size_t kShown = 20'000;
  const std::string& log = outcome.err;
  const std::size_t start =
      std::min(log.find("Sanitizer"), log.size() - std::min(log.size(), kShown));
  fmt::print(stderr, "{}\n", log.substr(start, kShown));
  return false;
}

bool soak(const Settings& settings) {
  test::Process server({{BAHT_BUILT_SERVER, "--listen", "127.0.0.1:0", "--max-request-bytes",
                         std::to_string(kRequestBytes)}});
  const std::string address = test::listening_address(server);
  const Clock::time_point start = Clock::now();
  const Clock::time_point end = start + std::chrono::seconds(settings.seconds);
  std::vector<std::future<Counts>> clients;
  for (int number = 0; number < settings.clients; ++number) {
    clients.push_back(std::async(std::launch::async, run_client, address, number, end));
  }
  std::vector<double> samples;
  for (int sample = 1; sample <= settings.seconds * kSamplesASecond; ++sample) {
    std::this_thread::sleep_until(start +
                                  std::chrono::milliseconds(1000 / kSamplesASecond) * sample);
    samples.push_back(resident_mib(server.pid()));
  }
  const bool right = report_answers(clients);
  const bool flat = report_memory(samples, settings.seconds);
  return report_end(server) && right && flat;
}

}  // namespace
}  // namespace baht::soak

int main(int argc, char** argv) {
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  try {
    return baht::soak::soak(baht::soak::read_settings({argv + 1, argv + argc})) ? 0 : 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "soak: {}\n", error.what());
    return 1;
  }
}

#include "tests/soak/mix.h"

#include <fmt/core.h>
#include <google/protobuf/unknown_field_set.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <thread>

namespace baht::soak {
namespace {

using client::Client;
using client::StatusCode;
using client::Table;
using Random = std::mt19937_64;

constexpr double kLongest = 6e-6;

void expect_near(std::string_view what, double value, double right, double tolerance) {
  if (std::abs(value - right) <= tolerance) return;
  throw std::runtime_error(fmt::format("{} is {}, not {}", what, value, right));
}

void expect_rows(std::uint64_t rows, std::uint64_t right) {
  if (rows != right) throw std::runtime_error(fmt::format("{} rows came, not {}", rows, right));
}

void expect_refusal(const Client& client, const v1::CouplingRequest& request, StatusCode code) {
  try {
    client.coupling(request, [](const v1::Chunk&) { return false; });
  } catch (const client::Error& error) {
    if (error.code() == code) return;
    throw;
  }
  throw std::runtime_error("it was answered, not refused");
}

double wahuha_alpha(double detuning, double duration) {
  const double c = std::cos(std::numbers::pi * detuning * duration / 3);
  return std::sqrt(1 + c * c + c * c * c * c) / 3;
}

/// Each call has a detuning of its own, so that another call's answer would be a wrong one.
template <class Request = v1::CouplingRequest>
Request wahuha(Random& random, std::uint64_t points) {
  Request request;
  v1::Experiment& experiment = *request.mutable_experiment();
  experiment.mutable_sequence()->set_text("wahuha");
  experiment.set_detuning_hz(std::uniform_real_distribution(1e5, 2e6)(random));
  if (points == 1) {
    experiment.set_duration_s(kLongest);
    return request;
  }
  v1::Axis& axis = *request.add_sweep();
  axis.set_parameter("duration_s");
  axis.mutable_range()->set_stop(kLongest);
  axis.mutable_range()->set_count(points);
  return request;
}

/// Checks the rows as they come, and cancels once `enough` of them have.
void check_sweep(const Client& client, Random& random, std::uint64_t points, std::uint64_t enough) {
  const v1::CouplingRequest request = wahuha(random, points);
  Table table;
  std::uint64_t row = 0;
  client.coupling(request, [&](const v1::Chunk& chunk) {
    table.append(chunk);
    for (const double alpha : table["alpha"].numbers) {
      const double part =
          points == 1 ? 1 : static_cast<double>(row) / static_cast<double>(points - 1);
      expect_near("alpha", alpha, wahuha_alpha(request.experiment().detuning_hz(), part * kLongest),
                  1e-13);
      ++row;
    }
    table.drop_rows();
    return row < enough;
  });
  expect_rows(std::min(row, enough), std::min(points, enough));
}

void point(const Client& client, Random& random) { check_sweep(client, random, 1, 2); }

void sweep(const Client& client, Random& random) {
  const std::uint64_t points = 2 + random() % 50'000;
  check_sweep(client, random, points, points + 1);
}

void top(const Client& client, Random& random) {
  v1::CouplingRequest request = wahuha(random, 200'000);
  request.mutable_selection()->set_top(3);
  const Table table = client.coupling(request);
  expect_rows(table.rows, 3);
  expect_near("the best alpha", table["alpha"].numbers[0], std::numbers::inv_sqrt3, 1e-13);
  for (std::size_t row = 0; row < table.rows; ++row) {
    expect_near("alpha", table["alpha"].numbers[row],
                wahuha_alpha(request.experiment().detuning_hz(), table["duration_s"].numbers[row]),
                1e-13);
  }
}

void magnus(const Client& client, Random& random) {
  const auto request = wahuha<v1::MagnusRequest>(random, 1);
  const Table table = client.magnus(request);
  expect_rows(table.rows, 5);
  expect_near("the first term", table["z_hz"].numbers[0], request.experiment().detuning_hz() / 3,
              1e-6);
}

void convergence(const Client& client, Random& random) {
  const auto request = wahuha<v1::ConvergenceRequest>(random, 1);
  const Table table = client.convergence(request);
  expect_rows(table.rows, 1);
  expect_near("the radius", table["radius_s"].numbers[0] * request.experiment().detuning_hz(),
              1.391008843, 1e-9);
}

void malformed(const Client& client, Random& random) {
  v1::CouplingRequest request = wahuha(random, 1);
  v1::Experiment& experiment = *request.mutable_experiment();
  // An unknown field is written as it is, even under the number of a known one.
  const auto append_raw = [](google::protobuf::Message& message, const std::string& bytes) {
    message.GetReflection()->MutableUnknownFields(&message)->AddLengthDelimited(1, bytes);
  };
  switch (random() % 5) {
    case 0:
      append_raw(request, "\x0A\x7F cut short");
      break;
    case 1:
      append_raw(*experiment.mutable_sequence(), "not UTF-8: \xFF");
      break;
    case 2:
      experiment.mutable_sequence()->set_text("(tau 90x");
      break;
    case 3:
      experiment.set_detuning_hz(NAN);
      break;
    default:
      experiment.clear_sequence();
  }
  expect_refusal(client, request, StatusCode::kInvalidArgument);
}

void oversized(const Client& client, Random& random) {
  v1::CouplingRequest request = wahuha(random, 1);
  request.mutable_experiment()->mutable_sequence()->mutable_text()->append(
      kRequestBytes + random() % (3 * kRequestBytes), ' ');
  expect_refusal(client, request, StatusCode::kResourceExhausted);
}

void past_limit(const Client& client, Random& random) {
  const std::uint64_t limit = random() % 3;
  v1::CouplingRequest request = wahuha(random, limit == 0 ? std::uint64_t{1} << 60 : 1'000'000);
  if (limit == 1) request.mutable_selection()->set_top(1'000'000);
  if (limit == 2) {
    request.mutable_experiment()->mutable_sequence()->set_text(std::string(1000, '(') + "tau" +
                                                               std::string(1000, ')'));
  }
  expect_refusal(client, request, StatusCode::kInvalidArgument);
}

void cancelled(const Client& client, Random& random) {
  check_sweep(client, random, 1'000'000'000, random() % 30'000);
}

/// The client reads only the first chunk, so the server's writes back up until it leaves.
void unread(const Client& client, Random& random) {
  client.coupling(wahuha(random, 1'000'000'000), [&](const v1::Chunk&) {
    std::this_thread::sleep_for(std::chrono::milliseconds(random() % 1500));
    return false;
  });
}

}  // namespace

std::span<const Kind> kinds() {
  static constexpr auto kKinds = std::to_array<Kind>({{"point", 8, point},
                                                      {"sweep", 3, sweep},
                                                      {"top", 1, top},
                                                      {"magnus", 2, magnus},
                                                      {"convergence", 2, convergence},
                                                      {"malformed", 4, malformed},
                                                      {"oversized", 2, oversized},
                                                      {"past a limit", 2, past_limit},
                                                      {"cancelled", 2, cancelled},
                                                      {"unread", 1, unread}});
  return kKinds;
}

}  // namespace baht::soak

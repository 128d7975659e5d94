#include "baht/cli/paper/echo_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <future>
#include <numbers>
#include <random>

namespace baht::cli::paper {
namespace {

constexpr std::size_t kSequences = 10'000;
constexpr std::size_t kControls = 200;
constexpr std::size_t kPairs = 10;
constexpr std::size_t kEchoOrders = 5;
constexpr std::size_t kCallers = 6;
constexpr double kEchoDetuningHz = 1e6;
/// Δt = 2 is past every bound that guarantees convergence.
constexpr double kDurationS = 2e-6;
/// Relative to a frame's norm: far above rounding, and far below the controls' terms.
constexpr double kVanishing = 1e-12;

/// The terms' norms over that of a frame, as [order − 1][sequence].
using Norms = std::array<std::vector<double>, kEchoOrders>;

v1::MagnusRequest random_echoes(std::uint64_t seed, std::size_t flips) {
  std::mt19937_64 engine(seed);
  // The standard fixes the engine's numbers, but not those of its distributions.
  const auto uniform = [&] { return std::ldexp(static_cast<double>(engine() >> 11U), -53); };
  v1::MagnusRequest request;
  request.set_order(kEchoOrders);
  request.set_method(v1::METHOD_PERMUTATION);
  request.mutable_selection()->add_columns("norm_hz");
  v1::Experiment& experiment = *request.mutable_experiment();
  experiment.set_detuning_hz(kEchoDetuningHz);
  experiment.set_duration_s(kDurationS);
  for (std::size_t pair = 0; pair < kPairs; ++pair) {
    const double polar = std::numbers::pi * uniform();
    const double azimuth = 2 * std::numbers::pi * uniform();
    const bool flipped = (pair + seed) % kPairs < flips;
    for (const double sign : {1.0, flipped ? 1.0 : -1.0}) {
      v1::Frame& frame = *experiment.mutable_sequence()->mutable_frames()->add_frames();
      frame.mutable_field()->set_x(sign * std::sin(polar) * std::cos(azimuth));
      frame.mutable_field()->set_y(sign * std::sin(polar) * std::sin(azimuth));
      frame.mutable_field()->set_z(sign * std::cos(polar));
      frame.mutable_length()->set_taus(1);
    }
  }
  return request;
}

Norms norms_of(const client::Client& client, std::size_t sequences, std::size_t flips) {
  Norms norms;
  norms.fill(std::vector<double>(sequences));
  const auto call_from = [&](std::size_t first) {
    for (std::size_t i = first; i < sequences; i += kCallers) {
      const client::Table terms = client.magnus(random_echoes(i + 1, flips));
      for (std::size_t m = 0; m < kEchoOrders; ++m) {
        norms[m][i] = terms["norm_hz"].numbers.at(m) / (kEchoDetuningHz / 2);
      }
    }
  };
  std::array<std::future<void>, kCallers> callers;
  for (std::size_t i = 0; i < kCallers; ++i) {
    callers[i] = std::async(std::launch::async, call_from, i);
  }
  for (std::future<void>& caller : callers) caller.get();
  return norms;
}

client::Table table_of(const std::array<Norms, 3>& by_flips) {
  client::Table table;
  table.columns = {{.name = "flipped_signs", .kind = client::ColumnKind::kInteger},
                   {.name = "seed", .kind = client::ColumnKind::kInteger}};
  for (std::size_t m = 1; m <= kEchoOrders; ++m) {
    table.columns.push_back({.name = fmt::format("relative_norm{}", m)});
  }
  for (std::size_t flips = 0; flips < by_flips.size(); ++flips) {
    for (std::size_t i = 0; i < by_flips[flips][0].size(); ++i, ++table.rows) {
      table.columns[0].numbers.push_back(static_cast<double>(flips));
      table.columns[1].numbers.push_back(static_cast<double>(i + 1));
      for (std::size_t m = 0; m < kEchoOrders; ++m) {
        table.columns[2 + m].numbers.push_back(by_flips[flips][m][i]);
      }
    }
  }
  return table;
}

plot::Curve largest_by_order(const Norms& norms, std::string name, plot::Colour colour) {
  plot::Curve curve{.name = std::move(name), .colour = colour, .points = true};
  for (std::size_t m = 0; m < kEchoOrders; ++m) {
    curve.x.push_back(static_cast<double>(m + 1));
    curve.y.push_back(std::ranges::max(norms[m]));
  }
  return curve;
}

}  // namespace

ReproducedFigure echo_check(const client::Client& client) {
  const std::array by_flips = {norms_of(client, kSequences, 0), norms_of(client, kControls, 1),
                               norms_of(client, kControls, 2)};
  plot::Curves panel{
      .x = {.name = "order", .least = 0, .most = kEchoOrders + 1},
      .y = {.name = "largest norm, over that of a frame", .logarithmic = true, .least = 1e-25},
      .curves = {largest_by_order(by_flips[0], "rapid echoes", plot::Colour::kBlue),
                 largest_by_order(by_flips[1], "one sign flipped", plot::Colour::kOrange),
                 largest_by_order(by_flips[2], "two signs flipped", plot::Colour::kGreen)},
      .levels = {{"rounding error lies below", kVanishing}}};
  // A logarithmic axis has no place for them.
  for (std::size_t m = 0; m < kEchoOrders; ++m) {
    if (panel.curves[0].y[m] == 0)
      panel.labels.push_back({"echoes: 0", panel.curves[0].x[m], 1e-24});
  }
  const double largest = std::ranges::max(panel.curves[0].y);
  const double one_flip = std::ranges::min(by_flips[1][0]);
  const double two_flips = std::ranges::min(panel.curves[2].y);
  const bool passed = largest < kVanishing && std::min(one_flip, two_flips) > 1e6 * kVanishing;
  return {
      .name = "supplement",
      .figure = {fmt::format("Magnus terms of {} random rapid-echo sequences", kSequences),
                 {panel}},
      .tables = {{"norms", table_of(by_flips)}},
      .summary = fmt::format(
          "Check {}. In {} rapid-echo sequences, orders 1 to {} are at most {:.1e} of a frame.\n"
          "Controls: one flipped sign leaves {:.2g} at order 1; with two, each order reaches "
          "{:.1e}.",
          passed ? "passed" : "FAILED", kSequences, kEchoOrders, largest, one_flip, two_flips),
      .passed = passed};
}

}  // namespace baht::cli::paper

#include "baht/cli/paper/figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/base/units.h"

namespace baht::cli::paper {
namespace {

using client::Table;
using plot::Colour;
using plot::LineStyle;

constexpr double kDetuningHz = 1e6;
/// The paper's sufficient bound, Δt < 1.087/π.
constexpr double kPaperBoundS = 1.087 / std::numbers::pi / kDetuningHz;

struct Durations {
  double start_s = 0;
  double stop_s = 0;
  std::uint64_t count = 0;
  bool logarithmic = false;
};

template <class Request>
Request request_for(const std::string& sequence, const Durations& durations) {
  Request request;
  request.mutable_experiment()->mutable_sequence()->set_text(sequence);
  request.mutable_experiment()->set_detuning_hz(kDetuningHz);
  v1::Axis& axis = *request.add_sweep();
  axis.set_parameter("duration_s");
  axis.mutable_range()->set_start(durations.start_s);
  axis.mutable_range()->set_stop(durations.stop_s);
  axis.mutable_range()->set_count(durations.count);
  axis.mutable_range()->set_logarithmic(durations.logarithmic);
  return request;
}

Table frames_of(const client::Client& client, const std::string& sequence, v1::Waveform waveform) {
  v1::FramesRequest request;
  request.mutable_experiment()->mutable_sequence()->set_text(sequence);
  request.mutable_experiment()->mutable_signal()->set_waveform(waveform);
  return client.frames(request);
}

plot::FigureAxis duration_axis() { return {.name = "sequence duration t", .unit = "s"}; }

plot::Curve curve(const Table& table, std::string_view column, std::string name, Colour colour,
                  LineStyle line = LineStyle::kSolid) {
  return {std::move(name), table["duration_s"].numbers, table[column].numbers, colour, line};
}

std::string alpha_range(const Table& table) {
  const auto [least, most] = std::ranges::minmax(table["alpha"].numbers);
  if (most - least < 1e-9) return fmt::format("stays at {:.4f}", most);
  return fmt::format("swings from {:.4f} to {:.4f}", least, most);
}

/// The frequencies of the peaks that reach a tenth of the strongest one's amplitude.
std::string tones(const client::Column& frequencies, const client::Column& amplitudes) {
  const double strongest = std::ranges::max(amplitudes.numbers);
  std::vector<std::string> found;
  for (std::size_t row = 0; row < amplitudes.numbers.size(); ++row) {
    if (amplitudes.numbers[row] > 0.1 * strongest) {
      found.push_back(format_value(frequencies.numbers[row], "Hz", 3));
    }
  }
  return fmt::format("{}", fmt::join(found, ", "));
}

}  // namespace

ReproducedFigure breakdown(const client::Client& client) {
  const Table frames = frames_of(client, "wahuha", v1::WAVEFORM_DC);
  auto first_order = request_for<v1::MagnusRequest>("wahuha", {1e-6, 1e-6, 1});
  first_order.set_order(1);
  const Table field = client.magnus(first_order);
  const Table fringes =
      client.dynamics(request_for<v1::DynamicsRequest>("wahuha", {0, 12e-6, 601}));
  auto long_record = request_for<v1::DynamicsRequest>("wahuha", {0, 399.75e-6, 1600});
  long_record.set_spectrum(true);
  const Table spectrum = client.dynamics(long_record);

  plot::Bars bars{.title = "(b) First-order effective field", .y = {"field", "Hz"}};
  for (const auto& [axis, colour] :
       {std::pair("x", Colour::kOrange), std::pair("y", Colour::kGreen),
        std::pair("z", Colour::kBlue)}) {
    bars.bars.push_back({axis, field[fmt::format("{}_hz", axis)].numbers.at(0), colour});
  }
  // For spin ½ the spectral norm is half the field's length.
  bars.bars.push_back({"length", 2 * field["norm_hz"].numbers.at(0), Colour::kGrey});
  bars.bars.push_back({"Δ", kDetuningHz, Colour::kBlack});

  const plot::Curves in_time{.title = "(c) Fringes from a start along +x",
                             .x = duration_axis(),
                             .y = {.name = "⟨σx⟩"},
                             .curves = {curve(fringes, "sx_aht1", "first order", Colour::kGrey),
                                        curve(fringes, "sx", "exact", Colour::kOrange)}};
  const std::vector<double>& frequencies = spectrum["frequency_hz"].numbers;
  const plot::Curves in_frequency{
      .title = "(d) Their power spectra",
      .x = {.name = "frequency", .unit = "Hz", .least = 0, .most = 1.1 * kDetuningHz},
      .y = {.name = "power", .logarithmic = true, .least = 1e-4, .most = 2},
      .curves = {{"first order", frequencies, spectrum["power_aht1"].numbers, Colour::kGrey},
                 {"exact", frequencies, spectrum["power"].numbers, Colour::kOrange}},
      .markers = {{"Δ/√3", kDetuningHz * std::numbers::inv_sqrt3}}};
  return {.name = "figure1",
          .figure = {"Figure 1. First-order theory misses WAHUHA's tones (Δ = 1 MHz)",
                     {plot::Diagram{"(a) Pulses and toggling frames", frames}, bars, in_time,
                      in_frequency},
                     2},
          .tables = {{"frames", frames},
                     {"field", field},
                     {"fringes", fringes},
                     {"spectrum", spectrum}},
          .summary = fmt::format("WAHUHA's main tones: {}. First order: {}.",
                                 tones(spectrum["peak_hz"], spectrum["peak_amplitude"]),
                                 tones(spectrum["peak_aht1_hz"], spectrum["peak_amplitude_aht1"]))};
}

ReproducedFigure series(const client::Client& client) {
  constexpr std::size_t kOrders = 7;
  auto evolution = request_for<v1::DynamicsRequest>("wahuha", {0, 4e-6, 801});
  evolution.add_order(1);
  evolution.add_order(3);
  const Table fidelity = client.dynamics(evolution);
  auto terms = request_for<v1::MagnusRequest>("wahuha", {1e-7, 1e-5, 41, true});
  terms.set_order(kOrders);
  const Table norms = client.magnus(terms);
  const double radius_s =
      client.convergence(request_for<v1::ConvergenceRequest>("wahuha", {1e-6, 1e-6, 1}))["radius_s"]
          .numbers.at(0);

  const plot::Marker radius{"true radius", radius_s};
  const plot::Curves agreement{
      .title = "(a) Fidelity with the exact state",
      .x = duration_axis(),
      .y = {.name = "fidelity", .least = 0, .most = 1.05},
      .curves = {curve(fidelity, "fidelity_aht1", "order 1", Colour::kBlue),
                 curve(fidelity, "fidelity_aht3", "order 3", Colour::kOrange)},
      .bands = {{"the paper's bound", 0, kPaperBoundS}},
      .markers = {radius}};
  plot::Curves growth{.title = "(b) Spectral norm of each Magnus term",
                      .x = duration_axis(),
                      .y = {"norm", "Hz", true},
                      .bands = {{"the paper's bound", 1e-7, kPaperBoundS}},
                      .markers = {radius}};
  growth.x.logarithmic = true;
  std::vector<double> powers;
  for (std::size_t order = 1; order <= kOrders; order += 2) {
    plot::Curve term{.name = fmt::format("order {}", order), .colour = plot::nth_colour(order / 2)};
    for (std::size_t row = order - 1; row < norms.rows; row += kOrders) {
      term.x.push_back(norms["duration_s"].numbers[row]);
      term.y.push_back(norms["norm_hz"].numbers[row]);
    }
    powers.push_back(std::abs(std::log(term.y.back() / term.y.front())) /
                     std::log(term.x.back() / term.x.front()));
    growth.curves.push_back(std::move(term));
  }
  return {.name = "figure2",
          .figure = {"Figure 2. Higher orders help only at short times (WAHUHA, Δ = 1 MHz)",
                     {agreement, growth},
                     2},
          .tables = {{"fidelity", fidelity}, {"norms", norms}},
          .summary = fmt::format("Orders 1, 3, 5, 7 grow as t to the {:.3f}. True radius: {}.",
                                 fmt::join(powers, ", "), format_value(radius_s, "s", 4))};
}

ReproducedFigure dc_coupling(const client::Client& client) {
  const Table table = client.coupling(request_for<v1::CouplingRequest>("wahuha", {0, 12e-6, 601}));
  const plot::Curves total{
      .title = "(a) Coupling factor",
      .x = duration_axis(),
      .y = {.name = "α", .least = 0.25, .most = 0.65},
      .curves = {curve(table, "alpha", "exact", Colour::kBlue),
                 curve(table, "alpha_aht", "first order, 1/√3", Colour::kGrey, LineStyle::kDashed)},
      .levels = {{"1/3", 1.0 / 3}}};
  const plot::Curves parts{
      .title = "(b) Its components",
      .x = duration_axis(),
      .y = {.name = "component of α"},
      .curves = {curve(table, "ax", "x", Colour::kOrange), curve(table, "ay", "y", Colour::kGreen),
                 curve(table, "az", "z", Colour::kBlue)}};
  return {.name = "figure3",
          .figure = {"Figure 3. WAHUHA's exact coupling to a static signal (Δ = 1 MHz)",
                     {total, parts},
                     2},
          .tables = {{"coupling", table}},
          .summary = fmt::format("WAHUHA's alpha {}.", alpha_range(table))};
}

ReproducedFigure ac_coupling(const client::Client& client) {
  ReproducedFigure reproduced{
      .name = "figure4",
      .figure = {"Figure 4. Rapid echoes keep first-order theory exact (Δ = 1 MHz)", {}, 2}};
  plot::Curves coupling{.title = "(d) Exact coupling to a square wave",
                        .x = duration_axis(),
                        .y = {.name = "α", .least = 0, .most = 1.1}};
  std::vector<std::string> findings;
  for (const auto& [name, title] :
       {std::pair("xy8", "XY8"), std::pair("wahuha-echo", "WAHUHA+Echo"),
        std::pair("droid60", "DROID-60")}) {
    const std::size_t index = findings.size();
    auto request = request_for<v1::CouplingRequest>(name, {0, 12e-6, 601});
    request.mutable_experiment()->mutable_signal()->set_waveform(v1::WAVEFORM_AC);
    const Table table = client.coupling(request);
    const Table frames = frames_of(client, name, v1::WAVEFORM_AC);
    reproduced.figure.panels.emplace_back(
        plot::Diagram{fmt::format("({}) {}", "abc"[index], title), frames});
    coupling.curves.push_back(curve(table, "alpha", title, plot::nth_colour(index)));
    reproduced.tables.emplace_back(name, table);
    reproduced.tables.emplace_back(fmt::format("{}-frames", name), frames);
    findings.push_back(fmt::format("{} {}", title, alpha_range(table)));
  }
  reproduced.figure.panels.emplace_back(std::move(coupling));
  reproduced.summary = fmt::format("{}.", fmt::join(findings, "; "));
  return reproduced;
}

}  // namespace baht::cli::paper

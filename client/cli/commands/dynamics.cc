// `baht dynamics`: the exact and approximate evolution of a state, or its spectrum.
#include <algorithm>
#include <cmath>

#include "baht/cli/command.h"
#include "baht/cli/plot/sweep_figure.h"
#include "baht/client/client.h"
#include "baht/core/base/units.h"

namespace baht::cli {
namespace {

/// The column `stem` beside each `stem`_ahtM.
std::vector<PlottedSeries> exact_and_orders(const client::Table& result, const std::string& stem) {
  std::vector<PlottedSeries> series;
  const std::string prefix = stem + "_aht";
  for (const client::Column& column : result.columns) {
    if (column.name == stem) series.push_back({"exact", column.numbers});
    if (!column.name.starts_with(prefix)) continue;
    const std::string order = column.name.substr(prefix.size());
    series.push_back({order.empty() ? "first order" : "order " + order, column.numbers,
                      plot::LineStyle::kDashed});
  }
  return series;
}

/// Names the strongest peaks of the exact spectrum, as far as the names stay apart.
void label_peaks(plot::Curves& panel, const client::Table& result) {
  constexpr std::size_t kMostPeaks = 8;
  const auto& amplitudes = result["peak_amplitude"].numbers;
  const auto& frequencies = result["peak_hz"].numbers;
  std::vector<plot::Label> peaks;
  for (std::size_t i = 0; i < result.rows; ++i) {
    const double power = amplitudes[i] * amplitudes[i];
    if (power > *panel.y.least) peaks.push_back({"", frequencies[i], power});
  }
  std::ranges::sort(peaks, std::greater(), &plot::Label::y);
  plot::Curve dots{.line = plot::LineStyle::kNone};
  for (plot::Label& peak : peaks) {
    if (dots.x.size() == kMostPeaks) break;
    dots.x.push_back(peak.x);
    dots.y.push_back(peak.y);
    peak.text = format_value(peak.x, "Hz", 4);
    if (std::ranges::none_of(panel.labels, [&](const plot::Label& other) {
          return std::abs(other.x - peak.x) < 0.1 * *panel.x.most && other.y < 2 * peak.y;
        })) {
      panel.labels.push_back(peak);
    }
  }
  panel.curves.push_back(dots);
}

plot::Figure spectrum_figure(const client::Table& result) {
  // Above the window's side lobes.
  constexpr double kFloor = 1e-7;
  plot::Curves panel{.x = axis_for(result, "frequency_hz"), .y = {"power", "", true}};
  const auto& frequencies = result["frequency_hz"].numbers;
  double strongest = 1e-12;
  for (PlottedSeries& series : exact_and_orders(result, "power")) {
    strongest = std::max(strongest, std::ranges::max(series.values));
    panel.curves.push_back({series.name, frequencies, std::move(series.values),
                            plot::nth_colour(panel.curves.size()), series.line});
  }
  panel.y.least = kFloor * strongest;
  panel.y.most = 4 * strongest;
  double last_seen = 0;
  for (plot::Curve& curve : panel.curves) {
    for (std::size_t i = 0; i < result.rows; ++i) {
      if (curve.y[i] > *panel.y.least) last_seen = std::max(last_seen, frequencies[i]);
      curve.y[i] = std::max(curve.y[i], *panel.y.least / 10);
    }
  }
  panel.x.most = last_seen > 0 ? std::min(1.2 * last_seen, frequencies.back()) : frequencies.back();
  label_peaks(panel, result);
  return {.panels = {std::move(panel)}};
}

plot::Figure dynamics_figure(const client::Table& result) {
  if (result.contains("power")) return spectrum_figure(result);
  std::vector<ComparedSeries> comparisons;
  for (const std::string name : {"sx", "sy", "sz"}) {
    comparisons.push_back({{name, "", false, -1.1, 1.1}, exact_and_orders(result, name)});
  }
  comparisons.push_back({{"fidelity", "", false, 0, 1.1}, exact_and_orders(result, "fidelity"), 1});
  return sweep_figure(result, std::move(comparisons));
}

Command dynamics_command() {
  return {.call = remote_call(&client::Client::dynamics),
          .examples = {"wahuha --detuning 1MHz --duration 0..2us/9 --order 1,3",
                       "wahuha --detuning 1MHz --tau 50ns --repeats 1..8/8 --state +z",
                       "wahuha --detuning 1MHz --duration 0..100us/1001 --spectrum --top 3"},
          .plotting = {dynamics_figure}};
}

const CommandRegistration kDynamicsCommand(dynamics_command);

}  // namespace
}  // namespace baht::cli

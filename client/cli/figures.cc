#include "baht/cli/figures.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/cli/sweep_figure.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht::cli {
namespace {

using client::Table;
using plot::Line;

/// As many as there are colours.
constexpr std::size_t kMostCurves = 7;
constexpr double kPaperBound = 1.087;

/// The column `stem` beside each `stem`_ahtM.
std::vector<Series> exact_and_orders(const Table& result, const std::string& stem) {
  std::vector<Series> series;
  const std::string prefix = stem + "_aht";
  for (const client::Column& column : result.columns) {
    if (column.name == stem) series.push_back({"exact", column.numbers});
    if (!column.name.starts_with(prefix)) continue;
    const std::string order = column.name.substr(prefix.size());
    series.push_back(
        {order.empty() ? "first order" : "order " + order, column.numbers, Line::kDashed});
  }
  return series;
}

std::vector<Series> exact_and_first_order(const Table& result, std::string_view exact,
                                          std::string_view first_order) {
  return {{"exact", result[exact].numbers},
          {"first order", result[first_order].numbers, Line::kDashed}};
}

Comparison coupling_factors(const Table& result, std::string_view exact = "alpha") {
  Comparison alpha{{.name = "coupling factor α", .least = 0},
                   exact_and_first_order(result, exact, "alpha_aht")};
  // Rounding noise around 0 must not fill the panel.
  if (std::ranges::all_of(alpha.series,
                          [](const Series& one) { return std::ranges::max(one.values) < 1e-12; })) {
    alpha.axis.most = 1;
  }
  return alpha;
}

/// The norms, with NaN for those that cannot be told from zero.
std::vector<double> significant_norms(const Table& result) {
  std::vector<double> norms = result["norm_hz"].numbers;
  const auto& errors = result["error_hz"].numbers;
  for (std::size_t i = 0; i < norms.size(); ++i) {
    if (norms[i] <= errors[i]) norms[i] = NAN;
  }
  return norms;
}

/// At most `most` of `all`, evenly spread, with the first and the last.
std::vector<Series> spread(std::vector<Series> all, std::size_t most) {
  if (all.size() <= most) return all;
  std::vector<Series> some;
  for (std::size_t i = 0; i < most; ++i) {
    some.push_back(std::move(all[i * (all.size() - 1) / (most - 1)]));
  }
  return some;
}

/// Names the strongest peaks of the exact spectrum, as far as the names stay apart.
void label_peaks(plot::Curves& panel, const Table& result) {
  constexpr std::size_t kMostPeaks = 8;
  const auto& amplitudes = result["peak_amplitude"].numbers;
  const auto& frequencies = result["peak_hz"].numbers;
  std::vector<plot::Label> peaks;
  for (std::size_t i = 0; i < result.rows; ++i) {
    const double power = amplitudes[i] * amplitudes[i];
    if (power > *panel.y.least) peaks.push_back({"", frequencies[i], power});
  }
  std::ranges::sort(peaks, std::greater(), &plot::Label::y);
  plot::Curve dots{.line = Line::kNone};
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

plot::Figure spectrum_figure(const Table& result) {
  // Above the window's side lobes.
  constexpr double kFloor = 1e-7;
  plot::Curves panel{.x = axis_for(result, "frequency_hz"), .y = {"power", "", true}};
  const auto& frequencies = result["frequency_hz"].numbers;
  double strongest = 1e-12;
  for (Series& series : exact_and_orders(result, "power")) {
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

}  // namespace

plot::Figure coupling_figure(const Table& result) {
  return sweep_figure(result, {coupling_factors(result)});
}

plot::Figure magnus_figure(const Table& result) {
  const plot::Axis axis{"norm of the term", "Hz", true};
  const std::vector<double> norms = significant_norms(result);
  const auto orders = static_cast<std::size_t>(result["order"].numbers.back());
  std::vector<Series> terms;
  for (std::size_t order = 1; order <= orders; ++order) {
    Series term{fmt::format("order {}", order)};
    for (std::size_t i = order - 1; i < norms.size(); i += orders) term.values.push_back(norms[i]);
    if (std::ranges::any_of(term.values, [](double norm) { return norm > 0; })) {
      terms.push_back(std::move(term));
    }
  }
  std::string remark = terms.size() < orders ? "Terms that vanish are left out" : "";
  if (terms.empty()) remark = "Every term vanishes";
  if (result.dimensions.empty()) {
    plot::Curve curve{.points = true};
    for (std::size_t i = 0; i < orders; ++i) {
      if (std::isnan(norms[i]) && !terms.empty()) continue;
      curve.x.push_back(static_cast<double>(i + 1));
      curve.y.push_back(terms.empty() ? 0 : norms[i]);
    }
    const plot::Axis x{"order", "", false, 0.5, static_cast<double>(orders) + 0.5, true};
    return {.panels = {plot::Curves{remark, x, axis, {curve}}}};
  }
  if (terms.empty()) terms.push_back({"every order", std::vector<double>(norms.size() / orders)});
  const bool maps = result.dimensions.size() == 2;
  plot::Figure figure = sweep_figure(result, {{axis, spread(terms, maps ? 3 : kMostCurves)}});
  if (!maps) std::get<plot::Curves>(figure.panels[0]).title = remark;
  return figure;
}

plot::Figure convergence_figure(const Table& result) {
  const auto& integrals = result["norm_integral"].numbers;
  const auto& radii = result["radius_s"].numbers;
  const auto& durations = result["duration_s"].numbers;
  const auto& kinds = result["radius_kind"].texts;
  const bool exact = std::ranges::count(kinds, "exact") == std::ssize(kinds);
  // The norm integral grows in proportion to the duration, which puts the radius on its scale.
  Series radius{exact ? "true radius" : "radius (not exact)", {}, Line::kDashed};
  for (std::size_t i = 0; i < result.rows; ++i) {
    radius.values.push_back(std::isinf(radii[i]) ? radii[i]
                                                 : integrals[i] * radii[i] / durations[i]);
  }
  const bool endless = std::ranges::all_of(radii, [](double one) { return std::isinf(one); });
  if (endless) radius.name += ": ∞";
  Comparison norms{{.name = "norm integral"}, {{"this sequence", integrals}, radius}};
  if (result.dimensions.size() == 2) {
    const auto& flags = result["converges"].flags;
    const Comparison converges{{"1 if it is shown to converge", "", false, 0, 1, true},
                               {{"convergence", {flags.begin(), flags.end()}}}};
    norms.series.pop_back();
    return sweep_figure(result, {norms, converges, coupling_factors(result)});
  }
  if (result.dimensions.empty()) {
    norms.series[0].name = "here";
    norms.series.push_back({"π bound", {std::numbers::pi}});
    norms.series.push_back({"paper's bound", {kPaperBound}});
  } else if (result.dimensions[0].logarithmic) {
    norms.axis.logarithmic = true;
  } else {
    norms.axis.least = 0;
  }
  plot::Figure figure = sweep_figure(result, {norms, coupling_factors(result)});
  if (auto* panel = std::get_if<plot::Curves>(figure.panels.data())) {
    panel->title = "The series converges below the radius";
    panel->levels = {{"paper's bound", kPaperBound}, {"π bound", std::numbers::pi}};
  }
  return figure;
}

plot::Figure dynamics_figure(const Table& result) {
  if (result.contains("power")) return spectrum_figure(result);
  std::vector<Comparison> comparisons;
  for (const std::string name : {"sx", "sy", "sz"}) {
    comparisons.push_back({{name, "", false, -1.1, 1.1}, exact_and_orders(result, name)});
  }
  comparisons.push_back({{"fidelity", "", false, 0, 1.1}, exact_and_orders(result, "fidelity"), 1});
  return sweep_figure(result, std::move(comparisons));
}

plot::Figure response_figure(const Table& result) {
  if (!result.contains("coherence")) {
    return sweep_figure(result,
                        {coupling_factors(result),
                         {{.name = "filter function", .unit = result["filter_s2"].unit, .least = 0},
                          exact_and_first_order(result, "filter_s2", "filter_aht_s2")}});
  }
  Comparison coherence{{"coherence", "", false, 0, 1.1},
                       {{"any state", result["coherence"].numbers}}};
  for (const std::string axis : {"x", "y", "z"}) {
    if (result.dimensions.size() == 2 || !result.contains("coherence_" + axis)) break;
    coherence.series.push_back({"along " + axis, result["coherence_" + axis].numbers,
                                axis == "y" ? Line::kDotted : Line::kDashed});
  }
  return sweep_figure(result, {coherence});
}

plot::Figure sensitivity_figure(const Table& result) {
  // Near a blind spot the sensitivity grows without bound, and would flatten all the rest.
  constexpr double kMostRatio = 1e3;
  const client::Column& exact = result["sensitivity_t_per_rthz"];
  Comparison sensitivity{{"sensitivity", exact.unit, !result.dimensions.empty()},
                         exact_and_first_order(result, exact.name, "sensitivity_aht_t_per_rthz")};
  const double worst_shown = kMostRatio * std::ranges::min(exact.numbers);
  for (Series& series : sensitivity.series) {
    if (result.dimensions.empty()) break;
    std::ranges::replace_if(
        series.values, [&](double value) { return value > worst_shown; }, INFINITY);
  }
  return sweep_figure(result, {sensitivity, coupling_factors(result, "alpha_ensemble")});
}

plot::Figure frames_figure(const Table& result) {
  return {.panels = {plot::Diagram{.frames = result}}};
}

}  // namespace baht::cli

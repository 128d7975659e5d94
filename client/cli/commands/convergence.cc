// `baht convergence`: whether the Magnus series converges, with a verdict in words.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/cli/command.h"
#include "baht/cli/plot/sweep_figure.h"
#include "baht/cli/presentation.h"
#include "baht/client/client.h"

namespace baht::cli {
namespace {

/// The paper's bound on the norm integral.
constexpr double kPaperBound = 1.087;
/// A smaller difference between two coupling factors is rounding.
constexpr double kAlphaRounding = 1e-12;

/// The verdict of a single point. For a sweep, how often the series converges, and the verdict of
/// the point where the first order is most wrong.
class ConvergenceSummary final : public ResultSummary {
 public:
  void add(const client::Table& table, const TableStyle& style) override;
  std::string text() const override;

 private:
  std::uint64_t points_ = 0;
  std::uint64_t converging_ = 0;
  /// Points where convergence is neither shown nor ruled out.
  std::uint64_t undecided_ = 0;
  double worst_error_ = -1;
  double worst_integral_ = 0;
  std::string worst_point_;
  std::string worst_verdict_;
};

void ConvergenceSummary::add(const client::Table& table, const TableStyle& style) {
  const auto& converges = table["converges"].flags;
  const auto& kinds = table["radius_kind"].texts;
  const auto& exact = table["alpha"].numbers;
  const auto& first_order = table["alpha_aht"].numbers;
  const auto& integrals = table["norm_integral"].numbers;
  std::size_t worst = table.rows;
  for (std::size_t row = 0; row < table.rows; ++row) {
    converging_ += converges[row] ? 1 : 0;
    undecided_ += !converges[row] && kinds[row] != "exact" ? 1 : 0;
    double error = std::abs(exact[row] - first_order[row]);
    if (error < kAlphaRounding) error = 0;
    // Among equals, the point that asks most of the series speaks for the others.
    if (error > worst_error_ || (error == worst_error_ && integrals[row] > worst_integral_)) {
      worst_error_ = error;
      worst_integral_ = integrals[row];
      worst = row;
    }
  }
  points_ += table.rows;
  if (worst == table.rows) return;
  worst_point_ = point_name(table, worst, style);
  worst_verdict_ = table["verdict"].texts[worst];
}

std::string ConvergenceSummary::text() const {
  if (points_ <= 1) return wrapped(worst_verdict_ + "\n", 0);
  std::string text =
      converging_ == points_
          ? fmt::format("The series converges at all {} points", points_)
          : fmt::format("The series converges at {} of {} points", converging_, points_);
  if (undecided_ > 0) text += fmt::format(", and may do so at {} more", undecided_);
  return wrapped(fmt::format("{}. {} at {}:\n{}\n", text,
                             worst_error_ > 0 ? "First-order theory is most wrong"
                                              : "The first-order alpha is right at every point, as",
                             worst_point_, worst_verdict_),
                 0);
}

/// The readable table ends with the verdict, and marks each radius with its kind.
void present_convergence(google::protobuf::Message& message, const Invocation&,
                         Presentation& presentation) {
  auto& request = dynamic_cast<v1::ConvergenceRequest&>(message);
  v1::Selection& selection = *request.mutable_selection();
  request.set_verdict(is_chosen(selection, "verdict"));
  if (presentation.format != OutputFormat::kTable) return;
  if (selection.columns().empty()) {
    request.set_verdict(true);
    presentation.style.hidden = {"radius_kind", "verdict", "tau_s"};
    presentation.style.symmetry_footnotes = true;
    presentation.summary = std::make_unique<ConvergenceSummary>();
  } else if (is_chosen(selection, "radius_s") && !is_chosen(selection, "radius_kind")) {
    selection.add_columns("radius_kind");
    presentation.style.hidden = {"radius_kind"};
  }
}

plot::Figure convergence_figure(const client::Table& result) {
  const auto& integrals = result["norm_integral"].numbers;
  const auto& radii = result["radius_s"].numbers;
  const auto& durations = result["duration_s"].numbers;
  const auto& kinds = result["radius_kind"].texts;
  const bool exact = std::ranges::count(kinds, "exact") == std::ssize(kinds);
  // The norm integral grows in proportion to the duration, which puts the radius on its scale.
  PlottedSeries radius{exact ? "true radius" : "radius (not exact)", {}, plot::LineStyle::kDashed};
  for (std::size_t i = 0; i < result.rows; ++i) {
    radius.values.push_back(std::isinf(radii[i]) ? radii[i]
                                                 : integrals[i] * radii[i] / durations[i]);
  }
  const bool endless = std::ranges::all_of(radii, [](double one) { return std::isinf(one); });
  if (endless) radius.name += ": ∞";
  ComparedSeries norms{{.name = "norm integral"}, {{"this sequence", integrals}, radius}};
  if (result.dimensions.size() == 2) {
    const auto& flags = result["converges"].flags;
    const ComparedSeries converges{{"1 if it is shown to converge", "", false, 0, 1, true},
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

Command convergence_command() {
  return {.call = remote_call(&client::Client::convergence),
          .examples = {"wahuha --detuning 1MHz --duration 0.1,0.5,2us"},
          .present = present_convergence,
          .plotting = {convergence_figure}};
}

const CommandRegistration kConvergenceCommand(convergence_command);

}  // namespace
}  // namespace baht::cli

// `baht sensitivity`: what an ensemble can measure, and where it does best.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "baht/cli/command.h"
#include "baht/cli/plot/sweep_figure.h"
#include "baht/cli/presentation.h"
#include "baht/client/client.h"
#include "baht/core/base/units.h"

namespace baht::cli {
namespace {

constexpr const char* kExactSensitivity = "sensitivity_t_per_rthz";
constexpr const char* kPromisedSensitivity = "sensitivity_aht_t_per_rthz";
constexpr int kSensitivityDigits = 4;

std::string first_order_promise(double promised, double exact, std::string_view unit) {
  if (std::isinf(promised)) return "First-order theory would have promised no signal there.\n";
  const double ratio = std::max(exact / promised, promised / exact);
  const std::string comparison =
      ratio < 1.0005 ? "the same"
                     : fmt::format("{:.4g} times {}", ratio, promised < exact ? "better" : "worse");
  return fmt::format("First-order theory would have promised {} there: {}.\n",
                     format_value(promised, unit, kSensitivityDigits), comparison);
}

/// Names the most sensitive point, and what first-order theory promises there. It says nothing
/// unless the rows have the sensitivity and every swept parameter.
class BestSensitivity final : public ResultSummary {
 public:
  void add(const client::Table& table, const TableStyle& style) override;
  std::string text() const override;

 private:
  /// The values of one swept time or count.
  struct SweptExtent {
    double least = std::numeric_limits<double>::infinity();
    double most = 0;
    double best = 0;
  };

  bool seen_ = false;
  double best_ = std::numeric_limits<double>::infinity();
  std::string words_;
  std::map<std::string, SweptExtent> extents_;
};

void BestSensitivity::add(const client::Table& table, const TableStyle& style) {
  const auto is_sent = [&](const auto& swept) { return table.contains(swept.first); };
  if (style.swept_digits.empty() || !table.contains(kExactSensitivity) ||
      !std::ranges::all_of(style.swept_digits, is_sent)) {
    return;
  }
  seen_ = true;
  const client::Column& exact = table[kExactSensitivity];
  const auto row =
      static_cast<std::size_t>(std::ranges::min_element(exact.numbers) - exact.numbers.begin());
  const bool better = exact.numbers[row] < best_;
  for (const client::Dimension& dimension : table.dimensions) {
    const client::Column& column = table[dimension.name];
    if (dimension.size < 3 || (column.unit != "s" && column.name != "repeats")) continue;
    SweptExtent& extent = extents_[heading_of(column)];
    extent.least = std::min(extent.least, std::ranges::min(column.numbers));
    extent.most = std::max(extent.most, std::ranges::max(column.numbers));
    if (better) extent.best = column.numbers[row];
  }
  if (!better) return;
  best_ = exact.numbers[row];
  words_ = fmt::format("The best sensitivity is {}, at {}.\n",
                       format_value(best_, exact.unit, kSensitivityDigits),
                       point_name(table, row, style));
  if (table.contains(kPromisedSensitivity)) {
    words_ += first_order_promise(table[kPromisedSensitivity].numbers[row], best_, exact.unit);
  }
}

std::string BestSensitivity::text() const {
  if (!seen_) return "";
  if (words_.empty()) return "No point of the sweep senses the signal.\n";
  std::string text = words_;
  for (const auto& [name, extent] : extents_) {
    const bool fewest = name == "repeats" && extent.best == 1;
    if (fewest || (extent.best != extent.least && extent.best != extent.most)) continue;
    text +=
        fmt::format("The sweep of {} ends at that point, so a better one may lie beyond.\n", name);
  }
  return text;
}

void present_sensitivity(google::protobuf::Message&, const Invocation&,
                         Presentation& presentation) {
  presentation.summary = std::make_unique<BestSensitivity>();
}

plot::Figure sensitivity_figure(const client::Table& result) {
  // Near a blind spot the sensitivity grows without bound, and would flatten all the rest.
  constexpr double kMostRatio = 1e3;
  const client::Column& exact = result["sensitivity_t_per_rthz"];
  ComparedSeries sensitivity{
      {"sensitivity", exact.unit, !result.dimensions.empty()},
      exact_and_first_order(result, exact.name, "sensitivity_aht_t_per_rthz")};
  const double worst_shown = kMostRatio * std::ranges::min(exact.numbers);
  for (PlottedSeries& series : sensitivity.series) {
    if (result.dimensions.empty()) break;
    std::ranges::replace_if(
        series.values, [&](double value) { return value > worst_shown; }, INFINITY);
  }
  return sweep_figure(result, {sensitivity, coupling_factors(result, "alpha_ensemble")});
}

Command sensitivity_command() {
  return {.call = remote_call(&client::Client::sensitivity),
          .examples =
              {"ramsey --duration 0.25..2us/8 --linewidth 300kHz",
               "xy8 --tau 250ns --signal sine --frequency 2MHz --lines -2.16,0,2.16MHz",
               "hahn --signal ac --duration 10..90us/9 --decay 100us --contrast 3% --photons 0.05"},
          .present = present_sensitivity,
          .plotting = {sensitivity_figure}};
}

const CommandRegistration kSensitivityCommand(sensitivity_command);

}  // namespace
}  // namespace baht::cli

#include "baht/cli/best_point.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "baht/core/formats/units.h"

namespace baht::cli {
namespace {

constexpr const char* kExact = "sensitivity_t_per_rthz";
constexpr const char* kPromised = "sensitivity_aht_t_per_rthz";
constexpr int kDigits = 4;

std::string promise(double promised, double exact, std::string_view unit) {
  if (std::isinf(promised)) return "First-order theory would have promised no signal there.\n";
  const double ratio = std::max(exact / promised, promised / exact);
  const std::string comparison =
      ratio < 1.0005 ? "the same"
                     : fmt::format("{:.4g} times {}", ratio, promised < exact ? "better" : "worse");
  return fmt::format("First-order theory would have promised {} there: {}.\n",
                     format_value(promised, unit, kDigits), comparison);
}

}  // namespace

void BestPoint::add(const client::Table& table, const TableStyle& style) {
  const auto is_sent = [&](const auto& swept) { return table.contains(swept.first); };
  if (table.rows == 0 || style.swept_digits.empty() || !table.contains(kExact) ||
      !std::ranges::all_of(style.swept_digits, is_sent)) {
    return;
  }
  seen_ = true;
  const client::Column& exact = table[kExact];
  const auto row =
      static_cast<std::size_t>(std::ranges::min_element(exact.numbers) - exact.numbers.begin());
  const bool better = exact.numbers[row] < best_;
  for (const client::Dimension& dimension : table.dimensions) {
    const client::Column& column = table[dimension.name];
    if (dimension.size < 3 || (column.unit != "s" && column.name != "repeats")) continue;
    Extent& extent = extents_[heading_of(column)];
    extent.least = std::min(extent.least, std::ranges::min(column.numbers));
    extent.most = std::max(extent.most, std::ranges::max(column.numbers));
    if (better) extent.best = column.numbers[row];
  }
  if (!better) return;
  best_ = exact.numbers[row];
  words_ = fmt::format("The best sensitivity is {}, at {}.\n",
                       format_value(best_, exact.unit, kDigits), point_name(table, row, style));
  if (table.contains(kPromised)) {
    words_ += promise(table[kPromised].numbers[row], best_, exact.unit);
  }
}

std::string BestPoint::text() const {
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

}  // namespace baht::cli

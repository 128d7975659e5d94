#include "baht/core/formats/tables/unit_row.h"

#include <algorithm>

#include "baht/core/base/angular.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/tables/rows.h"

namespace baht {
namespace {

/// What a cell says without its brackets, or nothing if it says that there is no unit.
std::string_view bare_unit(std::string_view cell) {
  if (cell.size() >= 2 && ((cell.starts_with('(') && cell.ends_with(')')) ||
                           (cell.starts_with('[') && cell.ends_with(']')))) {
    cell = trimmed(cell.substr(1, cell.size() - 2));
    if (cell == "1") return {};
  }
  return cell.find_first_not_of('-') == cell.npos || lower_case(cell) == "none" ? "" : cell;
}

/// The same for all spellings of one unit, and empty if it is not known.
std::string meaning_of(std::string_view unit) {
  if (unit.empty()) return "";
  const std::string lower = lower_case(unit);
  if (lower == "deg" || lower == "degree" || lower == "degrees" || lower == "°") return "deg";
  if (lower == "rad" || lower == "radian" || lower == "radians") return "rad";
  if (lower == "tau" || lower == "taus") return "tau";
  if (const auto time = unit_exponent(unit, Quantity::kTime)) return fmt::format("s {}", *time);
  const std::optional<RateUnit> rate = rate_unit(unit);
  return rate ? fmt::format("Hz {} {}", rate->exponent, rate->divides) : "";
}

/// Such as T^2/Hz, which only the reader of noise can judge.
bool is_density(std::string_view unit) {
  const std::string lower = lower_case(unit);
  return lower.find("hz") != lower.npos ||
         (lower.find("rad") != lower.npos && lower.find('/') != lower.npos);
}

}  // namespace

bool take_units(const std::vector<std::string>& cells, std::size_t line,
                std::vector<ColumnHeading>& headings) {
  if (cells.size() > headings.size()) return false;
  std::vector<std::string> units(cells.size());
  bool telling = false;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (is_label(headings[i])) continue;
    const std::string cell = narrowed(cells[i]);
    units[i] = bare_unit(cell);
    const std::string meaning = meaning_of(units[i]);
    if (meaning.empty() && leading_decimal(units[i])) return false;
    // A cell that holds only "tau" is a delay.
    telling |= meaning == "tau" ? units[i] != cell : !meaning.empty() || is_density(units[i]);
  }
  // A row of dashes says that no column has a unit to add.
  if (!telling) return std::ranges::all_of(units, &std::string::empty);
  for (std::size_t i = 0; i < units.size(); ++i) {
    if (units[i].empty()) continue;
    ColumnHeading& heading = headings[i];
    const std::string meaning = meaning_of(units[i]);
    if (heading.text.empty() || (meaning.empty() && !is_density(units[i]))) {
      refuse("line {} holds units, but {} under {} is not known; correct it, or leave it empty",
             line, quote(units[i]), heading.text.empty() ? "no heading" : quote(heading.text));
    }
    if (heading.unit.empty()) {
      heading.text += fmt::format(" ({})", units[i]);
      heading.unit = units[i];
    } else if (heading.unit != units[i] &&
               (meaning.empty() || meaning != meaning_of(heading.unit))) {
      refuse("line {} gives the unit {} to {}, which has one of its own; keep one of them", line,
             quote(units[i]), quote(heading.text));
    }
  }
  return true;
}

}  // namespace baht

#include "baht/core/formats/tables/cell.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/angular.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"

namespace baht {

std::string_view SheetCell::unit() const {
  const std::string_view all = text();
  const std::size_t last = all.find_last_of("0123456789.,");
  std::string_view own = trimmed(last == all.npos ? all : all.substr(last + 1));
  if (own.starts_with('*')) own = trimmed(own.substr(1));
  return own.empty() ? sheet.headings[column].unit : own;
}

double SheetCell::number(int shift) const {
  const std::string pointed = with_decimal_point(sheet, row, column);
  const std::optional<Decimal> decimal = leading_decimal(pointed);
  if (!decimal) fail("write a number");
  if (decimal->rest.find_first_of("0123456789.") != pointed.npos) {
    fail("write one number, with no thousands separator");
  }
  const std::optional<double> value = decimal->value(shift);
  if (!value) fail("it must be 0 or between 1e-308 and 1e308 in size");
  return *value;
}

double SheetCell::pure_number() const {
  const double value = number();
  if (!unit().empty()) fail("this column takes numbers with no unit");
  return value;
}

double SheetCell::frequency() const {
  const double plain = number();
  if (unit().empty()) {
    if (plain != 0) fail("give it a unit such as MHz, in the cell or in the heading");
    return 0;
  }
  const std::optional<int> exponent = unit_exponent(unit(), Quantity::kFrequency);
  if (!exponent) {
    fail(fmt::format("the unit {} is not one of Hz, kHz, MHz, GHz and THz", quote(unit())));
  }
  return number(*exponent);
}

double SheetCell::rate() const {
  const std::string pointed = with_decimal_point(sheet, row, column);
  const std::optional<WrittenNumber> written = leading_rate(pointed);
  if (!written) fail("write a number");
  const std::string_view own = written->decimal.rest;
  const std::string_view name = own.empty() ? sheet.headings[column].unit : own;
  const std::optional<RateUnit> rate = rate_unit(name, written->two_pi);
  if (!rate || name.empty()) {
    if (!written->two_pi) return frequency();
    fail("write 2pi once, and a unit such as MHz in the cell or in the heading");
  }
  const std::optional<double> value = written->hertz(*rate);
  if (!value) fail("it must be 0 or between 1e-308 and 1e308 in size");
  return *value;
}

Delay SheetCell::time() const {
  const auto is_tau = [](std::string_view word) {
    return lower_case(word) == "tau" || lower_case(word) == "taus";
  };
  if (is_tau(text())) return {.taus = 1};
  const double plain = number();
  if (plain < 0) fail("a time cannot be negative");
  if (is_tau(unit())) return {.taus = plain};
  if (unit().empty()) {
    if (plain < kLongestWithoutUnit) return {.seconds = plain};
    fail(fmt::format("give it a unit, or head the column {0}_taus, {0}_s or '{0} (ns)'",
                     sheet.headings[column].name));
  }
  const std::optional<int> exponent = unit_exponent(unit(), Quantity::kTime);
  if (!exponent) {
    fail(fmt::format("the unit {} is not one of tau, s, ms, us, ns and ps", quote(unit())));
  }
  return {.seconds = number(*exponent)};
}

double SheetCell::in_range(double value) const {
  if (value != 0 && !std::isnormal(value)) fail("what follows from it is too large or too small");
  return value;
}

std::optional<std::size_t> role_named(const ColumnHeading& heading, HeadingSynonyms roles) {
  for (std::size_t role = 0; role < roles.size(); ++role) {
    for (std::string_view names = roles[role]; !names.empty();) {
      const std::string_view name = names.substr(0, names.find(' '));
      if (name == heading.name) return role;
      names.remove_prefix(std::min(name.size() + 1, names.size()));
    }
  }
  return std::nullopt;
}

std::string_view usual_name(HeadingSynonyms roles, std::size_t role) {
  return roles[role].substr(0, roles[role].find(' '));
}

ColumnPlaces find_roles(const Sheet& sheet, HeadingSynonyms roles, std::string_view known) {
  if (sheet.rows.empty()) refuse("line {}: the header has no rows below it", sheet.header_line);
  ColumnPlaces columns(roles.size());
  for (std::size_t i = 0; i < sheet.headings.size(); ++i) {
    const ColumnHeading& heading = sheet.headings[i];
    const std::size_t line = heading.line != 0 ? heading.line : sheet.header_line;
    const std::optional<std::size_t> role = role_named(heading, roles);
    if (!role) {
      constexpr std::string_view kIndex[] = {"index n no no. number row step segment frame"};
      if ((heading.text.empty() || role_named(heading, kIndex)) && counts_rows(sheet, i)) continue;
      refuse("line {}: {} is not known; {}", line,
             heading.text.empty() ? "a column with no heading" : quote(heading.text), known);
    }
    if (const std::optional<std::size_t> first = columns[*role]) {
      refuse("line {}: {} and {} give the same thing; keep one", line,
             quote(sheet.headings[*first].text), quote(heading.text));
    }
    columns[*role] = i;
  }
  return columns;
}

bool counts_rows(const Sheet& sheet, std::size_t column) {
  std::size_t next = sheet.rows.front().cells[column] == "0" ? 0 : 1;
  return std::ranges::all_of(
      sheet.rows, [&](const SheetRow& row) { return row.cells[column] == std::to_string(next++); });
}

}  // namespace baht

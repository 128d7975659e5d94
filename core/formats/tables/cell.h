// The numbers in a table's cells, with the unit in the cell or in its heading.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "baht/core/formats/tables/sheet.h"
#include "baht/core/model/sequence.h"

namespace baht {

/// Each reading refuses a cell that holds something else, by its line and its heading.
struct SheetCell {
  const Sheet& sheet;
  const SheetRow& row;
  std::size_t column;

  const std::string& text() const { return row.cells[column]; }
  [[noreturn]] void fail(std::string_view rule) const { refuse_cell(sheet, row, column, rule); }

  /// The cell's own unit, or else that of its heading.
  std::string_view unit() const;
  /// The number before the unit, times 10^shift.
  double number(int shift = 0) const;
  double pure_number() const;
  /// In Hz. Only 0 needs no unit.
  double frequency() const;
  /// The same, but it may also be angular, as in "2pi*1MHz" or under "rabi (rad/us)".
  double rate() const;
  /// With no unit, only a number below kLongestWithoutUnit is taken, as seconds.
  Delay time() const;
  /// `value`, which was computed from this cell, if it neither overflowed nor underflowed.
  double in_range(double value) const;
};

inline constexpr double kLongestWithoutUnit = 0.01;

/// Where each role's column is, if the table has it.
using ColumnPlaces = std::vector<std::optional<std::size_t>>;

/// The names that a role's heading may have, with spaces between them.
using HeadingSynonyms = std::span<const std::string_view>;

std::optional<std::size_t> role_named(const ColumnHeading& heading, HeadingSynonyms roles);

/// The first of a role's names.
std::string_view usual_name(HeadingSynonyms roles, std::size_t role);

/// Refuses a role that comes twice, and a column that has none, then adding the sentence `known`.
ColumnPlaces find_roles(const Sheet& sheet, HeadingSynonyms roles, std::string_view known);

/// Whether a column numbers the rows, as the unnamed index of a data frame does.
bool counts_rows(const Sheet& sheet, std::size_t column);

}  // namespace baht

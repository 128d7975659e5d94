#include "baht/core/formats/instruments/sampled_iq.h"

#include <algorithm>

#include "baht/core/formats/tables/sheet.h"

namespace baht {

bool is_numpy_array(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

bool is_iq_table(std::string_view text) { return opens_with_headings(text, {"i", "q"}); }

bool is_two_bare_columns(std::string_view text) {
  constexpr std::size_t kManyRows = 16;
  return std::ranges::any_of(kCellSeparators, [&](char separator) {
    const std::vector<SheetRow> rows = opening_rows(text, separator);
    return rows.size() >= kManyRows && std::ranges::all_of(rows, [](const SheetRow& row) {
             return row.cells.size() == 2 && std::ranges::all_of(row.cells, is_unitless_number);
           });
  });
}

}  // namespace baht

#include "baht/core/formats/instruments/pulse_streamer.h"

#include <algorithm>
#include <string>

#include "baht/core/base/units.h"
#include "baht/core/formats/tables/sheet.h"

namespace baht {
namespace {

/// As in "[(1000, 0, 0, 0), ..." or "[[1000, 0, 0, 0], ...".
bool opens_with_streamer_row(std::string_view text) {
  std::string start(text.substr(0, 256));
  std::erase_if(start, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
  if (!start.starts_with("[(") && !start.starts_with("[[")) return false;
  const std::size_t end = start.find_first_not_of("0123456789,-", 2);
  if (end == start.npos || (start[end] != ')' && start[end] != ']')) return false;
  const std::string_view row = std::string_view(start).substr(2, end - 2);
  // A row of a frame matrix starts with at most 1, and no pulse is as short as 1 ns.
  return std::ranges::count(row, ',') == 3 &&
         read_count(row.substr(0, row.find(','))).value_or(0) > 1;
}

}  // namespace

bool is_pulse_streamer_sequence(std::string_view text) {
  return opens_with_streamer_row(text) || opens_with_headings(text, {"duration", "digital"});
}

}  // namespace baht

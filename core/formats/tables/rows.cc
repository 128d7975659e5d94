#include "baht/core/formats/tables/rows.h"

#include <algorithm>
#include <array>

#include "baht/core/base/angular.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"

namespace baht {
namespace {

/// Blank cells past this column are padding, and are not counted.
constexpr std::size_t kLastBlankColumn = 1024;

/// A spreadsheet's error value, such as #REF!, is a cell: as a comment it would hide its row.
bool starts_comment(std::string_view text) {
  return text.starts_with('#') &&
         std::ranges::none_of(
             std::array{"#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#N/A"},
             [&](const char* error) { return text.starts_with(error); });
}

bool is_bare_number(std::string_view cell) {
  const std::optional<Decimal> number = leading_decimal(cell);
  return number && std::ranges::none_of(number->rest, is_letter);
}

}  // namespace

bool is_unit(std::string_view word) {
  constexpr std::size_t kLongest = 16;
  if (word.empty() || word.size() > kLongest || !is_letter(word.front())) return false;
  const std::string lower = lower_case(word);
  return lower == "tau" || lower == "taus" || lower == "deg" || lower == "degrees" ||
         lower == "rad" || unit_exponent(word, Quantity::kTime) ||
         unit_exponent(word, Quantity::kFrequency) || radians_exponent(word);
}

std::string_view after_spaces(std::string_view text) {
  while (const std::size_t length = space_length(text)) {
    poll_stop_at(text.size());
    text.remove_prefix(length);
  }
  return text;
}

std::size_t RowReader::separator_length(std::string_view text) const {
  if (separator_ == ' ') return space_length(text);
  if (text.starts_with(separator_)) return 1;
  return wide_ && full_width_as_ascii(text) == separator_ ? kFullWidthBytes : 0;
}

void RowReader::skip_comment() { rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size())); }

bool RowReader::skip_blank_rows() {
  std::size_t end = 0;
  for (std::size_t at = 0; at < rest_.size(); ++at) {
    poll_stop_at(at + 3);
    if (rest_[at] == '\n') {
      end = at + 1;
      ++line_;
    } else if (rest_[at] != separator_ && rest_[at] != ' ') {
      break;
    }
  }
  rest_.remove_prefix(end);
  return end > 0;
}

bool RowReader::read_quoted(std::string& cell) {
  for (rest_.remove_prefix(1); !rest_.empty(); rest_.remove_prefix(1)) {
    poll_stop_at(rest_.size());
    if (rest_[0] == '"') {
      rest_.remove_prefix(1);
      if (!rest_.starts_with('"')) return true;
    }
    if (rest_[0] == '\n') ++line_;
    cell += rest_[0] == '\n' ? ' ' : rest_[0];
  }
  return false;
}

bool RowReader::read_cell(std::string& cell) {
  while (const std::size_t length = space_length(rest_)) {
    if (separator_ == '\t' && rest_[0] == '\t') break;
    poll_stop_at(rest_.size());
    rest_.remove_prefix(length);
  }
  cell.clear();
  if (starts_comment(rest_)) skip_comment();
  if (rest_.starts_with('"') && !read_quoted(cell)) return false;
  std::size_t end = 0;
  bool commented = false;
  for (; end < rest_.size() && rest_[end] != '\n' && !commented; ++end) {
    poll_stop_at(end + 3);
    const char c = rest_[end];
    if (c != separator_ && c > ' ' && is_ascii(c)) continue;
    const std::string_view here = rest_.substr(end);
    if (separator_length(here) > 0) break;
    const std::size_t space = c == '\t' ? 0 : space_length(here);
    commented = space > 0 && starts_comment(here.substr(space));
    if (commented) break;
  }
  cell += rest_.substr(0, end);
  rest_.remove_prefix(end);
  if (commented) skip_comment();
  if (!std::ranges::all_of(cell, is_ascii) || cell.find('\t') != cell.npos) {
    cell = plain_spelling(cell);
  }
  if (cell.starts_with(' ') || cell.ends_with(' ')) cell = trimmed(cell);
  return true;
}

std::optional<std::size_t> RowReader::next(std::vector<std::string>& cells,
                                           const RowLimits& bounds) {
  cells.clear();
  if (skip_blank_rows()) return 0;
  // The cells so far, and those up to the last that is not blank.
  std::size_t count = 0;
  std::size_t width = 0;
  bool after_number = false;
  std::string cell;
  while (!rest_.empty() && rest_[0] != '\n') {
    poll_stop();
    if (count > kLastBlankColumn && separator_ != ' ') {
      rest_.remove_prefix(std::min(rest_.find_first_not_of(separator_), rest_.size()));
    }
    if (!read_cell(cell)) return std::nullopt;
    const bool spaced = separator_ == ' ' && bounds.joins;
    if (spaced && count > 0 &&
        (cell.starts_with('(') || cell.starts_with('[') || (after_number && is_unit(cell)))) {
      if (count <= bounds.kept) cells.back().append(" ").append(cell);
      after_number = after_number && std::ranges::none_of(cell, is_letter);
      width = count;
    } else if (count <= kLastBlankColumn || !cell.empty()) {
      after_number = spaced && is_bare_number(cell);
      if (++count <= bounds.kept) cells.push_back(cell);
      if (!cell.empty()) width = count;
    }
    if (width > bounds.widest) return width;
    rest_.remove_prefix(separator_length(rest_));
  }
  if (!rest_.empty()) {
    poll_stop();
    rest_.remove_prefix(1);
    ++line_;
  }
  cells.resize(std::min(width, cells.size()));
  return width;
}

}  // namespace baht

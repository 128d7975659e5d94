// Splits text into rows of cells. It knows nothing of headers, or of what a cell means.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace baht {

/// Whether a word is a unit of time, frequency or angle.
bool is_unit(std::string_view word);

/// `text` without the spaces and tabs, of any width, at its start.
std::string_view after_spaces(std::string_view text);

/// Reads one row after another from decoded text. Cells may be quoted as in RFC 4180, and `#`
/// starts a comment. A copy serves to look ahead.
class RowReader {
 public:
  /// A `separator` of ' ' stands for any run of spaces and tabs. With `wide`, its full-width form
  /// separates too.
  RowReader(std::string_view text, char separator, std::size_t line = 1, bool wide = false)
      : rest_(text), separator_(separator), wide_(wide), line_(line) {}

  struct RowLimits {
    /// Only this many cells are kept. The others are counted.
    std::size_t kept = SIZE_MAX;
    /// Reading stops in the middle of a row that is wider than this.
    std::size_t widest = SIZE_MAX;
    /// Between spaces, whether "x (kHz)" and "250 ns" are one cell.
    bool joins = true;
  };

  /// Reads a row into `cells`, trimmed and in plain_spelling(), and returns how many it has up to
  /// the last that is not blank. Nothing if a quote is not closed. Blank rows may be passed several
  /// at a time.
  std::optional<std::size_t> next(std::vector<std::string>& cells, const RowLimits& bounds);

  /// What is still to be read, and the line on which that starts.
  std::string_view rest() const { return rest_; }
  std::size_t line() const { return line_; }
  char separator() const { return separator_; }

  /// The same way of reading, for other text.
  RowReader over(std::string_view text, std::size_t line) const {
    return {text, separator_, line, wide_};
  }

 private:
  std::size_t separator_length(std::string_view text) const;
  bool skip_blank_rows();
  void skip_comment();
  bool read_quoted(std::string& cell);
  bool read_cell(std::string& cell);

  std::string_view rest_;
  char separator_;
  bool wide_;
  std::size_t line_;
};

}  // namespace baht

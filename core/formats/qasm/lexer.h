// Splits OpenQASM into names, numbers, strings and marks. It knows nothing of how they combine.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace baht::qasm {

struct QasmToken {
  /// In lower case and plain spelling, and a number without its underscores. Empty at the end of
  /// the file.
  std::string text;
  std::size_t line = 1;
  std::size_t column = 1;

  bool operator==(std::string_view other) const { return std::string_view(text) == other; }
  /// Refuses the word by its place. `rule` continues a sentence that starts with it.
  [[noreturn]] void fail(std::string_view rule) const;
  /// The number that it is, times 10^shift. Refuses any other word.
  double number(int shift = 0) const;
};

/// The words of a text, without its spaces and comments. It looks at no more than it is asked for.
class QasmLexer {
 public:
  explicit QasmLexer(std::string_view text) : unread_(text) { next(); }

  const QasmToken& peek() const { return ahead_; }
  QasmToken next();
  /// Passes the next word if it is `text`.
  bool take(std::string_view text);
  /// The same, but refuses any other.
  void expect(std::string_view text);
  /// Passes the next word and the rest of its line, and returns how that rest starts.
  std::string skip_line();

 private:
  static constexpr std::size_t kLookAhead = 3;

  /// The text from here on, or at least its first few bytes.
  std::string_view rest() {
    if (piece_.size() - at_ < kLookAhead) read_piece();
    return {piece_.data() + at_, piece_.size() - at_};
  }
  void read_piece();
  /// Whether there is a digit this many bytes on.
  bool digit_at(std::size_t offset);
  char pass();
  void skip_blanks();
  void read_digits(std::string& text);
  std::string read_number();
  std::string read_word();

  std::string_view unread_;
  /// A piece of the text in lower case and plain spelling, and the place in it.
  std::string piece_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  std::size_t column_ = 1;
  QasmToken ahead_;
};

}  // namespace baht::qasm

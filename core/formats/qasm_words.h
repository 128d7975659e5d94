// Splits OpenQASM into names, numbers, strings and marks. It knows nothing of how they combine.
#pragma once

#include <cstddef>
#include <string_view>

namespace baht::qasm {

struct Word {
  /// Empty at the end of the file.
  std::string_view text;
  std::size_t line = 1;
  std::size_t column = 1;

  /// Refuses the word by its place. `rule` continues a sentence that starts with it.
  [[noreturn]] void fail(std::string_view rule) const;
  /// The number that it is, times 10^shift. Refuses any other word.
  double number(int shift = 0) const;
};

/// The words of lower-case text, without its spaces and comments.
class Words {
 public:
  explicit Words(std::string_view text) : rest_(text) { next(); }

  const Word& peek() const { return ahead_; }
  Word next();
  /// Passes the next word if it is `text`.
  bool take(std::string_view text);
  /// The same, but refuses any other.
  void expect(std::string_view text);

 private:
  std::size_t word_length() const;
  void skip_blanks();
  void advance(std::size_t bytes);

  std::string_view rest_;
  std::size_t line_ = 1;
  std::size_t column_ = 1;
  Word ahead_;
};

}  // namespace baht::qasm

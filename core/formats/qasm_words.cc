#include "baht/core/formats/qasm_words.h"

#include <algorithm>
#include <utility>

#include "baht/core/formats/spelling.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht::qasm {

void Word::fail(std::string_view rule) const {
  refuse("line {}, column {}: {} {}", line, column,
         text.empty() ? "the end of the file" : quote(text), rule);
}

double Word::number(int shift) const {
  const std::optional<Decimal> decimal = leading_decimal(text);
  if (!decimal) fail("stands where a number should; give every parameter its value");
  const std::optional<double> value = decimal->value(shift);
  if (!value) fail("must be 0 or between 1e-308 and 1e308 in size");
  return *value;
}

Word Words::next() {
  skip_blanks();
  Word word{rest_.substr(0, word_length()), line_, column_};
  advance(word.text.size());
  return std::exchange(ahead_, word);
}

bool Words::take(std::string_view text) {
  if (ahead_.text != text) return false;
  next();
  return true;
}

void Words::expect(std::string_view text) {
  if (!take(text)) ahead_.fail(fmt::format("stands where '{}' should", text));
}

std::size_t Words::word_length() const {
  if (rest_.empty()) return 0;
  if (rest_[0] == '"' || rest_[0] == '\'') {
    return std::min(rest_.find(rest_[0], 1), rest_.size() - 1) + 1;
  }
  if (rest_.starts_with("->")) return 2;
  if (is_digit(rest_[0]) || rest_[0] == '.') {
    const std::optional<Decimal> number = leading_decimal(rest_);
    return number ? rest_.size() - number->rest.size() : 1;
  }
  const auto in_name = [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '$' || !is_ascii(c);
  };
  return std::max<std::size_t>(std::ranges::find_if_not(rest_, in_name) - rest_.begin(), 1);
}

void Words::skip_blanks() {
  while (!rest_.empty()) {
    if (rest_.starts_with("//")) {
      advance(std::min(rest_.find('\n'), rest_.size()));
    } else if (rest_.starts_with("/*")) {
      const std::size_t end = rest_.find("*/", 2);
      if (end == rest_.npos) Word{"/*", line_, column_}.fail("is never closed");
      advance(end + 2);
    } else if (rest_[0] == ' ' || rest_[0] == '\n') {
      advance(1);
    } else {
      return;
    }
  }
}

void Words::advance(std::size_t bytes) {
  for (const char c : rest_.substr(0, bytes)) {
    line_ += c == '\n' ? 1 : 0;
    column_ = c == '\n' ? 1 : column_ + ((c & 0xC0) == 0x80 ? 0 : 1);
  }
  rest_.remove_prefix(bytes);
}

}  // namespace baht::qasm

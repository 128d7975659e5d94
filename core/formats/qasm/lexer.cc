#include "baht/core/formats/qasm/lexer.h"

#include <algorithm>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"

namespace baht::qasm {
namespace {

bool continues_character(char c) { return (c & 0xC0) == 0x80; }

bool in_name(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '$' || !is_ascii(c); }

}  // namespace

void QasmToken::fail(std::string_view rule) const {
  refuse("line {}, column {}: {} {}", line, column,
         text.empty() ? "the end of the file" : quote(text), rule);
}

double QasmToken::number(int shift) const {
  const std::optional<Decimal> decimal = leading_decimal(text);
  if (!decimal) fail("stands where a number should; give every parameter its value");
  const std::optional<double> value = decimal->value(shift);
  if (!value) fail("must be 0 or between 1e-308 and 1e308 in size");
  return *value;
}

QasmToken QasmLexer::next() {
  poll_stop();
  skip_blanks();
  QasmToken word{.line = line_, .column = column_};
  word.text = read_word();
  return std::exchange(ahead_, std::move(word));
}

bool QasmLexer::take(std::string_view text) {
  if (ahead_.text != text) return false;
  next();
  return true;
}

void QasmLexer::expect(std::string_view text) {
  if (!take(text)) ahead_.fail(fmt::format("stands where '{}' should", text));
}

std::string QasmLexer::skip_line() {
  constexpr std::size_t kKept = 40;
  std::string start;
  while (!rest().empty() && rest()[0] != '\n') {
    const char c = pass();
    const bool spare = c == ' ' && (start.empty() || start.back() == ' ');
    if (!spare && start.size() < kKept) start += c;
  }
  next();
  return start;
}

void QasmLexer::read_piece() {
  constexpr std::size_t kPiece = 1024;
  poll_stop();
  while (piece_.size() - at_ < kLookAhead && !unread_.empty()) {
    std::size_t length = std::min(kPiece, unread_.size());
    while (length < unread_.size() && continues_character(unread_[length])) ++length;
    piece_.erase(0, std::exchange(at_, 0));
    piece_ += lower_case(plain_spelling(unread_.substr(0, length)));
    unread_.remove_prefix(length);
  }
}

bool QasmLexer::digit_at(std::size_t offset) {
  return offset < rest().size() && is_digit(rest()[offset]);
}

char QasmLexer::pass() {
  const char c = rest()[0];
  ++at_;
  line_ += c == '\n' ? 1 : 0;
  column_ = c == '\n' ? 1 : column_ + (continues_character(c) ? 0 : 1);
  return c;
}

void QasmLexer::skip_blanks() {
  while (true) {
    if (rest().starts_with(' ') || rest().starts_with('\n')) {
      pass();
    } else if (rest().starts_with("//")) {
      while (!rest().empty() && rest()[0] != '\n') pass();
    } else if (rest().starts_with("/*")) {
      const QasmToken start{{pass(), pass()}, line_, column_ - 2};
      while (!rest().starts_with("*/")) {
        if (rest().empty()) start.fail("is never closed");
        pass();
      }
      pass();
      pass();
    } else {
      return;
    }
  }
}

void QasmLexer::read_digits(std::string& text) {
  while (digit_at(0)) {
    text += pass();
    if (rest().starts_with('_') && digit_at(1)) pass();
  }
}

std::string QasmLexer::read_number() {
  std::string text;
  read_digits(text);
  if (rest().starts_with('.')) text += pass();
  read_digits(text);
  const bool has_sign = rest().starts_with("e+") || rest().starts_with("e-");
  if (rest().starts_with('e') && digit_at(has_sign ? 2 : 1)) {
    text += pass();
    if (has_sign) text += pass();
    read_digits(text);
  }
  return text;
}

std::string QasmLexer::read_word() {
  if (rest().empty()) return {};
  if (digit_at(rest()[0] == '.' ? 1 : 0)) return read_number();
  if (rest().starts_with("->")) return {pass(), pass()};
  const char first = pass();
  std::string text(1, first);
  if (first == '"' || first == '\'') {
    while (!rest().empty() && (text.size() == 1 || text.back() != first)) text += pass();
  } else if (in_name(first) || (first == '#' && rest().starts_with("pr"))) {
    while (!rest().empty() && in_name(rest()[0])) text += pass();
  }
  return text;
}

}  // namespace baht::qasm

#include "baht/core/formats/tokens.h"

#include <algorithm>

#include "baht/core/formats/spelling.h"
#include "baht/core/formats/units.h"

namespace baht {
namespace {

std::size_t star_length(std::string_view text) {
  constexpr std::string_view kTimes = "×";
  if (text.starts_with('*')) return 1;
  return text.starts_with(kTimes) ? kTimes.size() : 0;
}

/// Double quotes separate too, since a spreadsheet puts them round its cells.
std::size_t separator_length(std::string_view text) {
  if (text.empty()) return 0;
  const char c = text.front();
  return c == ' ' || c == ',' || c == ';' || c == '\n' || c == '\r' || c == '"'
             ? 1
             : space_length(text);
}

std::size_t past_spaces(std::string_view text, std::size_t at) {
  while (const std::size_t length = space_length(text.substr(at))) at += length;
  return at;
}

/// The end of the unbroken run of word characters that starts at `start`.
std::size_t run_end(std::string_view text, std::size_t start) {
  std::size_t end = start;
  for (; end < text.size(); ++end) {
    const char c = text[end];
    if (is_digit(c) || is_letter(c) || c == '.' || c == '-' || c == '@') continue;
    if (c == ' ') break;
    const std::string_view rest = text.substr(end);
    if (c == ',' && end > start && is_digit(text[end - 1]) && rest.size() > 1 &&
        is_digit(rest[1])) {
      continue;
    }
    if (c == '(' || c == ')' || c == '#' || star_length(rest) + separator_length(rest) > 0) break;
  }
  return end;
}

/// Whether a word means nothing unless it follows a number.
bool qualifies_number(std::string_view word) {
  if (word.empty() || is_digit(word.front()) || word.starts_with("tau")) return false;
  const std::string plain = plain_word(word);
  std::string_view name = plain;
  if (name.starts_with('@')) return true;
  name = name.substr(0, name.find_first_of("~@:"));
  if (unit_exponent(name, Quantity::kTime) || unit_exponent(name, Quantity::kFrequency))
    return true;
  if (name.starts_with('-') || name.starts_with('+')) name.remove_prefix(1);
  return name == "x" || name == "y" || name == "z";
}

std::size_t word_end(std::string_view text) {
  std::size_t end = run_end(text, 0);
  while (is_digit(text[end - 1]) || text[end - 1] == '.' || text[end - 1] == '@') {
    std::size_t start = past_spaces(text, end);
    const std::size_t star = star_length(text.substr(start));
    start = past_spaces(text, start + star);
    const std::string_view next = text.substr(start, run_end(text, start) - start);
    const bool joins = star > 0               ? plain_word(next).starts_with("tau")
                       : text[end - 1] == '@' ? !next.empty()
                                              : qualifies_number(next);
    if (!joins) break;
    end = start + next.size();
  }
  return end;
}

}  // namespace

Token Tokens::next() {
  while (const std::size_t skipped = rest_.starts_with('#')
                                         ? std::min(rest_.find_first_of("\r\n"), rest_.size())
                                         : separator_length(rest_)) {
    rest_.remove_prefix(skipped);
  }
  const auto take = [this](TokenKind kind, std::size_t length) {
    const Token token{kind, rest_.substr(0, length)};
    rest_.remove_prefix(length);
    return token;
  };
  if (rest_.empty()) return take(TokenKind::kEnd, 0);
  if (rest_.front() == '(') return take(TokenKind::kOpen, 1);
  if (rest_.front() == ')') return take(TokenKind::kClose, 1);
  if (const std::size_t star = star_length(rest_)) return take(TokenKind::kStar, star);
  return take(TokenKind::kWord, word_end(rest_));
}

bool is_plain_word(std::string_view word) {
  return std::ranges::all_of(word,
                             [](char c) { return is_ascii(c) && c > ' ' && (c < 'A' || c > 'Z'); });
}

std::string plain_word(std::string_view word) {
  if (is_plain_word(word)) return std::string(word);
  constexpr std::string_view kDegree = "°";
  constexpr std::string_view kAfterAngle = "xyz@+-~:";
  const std::string spelled = lower_case(plain_spelling(word));
  std::string plain;
  for (std::size_t at = 0; at < spelled.size(); ++at) {
    const std::string_view rest = std::string_view(spelled).substr(at);
    // Only where an angle can end, so that "9°0x" and "90°tau" stay wrong.
    if (rest.starts_with(kDegree) &&
        (rest == kDegree || kAfterAngle.find(rest[kDegree.size()]) != std::string_view::npos)) {
      at += kDegree.size() - 1;
    } else if (spelled[at] != ' ') {
      plain += spelled[at];
    }
  }
  return plain;
}

Position position_of(std::string_view part, std::string_view source) {
  Position position;
  char previous = 0;
  for (const char c : source.substr(0, part.data() - source.data())) {
    if (c == '\r' || (c == '\n' && previous != '\r')) {
      position = {position.line + 1, 1};
    } else if (c != '\n' && (c & 0xC0) != 0x80) {
      ++position.column;
    }
    previous = c;
  }
  return position;
}

}  // namespace baht

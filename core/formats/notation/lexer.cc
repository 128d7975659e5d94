#include "baht/core/formats/notation/lexer.h"

#include <algorithm>

#include "baht/core/base/angular.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/notation/paper_pulse.h"

namespace baht {
namespace {

std::size_t star_length(std::string_view text) {
  constexpr std::string_view kTimes = "×";
  if (text.starts_with('*') || text.starts_with('^')) return 1;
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
  while (const std::size_t length = space_length(text.substr(at))) {
    poll_stop_at(at);
    at += length;
  }
  return at;
}

bool is_axis(std::string_view plain) {
  if (plain.starts_with('-') || plain.starts_with('+')) plain.remove_prefix(1);
  return plain == "x" || plain == "y" || plain == "z";
}

/// The length of the bracket at `at` if it is part of a pulse, as in "(pi/2)x" and "pi_(-x)", and 0
/// if it opens a group.
std::size_t pulse_bracket_length(std::string_view text, std::size_t at) {
  constexpr std::size_t kLongest = 48;
  const std::string_view ahead = text.substr(at + 1, kLongest);
  const std::size_t close = ahead.find(')');
  if (close == ahead.npos || ahead.starts_with('t')) return 0;
  const std::string_view inside = ahead.substr(0, close);
  const bool subscript = at > 0 && text[at - 1] == '_' && is_axis(plain_word(inside));
  return subscript || (inside.find('(') == inside.npos && is_angle(inside)) ? close + 2 : 0;
}

/// The end of the unbroken run of word characters that starts at `start`.
std::size_t run_end(std::string_view text, std::size_t start) {
  std::size_t end = start;
  for (; end < text.size(); ++end) {
    poll_stop_at(end + 3);
    const char c = text[end];
    if (is_digit(c) || is_letter(c) || c == '.' || c == '-' || c == '@') continue;
    if (c == ' ') break;
    const std::string_view rest = text.substr(end);
    if (c == ',' && end > start && is_digit(text[end - 1]) && rest.size() > 1 &&
        is_digit(rest[1])) {
      continue;
    }
    if (const std::size_t bracket = c == '(' ? pulse_bracket_length(text, end) : 0) {
      poll_stop();
      end += bracket - 1;
      continue;
    }
    if (c == '(' || c == ')' || c == '#' || star_length(rest) + separator_length(rest) > 0) break;
  }
  return end;
}

/// Enough of a word to tell what kind it is, as plain_word gives it.
std::string plain_start(std::string_view word) {
  constexpr std::size_t kEnough = 32;
  return plain_word(word.substr(0, kEnough));
}

/// Whether `next`, which follows `word` after spaces, belongs to it, as the unit does in "250 ns".
bool qualifies(std::string_view word, std::string_view next) {
  if (word.back() == '@') return !next.empty();
  if (next.empty() || is_digit(next.front()) || next.starts_with("tau")) return false;
  const std::string plain = plain_start(next);
  const std::string_view name =
      std::string_view(plain).substr(0, std::min(plain.find_first_of("~@:"), plain.find('-', 1)));
  if (is_digit(word.back()) || word.back() == '.') {
    if (plain.starts_with('@') || unit_exponent(name, Quantity::kTime) ||
        unit_exponent(name, Quantity::kFrequency) || radians_exponent(name) ||
        name.starts_with("mrad/")) {
      return true;
    }
  }
  // An axis is a pulse of its own after "tau/2", but not after "90" or "pi/2".
  return (is_axis(name) || plain.starts_with('@')) && is_angle(word.substr(word.rfind(',') + 1));
}

bool ends_with_pi(std::string_view word) {
  return word.ends_with("π") ||
         (word.size() >= 2 && lower_case(word.substr(word.size() - 2)) == "pi");
}

/// Whether a times sign between the two is part of one word: "2*tau", "3*pi/2_x" or "2pi*25MHz".
bool multiplies(std::string_view word, std::string_view next) {
  if (next.empty()) return false;
  if (ends_with_pi(word))
    return is_digit(next.front()) || next.front() == '.' || dash_length(next) > 0;
  const std::string plain = plain_start(next);
  return (is_digit(word.back()) || word.back() == '.') &&
         (plain.starts_with("tau") || plain.starts_with("pi") || plain.starts_with("π"));
}

std::size_t word_end(std::string_view text) {
  std::size_t end = run_end(text, 0);
  // Nearly all words end in tau, a unit of time or an axis, and then take in no further word.
  const auto is_complete = [](char c) { return c == 'u' || c == 's' || (c >= 'x' && c <= 'z'); };
  while (!is_complete(text[end - 1])) {
    poll_stop();
    std::size_t start = past_spaces(text, end);
    const std::size_t star = star_length(text.substr(start));
    start = past_spaces(text, start + star);
    const std::string_view word = text.substr(0, end);
    const std::string_view next = text.substr(start, run_end(text, start) - start);
    if (!(star > 0 ? multiplies(word, next) : qualifies(word, next))) break;
    end = start + next.size();
  }
  return end;
}

}  // namespace

NotationToken NotationLexer::next() {
  poll_stop();
  while (const std::size_t skipped = rest_.starts_with('#')
                                         ? std::min(rest_.find_first_of("\r\n"), rest_.size())
                                         : separator_length(rest_)) {
    poll_stop();
    rest_.remove_prefix(skipped);
  }
  const auto take = [this](NotationTokenKind kind, std::size_t length) {
    const NotationToken token{kind, rest_.substr(0, length)};
    rest_.remove_prefix(length);
    return token;
  };
  if (rest_.empty()) return take(NotationTokenKind::kEnd, 0);
  if (rest_.front() == '(' && pulse_bracket_length(rest_, 0) == 0)
    return take(NotationTokenKind::kOpen, 1);
  if (rest_.front() == ')') return take(NotationTokenKind::kClose, 1);
  if (const std::size_t star = star_length(rest_)) return take(NotationTokenKind::kStar, star);
  return take(NotationTokenKind::kWord, word_end(rest_));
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
  plain.reserve(spelled.size());
  for (std::size_t at = 0; at < spelled.size(); ++at) {
    poll_stop_at(at);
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

TextPosition position_of(std::string_view part, std::string_view source) {
  TextPosition position;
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

#include "baht/core/formats/notation/name_or_notation.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/formats/notation/catalogue.h"
#include "baht/core/formats/notation/dashes.h"
#include "baht/core/formats/notation/lexer.h"
#include "baht/core/formats/notation/paper_pulse.h"
#include "baht/core/formats/notation/step_word.h"

namespace baht {
namespace {

/// The text from its first token to its last, if that is a few words on one line; otherwise empty.
std::string_view lone_phrase(std::string_view text) {
  constexpr int kMostTokens = 16;
  constexpr std::size_t kLongest = 4096;
  NotationLexer tokens(text);
  const std::string_view first = tokens.next().text;
  std::string_view phrase = first;
  for (int count = 0; count < kMostTokens && phrase.size() <= kLongest; ++count) {
    const NotationToken token = tokens.next();
    if (token.kind == NotationTokenKind::kEnd) {
      return phrase.find_first_of("\r\n") == std::string_view::npos ? phrase : "";
    }
    phrase = {first.data(), token.text.data() + token.text.size()};
  }
  return {};
}

bool starts_like_step(std::string_view phrase) {
  const std::string_view word = NotationLexer(phrase).next().text;
  return read_step(word) || step_before_dash(word) || why_no_paper_pulse(word);
}

bool starts_like_name(std::string_view phrase) {
  return !phrase.empty() && is_letter(phrase.front()) && !plain_word(phrase).starts_with("tau") &&
         !starts_like_step(phrase);
}

bool looks_like_path(std::string_view phrase) {
  if (const std::size_t dot = phrase.rfind('.'); dot != std::string_view::npos) {
    const std::string_view extension = phrase.substr(dot + 1);
    if (extension.size() >= 2 && std::all_of(extension.begin(), extension.end(), is_letter)) {
      return true;
    }
  }
  // Notation has slashes too, but only after tau, pi, rad or an axis.
  const std::size_t slash = phrase.find_first_of("/\\");
  if (slash == std::string_view::npos || starts_like_step(phrase)) return false;
  const std::string before = plain_word(phrase.substr(0, slash));
  return !before.ends_with("tau") && !before.ends_with("pi") && !before.ends_with("π") &&
         !before.ends_with("rad") &&
         trimmed(phrase.substr(0, slash)).find(' ') == std::string_view::npos;
}

/// Refuses a phrase that was meant as a name rather than as notation.
void refuse_if_misnamed(std::string_view phrase) {
  if (!starts_like_name(phrase)) return;
  if (const std::optional<std::string> nearest = nearest_name(phrase)) {
    refuse("unknown sequence {}; did you mean {}?", quote(phrase), *nearest);
  }
  if (phrase.find_first_of(" \t,;") != std::string_view::npos) return;
  std::string names;
  for (const CatalogueEntry& entry : catalogue()) names += fmt::format("{}, ", entry.name);
  refuse("unknown sequence {}; give one of {}or steps such as 'tau 180x tau'", quote(phrase),
         names);
}

}  // namespace

ParsedNotation read_name_or_notation(std::string_view text, TextOrigin origin,
                                     const Limits& limits) {
  const std::string narrow = may_be_full_width(text) ? narrowed(text) : "";
  const std::string_view typed = narrow.empty() ? text : narrow;
  const std::string_view phrase = lone_phrase(typed);
  if (std::optional<Sequence> named = find_sequence(phrase, limits)) return {std::move(*named)};
  try {
    return read_notation(typed, limits);
  } catch (const InvalidInput&) {
    if (origin == TextOrigin::kTyped && looks_like_path(phrase)) {
      refuse(
          "sequence {} looks like a file's name, but no such file was read; check the path, or "
          "from a program send the file's content",
          quote(phrase, 200));
    }
    refuse_if_misnamed(phrase);
    throw;
  }
}

}  // namespace baht

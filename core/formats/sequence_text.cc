#include "baht/core/formats/sequence_text.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "baht/core/formats/catalogue.h"
#include "baht/core/formats/dashes.h"
#include "baht/core/formats/frame_matrix.h"
#include "baht/core/formats/frame_table.h"
#include "baht/core/formats/notation.h"
#include "baht/core/formats/open_controls.h"
#include "baht/core/formats/paper_pulse.h"
#include "baht/core/formats/qasm.h"
#include "baht/core/formats/spelling.h"
#include "baht/core/formats/step_table.h"
#include "baht/core/formats/step_word.h"
#include "baht/core/formats/text.h"
#include "baht/core/formats/tokens.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

/// The text from its first token to its last, if that is a few words on one line; otherwise empty.
std::string_view lone_phrase(std::string_view text) {
  constexpr int kMostTokens = 16;
  constexpr std::size_t kLongest = 4096;
  Tokens tokens(text);
  const std::string_view first = tokens.next().text;
  std::string_view phrase = first;
  for (int count = 0; count < kMostTokens && phrase.size() <= kLongest; ++count) {
    const Token token = tokens.next();
    if (token.kind == TokenKind::kEnd) {
      return phrase.find_first_of("\r\n") == std::string_view::npos ? phrase : "";
    }
    phrase = {first.data(), token.text.data() + token.text.size()};
  }
  return {};
}

bool starts_like_step(std::string_view phrase) {
  const std::string_view word = Tokens(phrase).next().text;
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

enum class Origin { kTyped, kFile };

/// The steps of a table whose header stands behind a #, over rows such as "pi/2 x 20ns" that are
/// notation too. The header knows better: that 20 ns may be the pulse's width.
std::optional<Sequence> table_behind_comment(std::string_view text, const Limits& limits) {
  if (text.find('#') == text.npos) return std::nullopt;
  try {
    return read_step_table(text, limits);
  } catch (const InvalidInput&) {
    return std::nullopt;
  }
}

Sequence read(std::string_view text, Origin origin, const Limits& limits) {
  // Tables look after themselves, since in their notes a full-width comma separates nothing.
  const std::string narrow = may_be_full_width(text) ? narrowed(text) : "";
  const std::string_view typed = narrow.empty() ? text : narrow;
  const std::string_view phrase = lone_phrase(typed);
  if (std::optional<Sequence> named = find_sequence(phrase, limits)) return std::move(*named);
  try {
    Notation notation = read_notation(typed, limits);
    if (origin == Origin::kFile && notation.as_in_papers) {
      if (std::optional<Sequence> steps = table_behind_comment(text, limits))
        return std::move(*steps);
    }
    return std::move(notation.steps);
  } catch (const InvalidInput&) {
    // Notation goes first, because one of its comments may look like a table's header.
    if (origin == Origin::kFile) {
      // Looking for one semicolon is far quicker than looking at every line.
      if (text.find(';') != text.npos && is_qasm(text))
        return read_qasm(text, std::nullopt, limits);
      for (const auto reader : {read_open_controls, read_frame_matrix, read_frame_table,
                                read_step_table, read_headless_frame_matrix}) {
        if (std::optional<Sequence> steps = reader(text, limits)) return std::move(*steps);
      }
      if (typed != text) {
        if (auto steps = read_headless_frame_matrix(typed, limits)) return std::move(*steps);
      }
    }
    if (origin == Origin::kTyped && looks_like_path(phrase)) {
      refuse(
          "sequence {} looks like a file's name, but no such file was read; check the path, or "
          "from a program send the file's content",
          quote(phrase, 200));
    }
    refuse_if_misnamed(phrase);
    throw;
  }
}

}  // namespace

Sequence read_sequence(std::string_view text, const Limits& limits) {
  if (text.find('`') == text.npos) return read(text, Origin::kTyped, limits);
  std::string unfenced(text);
  remove_fence(unfenced);
  return read(unfenced, Origin::kTyped, limits);
}

Sequence read_sequence_file(std::string_view bytes, std::string_view name, const Limits& limits,
                            std::optional<double> dt_s) {
  if (dt_s && !(*dt_s > 0 && std::isfinite(*dt_s)))
    refuse("dt_s is {}, but it must be a time above 0", *dt_s);
  try {
    const std::string text = decode_text(bytes);
    if (dt_s && !is_qasm(text)) refuse("it is not OpenQASM, so leave out --dt (dt_s in the API)");
    Sequence sequence = dt_s ? read_qasm(text, dt_s, limits) : read(text, Origin::kFile, limits);
    validate(sequence, limits);
    return sequence;
  } catch (const InvalidInput& error) {
    if (name.empty()) throw;
    refuse("{}: {}", quote(name, 200), error.what());
  }
}

}  // namespace baht

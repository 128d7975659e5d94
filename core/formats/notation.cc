#include "baht/core/formats/notation.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "baht/core/formats/spelling.h"
#include "baht/core/formats/step_word.h"
#include "baht/core/formats/tokens.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

/// Builds a sequence from tokens. Open groups are kept on the heap, so nesting uses no stack.
class Parser {
 public:
  Parser(std::string_view source, const Limits& limits)
      : source_(source), limits_(limits), tokens_(source), open_(1) {
    // Room for a usual cycle, at about four bytes a word.
    open_.back().steps.reserve(std::min<std::size_t>(source.size() / 4 + 1, 256));
  }

  Sequence parse() {
    for (Token token = tokens_.next(); token.kind != TokenKind::kEnd; token = tokens_.next()) {
      if (token.kind == TokenKind::kWord) {
        add_word(token.text);
      } else if (token.kind == TokenKind::kOpen) {
        open_group(token.text);
      } else if (token.kind == TokenKind::kClose) {
        close_group(token.text);
      } else {
        fail(token.text, "must follow a closing bracket, as in (tau 180x)*8");
      }
    }
    if (open_.size() > 1) fail(open_.back().bracket, "is never closed; add the bracket ')'");
    if (open_.back().steps.empty()) {
      refuse(
          "line 1, column 1: the sequence is empty; give a name such as xy8, or steps such as "
          "'tau 180x tau'");
    }
    return std::move(open_.back().steps);
  }

 private:
  /// A word, and the place of its step in its group.
  struct Known {
    std::string_view word;
    std::size_t place = 0;
  };

  struct OpenGroup {
    std::string_view bracket;
    Sequence steps;
    /// Recent words by their hash. Most sequences repeat a few, which are then read only once.
    std::array<Known, 64> known;
    /// How often its busiest step runs in one pass.
    std::uint64_t runs = 1;
  };

  /// A place in a word where a step may start: the word's start, or just after a comma.
  struct Cut {
    std::size_t offset = 0;
    /// In how many ways the word reads as steps up to here; 2 stands for more than one.
    int readings = 0;
    /// The cut before the last step of such a reading, and its number of steps.
    std::size_t from = 0;
    std::uint64_t steps = 0;
  };

  [[noreturn]] void fail(std::string_view part, std::string_view problem) const {
    const auto [line, column] = position_of(part, source_);
    refuse("line {}, column {}: {} {}", line, column, quote(part), problem);
  }

  [[noreturn]] void fail_on_step(std::string_view word) const {
    Tokens later(source_);
    const std::string_view first = later.next().text;
    const std::size_t line_end = source_.find_first_of("\r\n", first.data() - source_.data());
    const bool may_be_title = line_end != std::string_view::npos &&
                              word.data() < source_.data() + line_end &&
                              (word.data() == first.data() || is_letter(word.front())) &&
                              Tokens(source_.substr(line_end)).next().kind != TokenKind::kEnd;
    fail(word, fmt::format("{}{}", why_no_step(word),
                           may_be_title ? ". If this line is a title, start it with #" : ""));
  }

  void require_room(std::uint64_t steps, std::string_view where) const {
    if (steps_ + steps <= limits_.steps) return;
    fail(where, fmt::format("is past the limit of {} steps; fold what repeats into (...)*N",
                            limits_.steps));
  }

  Step checked_step(std::string_view word) const {
    std::optional<Step> step = read_step(word);
    if (!step) fail_on_step(word);
    try {
      validate_step(*step, limits_);
    } catch (const InvalidInput& error) {
      fail(word, fmt::format("is out of range: {}", error.what()));
    }
    return std::move(*step);
  }

  void add_step(std::string_view word) {
    OpenGroup& group = open_.back();
    Known& known = group.known[std::hash<std::string_view>()(word) % group.known.size()];
    if (known.word == word) {
      group.steps.push_back(group.steps[known.place]);
    } else {
      known = {word, group.steps.size()};
      group.steps.push_back(checked_step(word));
    }
    require_room(1, word);
    ++steps_;
  }

  void add_word(std::string_view word) {
    if (word.find(',') == std::string_view::npos) return add_step(word);
    for (const std::string_view part : split_at_commas(word)) add_step(part);
  }

  /// The steps of the one reading of `word` in which each comma either separates or is a decimal
  /// point. Readings are counted from the left, so the work is linear in the number of commas.
  std::vector<std::string_view> split_at_commas(std::string_view word) const {
    std::vector<Cut> cuts = {{.readings = 1}};
    const auto between = [&](std::size_t from, std::size_t to) {
      return word.substr(cuts[from].offset, cuts[to].offset - 1 - cuts[from].offset);
    };
    std::size_t reached = 0;
    while (cuts.back().offset <= word.size() && cuts.size() - reached <= kMostCommasInStep + 1) {
      cuts.push_back({.offset = std::min(word.find(',', cuts.back().offset), word.size()) + 1});
      const std::size_t to = cuts.size() - 1;
      for (std::size_t from = to - std::min(to, kMostCommasInStep + 1); from < to; ++from) {
        if (cuts[from].readings == 0 || !read_step(between(from, to))) continue;
        cuts[to] = {cuts[to].offset, std::min(2, cuts[to].readings + cuts[from].readings), from,
                    cuts[from].steps + 1};
        require_room(cuts[to].steps, between(from, to));
        reached = to;
      }
    }
    if (cuts[reached].offset <= word.size()) fail_on_step(between(reached, cuts.size() - 1));
    if (cuts[reached].readings > 1) {
      fail(word,
           "is ambiguous, since a comma may separate steps or mark decimals; write decimals "
           "with a point, and put a space after each comma between steps");
    }
    std::vector<std::string_view> parts;
    for (std::size_t to = reached; to > 0; to = cuts[to].from) {
      parts.push_back(between(cuts[to].from, to));
    }
    std::reverse(parts.begin(), parts.end());
    return parts;
  }

  void open_group(std::string_view bracket) {
    if (open_.size() > limits_.nesting) {
      fail(bracket, fmt::format("is past the limit of {} nested groups; write a level out",
                                limits_.nesting));
    }
    require_room(1, bracket);
    ++steps_;
    open_.push_back({.bracket = bracket});
  }

  void close_group(std::string_view bracket) {
    if (open_.size() == 1) fail(bracket, "closes nothing; remove it, or add the bracket '('");
    OpenGroup group = std::move(open_.back());
    open_.pop_back();
    if (group.steps.empty()) fail(group.bracket, "opens an empty group; put a step in it");
    const std::uint64_t count = take_count(limits_.repeats / group.runs);
    open_.back().runs = std::max(open_.back().runs, group.runs * count);
    open_.back().steps.emplace_back(Group{std::move(group.steps), count});
  }

  /// The count after a closing bracket: "*8", "×8" or "x8", and 1 if there is none.
  std::uint64_t take_count(std::uint64_t most) {
    Tokens ahead = tokens_;
    const Token sign = ahead.next();
    const bool letter = (sign.text.starts_with('x') || sign.text.starts_with('X')) &&
                        (sign.text.size() == 1 || is_digit(sign.text[1]));
    if (sign.kind != TokenKind::kStar && !letter) return 1;
    tokens_ = ahead;
    if (letter) tokens_.put_back(sign.text.size() - 1);

    const Token token = tokens_.next();
    if (token.kind != TokenKind::kWord) fail(sign.text, "needs a count, as in (tau 180x)*8");
    // A count has no decimals, so a comma ends it.
    const std::string_view word = token.text.substr(0, token.text.find(','));
    const std::string_view after = token.text.substr(word.size());
    if (after.size() > 2 && after[1] == '0' && is_digit(after[2])) {
      fail(token.text, "is not a count; write it with no thousands separator");
    }
    tokens_.put_back(after.size());

    const std::optional<std::uint64_t> count = read_count(word);
    if (!count) fail(word, "is not a count; write a whole number of at least 1, such as 8 or 1e6");
    if (letter && *count % 45 == 0 && *count <= 360) {
      fail(sign.text,
           fmt::format("is ambiguous; write *{0} for a count, or {0}x for a pulse", *count));
    }
    if (*count > most) {
      fail(word, fmt::format("makes a step run more than the limit of {} times; lower the count",
                             limits_.repeats));
    }
    return *count;
  }

  std::string_view source_;
  Limits limits_;
  Tokens tokens_;
  /// The whole sequence, then each group that is not yet closed.
  std::vector<OpenGroup> open_;
  std::uint64_t steps_ = 0;
};

std::string to_word(const Frame&) { refuse("frames that are given directly have no notation"); }

std::string to_word(const Unitary&) { refuse("a unitary matrix has no notation"); }

std::string to_word(const Group& group) {
  return fmt::format("({})*{}", to_notation(group.steps), group.count);
}

}  // namespace

Sequence parse_notation(std::string_view text, const Limits& limits) {
  return Parser(text, limits).parse();
}

std::string to_notation(const Sequence& sequence) {
  std::string text;
  for (const Step& step : sequence) {
    if (!text.empty()) text += ' ';
    text += std::visit([](const auto& kind) { return to_word(kind); }, step);
  }
  return text;
}

}  // namespace baht

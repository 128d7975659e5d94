#include "baht/core/formats/notation/notation.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/notation/dashes.h"
#include "baht/core/formats/notation/lexer.h"
#include "baht/core/formats/notation/paper_pulse.h"
#include "baht/core/formats/notation/step_word.h"

namespace baht {
namespace {

/// Builds a sequence from tokens. Open groups are kept on the heap, so nesting uses no stack.
class NotationParser {
 public:
  NotationParser(std::string_view source, const Limits& limits)
      : source_(source), limits_(limits), tokens_(source), open_(1) {
    // Room for a usual cycle, at about four bytes a word.
    open_.back().steps.reserve(std::min<std::size_t>(source.size() / 4 + 1, 256));
  }

  ParsedNotation parse() {
    for (NotationToken token = tokens_.next(); token.kind != NotationTokenKind::kEnd;
         token = tokens_.next()) {
      if (token.kind == NotationTokenKind::kWord) {
        add_word(token.text);
      } else if (token.kind == NotationTokenKind::kOpen) {
        open_group(token.text);
      } else if (token.kind == NotationTokenKind::kClose) {
        close_group(token.text);
      } else {
        fail(token.text, "must follow a closing bracket, as in (tau 180x)*8");
      }
      if (steps_ >= kManySteps && !std::exchange(counted_, true)) require_room_for_rest();
    }
    if (open_.size() > 1) fail(open_.back().bracket, "is never closed; add the bracket ')'");
    if (open_.back().steps.empty()) {
      refuse(
          "line 1, column 1: the sequence is empty; give a name such as xy8, or steps such as "
          "'tau 180x tau'");
    }
    check(open_.back().dashes.finish());
    return {std::move(open_.back().steps), as_in_papers_};
  }

 private:
  static constexpr std::uint64_t kManySteps = 1 << 15;

  /// A word, and the place of its step in its group.
  struct CachedWord {
    std::string_view word;
    std::size_t place = 0;
  };

  struct OpenGroup {
    std::string_view bracket;
    Sequence steps;
    /// Recent words by their hash. Most sequences repeat a few, which are then read only once.
    std::array<CachedWord, 64> known;
    /// How often its most repeated step runs in one pass.
    std::uint64_t runs = 1;
    DashTracker dashes;
  };

  /// A place in a word where a step may start: the word's start, or just after a comma.
  struct CommaSplit {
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

  void check(const std::optional<DashTracker::MisplacedDash>& problem) const {
    if (problem) fail(problem->where, problem->rule);
  }

  [[noreturn]] void fail_on_step(std::string_view word) const {
    NotationLexer later(source_);
    const std::string_view first = later.next().text;
    const std::size_t line_end = source_.find_first_of("\r\n", first.data() - source_.data());
    const bool may_be_title =
        line_end != std::string_view::npos && word.data() < source_.data() + line_end &&
        (word.data() == first.data() || is_letter(word.front())) &&
        NotationLexer(source_.substr(line_end)).next().kind != NotationTokenKind::kEnd;
    fail(word, fmt::format("{}{}", why_no_step(word),
                           may_be_title ? ". If this line is a title, start it with #" : ""));
  }

  void require_room(std::uint64_t steps, std::string_view where) const {
    if (steps_ + steps <= limits_.steps) return;
    fail(where, fmt::format("is past the limit of {} steps; fold what repeats into (...)*N",
                            limits_.steps));
  }

  /// Refuses a text with too many words before memory is spent on their steps.
  void require_room_for_rest() const {
    if (source_.size() <= limits_.steps) return;
    NotationLexer ahead = tokens_;
    std::uint64_t least = 0;
    // The two tokens after a closing bracket may be its count.
    int spared = 0;
    for (NotationToken token = ahead.next(); token.kind != NotationTokenKind::kEnd;
         token = ahead.next()) {
      const bool is_step =
          token.kind == NotationTokenKind::kOpen ||
          (token.kind == NotationTokenKind::kWord && spared == 0 && !is_dash(token.text));
      spared = token.kind == NotationTokenKind::kClose ? 2 : std::max(spared - 1, 0);
      if (is_step) require_room(++least, token.text);
    }
  }

  Step checked_step(std::string_view word) {
    std::optional<Step> step = read_own_step(word);
    as_in_papers_ |= !step || word.find("°") != word.npos;
    if (!step) step = read_paper_pulse(word);
    if (!step) fail_on_step(word);
    try {
      validate_step(*step, limits_);
    } catch (const InvalidInput& error) {
      fail(word, fmt::format("is out of range: {}", error.what()));
    }
    return std::move(*step);
  }

  CachedWord& known_as(std::string_view word) {
    OpenGroup& group = open_.back();
    return group.known[std::hash<std::string_view>()(word) % group.known.size()];
  }

  void add_step(std::string_view word, CachedWord& known) {
    poll_stop();
    OpenGroup& group = open_.back();
    if (known.word == word) {
      group.steps.push_back(group.steps[known.place]);
    } else {
      known = {word, group.steps.size()};
      group.steps.push_back(checked_step(word));
    }
    require_room(1, word);
    ++steps_;
    check(group.dashes.add_step(word, group.steps));
  }

  /// One dash, or the two that stand for an en dash in LaTeX.
  static bool is_dash(std::string_view word) {
    return dash_length(word) == word.size() || word == "--";
  }

  /// Removes the dash that `word` starts with, and returns the rest.
  std::string_view add_dash(std::string_view word) {
    const std::size_t length = word == "--" ? 2 : dash_length(word);
    OpenGroup& group = open_.back();
    check(group.dashes.add_dash(word.substr(0, length), length < word.size(), group.steps));
    has_dashes_ = as_in_papers_ = true;
    return word.substr(length);
  }

  /// Whether a word starts with a dash that is not its sign. Straight after a group, as in
  /// "(tau)-90x", it is one unless dashes stand between other steps.
  bool starts_with_gap(std::string_view word) const {
    if (dash_length(word) == 0) return false;
    if (is_dash(word)) return true;
    return word.data() == group_end_ &&
           (has_dashes_ || (word.find(',') == word.npos && !read_step(word)));
  }

  void add_word(std::string_view word) {
    if (starts_with_gap(word)) word = add_dash(word);
    if (word.empty()) return;
    if (CachedWord& known = known_as(word); known.word == word) return add_step(word, known);
    std::optional<std::size_t> end = step_before_dash(word);
    // "tau-0ns" is one step.
    if (end && word.size() < 100 && read_step(word)) end.reset();
    for (; end; end = step_before_dash(word)) {
      add_between_commas(word.substr(0, *end));
      word = add_dash(word.substr(*end));
    }
    if (!word.empty()) add_between_commas(word);
  }

  void add_between_commas(std::string_view word) {
    if (word.find(',') == std::string_view::npos) return add_step(word, known_as(word));
    for (const std::string_view part : split_at_commas(word)) add_step(part, known_as(part));
  }

  /// The steps of the one reading of `word` in which each comma either separates or is a decimal
  /// point. Readings are counted from the left, so the work is linear in the number of commas.
  std::vector<std::string_view> split_at_commas(std::string_view word) const {
    std::vector<CommaSplit> cuts = {{.readings = 1}};
    const auto between = [&](std::size_t from, std::size_t to) {
      return word.substr(cuts[from].offset, cuts[to].offset - 1 - cuts[from].offset);
    };
    std::size_t reached = 0;
    while (cuts.back().offset <= word.size() && cuts.size() - reached <= kMostCommasInStep + 1) {
      poll_stop();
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
    check(group.dashes.finish());
    group_end_ = bracket.data() + bracket.size();
    const std::uint64_t count = take_count(limits_.repeats / group.runs);
    open_.back().runs = std::max(open_.back().runs, group.runs * count);
    open_.back().steps.emplace_back(Group{std::move(group.steps), count});
    check(open_.back().dashes.add_step(group.bracket, open_.back().steps));
  }

  /// The start of `token` that stands for a count. A count has no decimals, so a comma ends it.
  static std::string_view count_in(std::string_view token) {
    std::size_t end = 0;
    for (; end < token.size() && token[end] != ',' && space_length(token.substr(end)) == 0; ++end) {
      poll_stop_at(end);
      if (end > 0 && is_digit(token[end - 1]) && dash_length(token.substr(end)) > 0) break;
    }
    return token.substr(0, end);
  }

  /// Whether the token `sign` after a closing bracket is the x of "x8", rather than a pulse.
  bool is_times_letter(std::string_view sign, NotationLexer ahead) const {
    if (!sign.starts_with('x') && !sign.starts_with('X')) return false;
    if (sign.size() > 1) return is_digit(sign[1]);
    if (sign.data() == group_end_) return true;
    const std::string_view next = ahead.next().text;
    const std::string_view word = count_in(next);
    if (!read_count(word)) return false;
    const std::string_view first = next.substr(0, next.find(','));
    if (space_length(first.substr(word.size())) == 0) return true;
    const std::optional<Step> step = read_step(first);
    if (step && !std::holds_alternative<Delay>(*step) && !std::holds_alternative<Segment>(*step)) {
      fail(sign, "is ambiguous; write * before a count, or 180x for a pulse");
    }
    return !step;
  }

  /// The count after a closing bracket: "*8", "×8", "^8" or "x8", and 1 if there is none.
  std::uint64_t take_count(std::uint64_t most) {
    NotationLexer ahead = tokens_;
    const NotationToken sign = ahead.next();
    const bool letter = is_times_letter(sign.text, ahead);
    if (sign.kind != NotationTokenKind::kStar && !letter) return 1;
    tokens_ = ahead;
    if (letter) tokens_.put_back(sign.text.size() - 1);

    const NotationToken token = tokens_.next();
    if (token.kind != NotationTokenKind::kWord)
      fail(sign.text, "needs a count, as in (tau 180x)*8");
    const std::string_view word = count_in(token.text);
    const std::string_view after = token.text.substr(word.size());
    if (after.starts_with(',') && after.size() > 2 && after[1] == '0' && is_digit(after[2])) {
      fail(token.text, "is not a count; write it with no thousands separator");
    }
    tokens_.put_back(after.size());
    group_end_ = after.data();
    has_dashes_ |= dash_length(after) > 0;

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
  NotationLexer tokens_;
  /// The whole sequence, then each group that is not yet closed.
  std::vector<OpenGroup> open_;
  std::uint64_t steps_ = 0;
  bool counted_ = false;
  bool as_in_papers_ = false;
  bool has_dashes_ = false;
  /// Just after the last group, with its count.
  const char* group_end_ = nullptr;
};

std::string to_word(const Frame&) { refuse("frames that are given directly have no notation"); }

std::string to_word(const Unitary&) { refuse("a unitary matrix has no notation"); }

std::string to_word(const Group& group) {
  return fmt::format("({})*{}", to_notation(group.steps), group.count);
}

}  // namespace

Sequence parse_notation(std::string_view text, const Limits& limits) {
  return read_notation(text, limits).steps;
}

ParsedNotation read_notation(std::string_view text, const Limits& limits) {
  return NotationParser(text, limits).parse();
}

std::string to_notation(const Sequence& sequence) {
  std::string text;
  for (const Step& step : sequence) {
    if (!text.empty()) text += ' ';
    text += std::visit([](const auto& kind) { return to_word(kind); }, step);
  }
  return text;
}

std::vector<std::string> to_notation_lines(const Sequence& sequence) {
  constexpr std::size_t kWidth = 80;
  const std::string text = to_notation(sequence);
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start + kWidth), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return lines;
}

}  // namespace baht

// Splits notation into words, brackets and stars. It knows nothing of how they combine.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace baht {

enum class NotationTokenKind { kWord, kOpen, kClose, kStar, kEnd };

struct NotationToken {
  NotationTokenKind kind = NotationTokenKind::kEnd;
  /// As written; it points into the source. A word keeps a number with what qualifies it ("250 ns",
  /// "2 * tau") and the brackets round an angle ("(pi/2)x"). It also keeps its dashes, and any
  /// comma between digits, since only the grammar can tell what those are.
  std::string_view text;
};

/// The tokens of a UTF-8 text, without its separators and comments. A copy serves to look ahead.
class NotationLexer {
 public:
  explicit NotationLexer(std::string_view source) : rest_(source) {}

  NotationToken next();

  /// Puts back the last `bytes` of the token just read.
  void put_back(std::size_t bytes) { rest_ = {rest_.data() - bytes, rest_.size() + bytes}; }

 private:
  std::string_view rest_;
};

/// A word in lower-case ASCII, with no spaces or degree signs: "0.25 µS" gives "0.25us".
std::string plain_word(std::string_view word);

/// Whether plain_word would leave `word` as it is, as it does nearly all.
bool is_plain_word(std::string_view word);

/// Counted from 1; a column is a character, not a byte.
struct TextPosition {
  std::size_t line = 1;
  std::size_t column = 1;
};

/// Where `part`, which points into `source`, starts.
TextPosition position_of(std::string_view part, std::string_view source);

}  // namespace baht

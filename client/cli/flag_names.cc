#include "baht/cli/flag_names.h"

#include <algorithm>

#include "baht/cli/flags.h"
#include "baht/core/formats/spelling.h"

namespace baht::cli {
namespace {

bool in_word(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

/// The length of the word, or of the path such as "selection.top", that `text` starts with.
std::size_t word_length(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size() &&
         (in_word(text[end]) ||
          (text[end] == '.' && end > 0 && end + 1 < text.size() && in_word(text[end + 1])))) {
    ++end;
  }
  return end;
}

/// The flag for a field. A plain word such as "order" is taken for one only as a message's subject.
const Flag* flag_for(std::string_view word, bool is_subject) {
  if (!is_subject && word.find_first_of("_.") == word.npos) return nullptr;
  for (const Flag& flag : flags()) {
    // The path of a part of a system says more than the flag would.
    if (flag.kind == FlagKind::kLocal || flag.kind == FlagKind::kSystem) continue;
    for (const std::string_view name : {flag.path, flag.field()}) {
      if (word == name || (word.starts_with(name) && word[name.size()] == '.')) return &flag;
    }
  }
  return nullptr;
}

}  // namespace

std::string with_flag_names(std::string_view message) {
  // A refusal that starts with a file's name is about the keys or columns in that file.
  if (message.starts_with('\'') && message.find("': ") == message.find('\'', 1)) {
    return std::string(message);
  }
  std::string result;
  while (!message.empty()) {
    std::size_t length = std::max<std::size_t>(word_length(message), 1);
    // An apostrophe follows a letter, and an opening quote does not.
    if (message.front() == '\'' && (result.empty() || !in_word(result.back()))) {
      length = std::min(message.find('\'', 1), message.size() - 1) + 1;
    }
    const std::string_view piece = message.substr(0, length);
    message.remove_prefix(length);
    // Toggling frames are the subject of other messages than those about --frames.
    const bool is_subject = result.empty() && (piece != "frames" || message.starts_with(" is "));
    const Flag* flag = result.ends_with("].") ? nullptr : flag_for(piece, is_subject);
    result += flag != nullptr ? flag->name : piece;
    if (flag != nullptr && flag->kind == FlagKind::kNames) return result.append(message);
  }
  return result;
}

}  // namespace baht::cli

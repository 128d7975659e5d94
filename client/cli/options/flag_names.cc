#include "baht/cli/options/flag_names.h"

#include <algorithm>
#include <cctype>

#include "baht/cli/options/flags.h"
#include "baht/core/base/spelling.h"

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

const Flag* flag_for(std::string_view word) {
  for (const Flag& flag : all_request_flags()) {
    // The path of a part of a system says more than the flag would.
    if (flag.kind == FlagKind::kFile) continue;
    for (const std::string_view name : {std::string_view(flag.path), flag.field()}) {
      if (word == name || (word.starts_with(name) && word[name.size()] == '.')) return &flag;
    }
  }
  return nullptr;
}

/// Whether a word such as "order", between these texts, is a field's name and not plain English.
bool stands_as_name(std::string_view word, std::string_view before, std::string_view after) {
  if (word.find_first_of("_.") != word.npos) return true;
  // Toggling frames are the subject of other messages than those about --frames.
  if (before.empty()) return word != "frames" || after.starts_with(" is ");
  if (!after.empty() && after.front() != ',' && after.front() != ';') return false;
  // The rest end a clause: "only applies with spectrum", or "--tau and repeats".
  if (before.ends_with(" with ") || before.ends_with(", or ")) return true;
  for (const std::string_view link : {", ", " or ", " and "}) {
    if (!before.ends_with(link)) continue;
    before.remove_suffix(link.size());
    return before.substr(before.rfind(' ') + 1).starts_with("--");
  }
  return false;
}

/// The flag, and for "noise.lorentzian.rms_hz" the part as the flag's syntax has it: "RMS in".
std::string as_typed(const Flag& flag, std::string_view word) {
  if (flag.kind != FlagKind::kTextOrFile || std::ranges::count(word, '.') < 2) {
    return flag.name;
  }
  word.remove_prefix(word.rfind('.') + 1);
  std::string part(word.substr(0, word.find('_')));
  for (char& c : part) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return part.append(" in ").append(flag.name);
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
    const bool named = !result.ends_with("].") && stands_as_name(piece, result, message);
    const Flag* flag = named ? flag_for(piece) : nullptr;
    result += flag != nullptr ? as_typed(*flag, piece) : std::string(piece);
    // The rest of such a message lists columns, whose names are no flags.
    if (flag != nullptr && flag->name == "--columns") return result.append(message);
  }
  return result;
}

}  // namespace baht::cli

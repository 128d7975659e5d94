// The one place where a file's bytes become text.
#pragma once

#include <string>
#include <string_view>

namespace baht {

/// A file's text as UTF-8, with "\n" for line ends, plain spaces for non-breaking ones, and no
/// byte-order mark, closing Ctrl-Z or Markdown fence.
///
/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and otherwise Windows-1252.
/// Refuses a file that is not text, or that belies its mark. The caller adds the file's name.
std::string decode_text(std::string_view bytes);

/// Removes the backticks of one Markdown code block or span, and the name of its language. Lines
/// keep their numbers. Text round a block stays, so that no step is dropped unseen.
void remove_fence(std::string& text);

}  // namespace baht

// Results go to standard output, and messages to standard error.
#pragma once

#include <string_view>

namespace baht::cli {

/// Writes all of `bytes`. Returns false if the reader has gone, as `head` does, which it can tell
/// even if there are no bytes. Throws std::system_error for any other failure.
bool write_result(std::string_view bytes);

/// Writes "baht: MESSAGE" as a line.
void write_message(std::string_view message);

/// Writes a server's note as a message.
void write_note(std::string_view note);

}  // namespace baht::cli

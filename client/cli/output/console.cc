#include "baht/cli/output/console.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

namespace baht::cli {

bool write_result(std::string_view bytes) {
  pollfd output{STDOUT_FILENO, POLLOUT, 0};
  if (bytes.empty()) return poll(&output, 1, 0) <= 0 || (output.revents & POLLERR) == 0;
  while (!bytes.empty()) {
    const ssize_t written = write(STDOUT_FILENO, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EPIPE) {
      return false;
    } else if (errno == EAGAIN) {
      poll(&output, 1, -1);  // Whoever shares the pipe made it non-blocking.
    } else if (errno != EINTR) {
      throw std::system_error(errno, std::generic_category(), "cannot write the result");
    }
  }
  return true;
}

void write_message(std::string_view message) {
  const std::string line = "baht: " + std::string(message) + "\n";
  std::fwrite(line.data(), 1, line.size(), stderr);
}

void write_note(std::string_view note) {
  write_message((note.starts_with("warning: ") ? "" : "note: ") + std::string(note));
}

}  // namespace baht::cli

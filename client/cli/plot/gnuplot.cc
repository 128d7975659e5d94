#include "baht/cli/plot/gnuplot.h"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <sstream>
#include <system_error>

#include "baht/core/base/error.h"

namespace baht::cli::plot {
namespace {

[[noreturn]] void fail(int error_number) {
  throw std::system_error(error_number, std::generic_category(), "cannot run gnuplot");
}

/// Unlike a pipe it never fills, so neither process waits for the other.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes = "")
      : file_(fdopen(memfd_create("baht", MFD_CLOEXEC), "w+")) {
    if (!file_ || std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size() ||
        std::fflush(file_.get()) != 0 || lseek(descriptor(), 0, SEEK_SET) != 0) {
      fail(errno);
    }
  }

  int descriptor() const { return fileno(file_.get()); }

  std::string content() const {
    std::string bytes(static_cast<std::size_t>(lseek(descriptor(), 0, SEEK_END)), '\0');
    if (pread(descriptor(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) fail(errno);
    return bytes;
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Close> file_;
};

std::string find_gnuplot() {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::string program = folder + "/gnuplot";
    std::error_code error;
    if (std::filesystem::is_regular_file(program, error) && access(program.c_str(), X_OK) == 0) {
      return program;
    }
  }
  throw std::runtime_error(
      "plots need gnuplot, which is not on PATH; on Debian or Ubuntu, install gnuplot-nox");
}

}  // namespace

void require_gnuplot() { find_gnuplot(); }

std::string run_gnuplot(std::string_view script) {
  // With -d it reads no start-up file.
  std::array<std::string, 2> words = {find_gnuplot(), "-d"};
  const std::array<char*, 3> argv = {words[0].data(), words[1].data(), nullptr};
  const MemoryFile input(script);
  const MemoryFile output;
  const MemoryFile messages;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, messages.descriptor(), STDERR_FILENO);
  pid_t pid = 0;
  const int error = posix_spawn(&pid, argv[0], &files, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) fail(error);

  int status = 0;
  while (waitpid(pid, &status, 0) < 0) {
    if (errno != EINTR) fail(errno);
  }
  std::string image = output.content();
  if (status != 0 || image.empty()) {
    // It echoes the whole command first, and gives the reason last.
    std::string reason = messages.content();
    reason.erase(reason.find_last_not_of(" \n") + 1);
    throw std::runtime_error("gnuplot could not draw the plot: " +
                             quote(reason.substr(reason.rfind('\n') + 1), 300));
  }
  return image;
}

}  // namespace baht::cli::plot

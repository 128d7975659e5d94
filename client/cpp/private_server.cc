#include "baht/client/private_server.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <vector>

#include "baht/client/error.h"

namespace baht::client {
namespace {

constexpr const char* kProgram = "baht-server";
constexpr const char* kFolderPattern = "/baht-XXXXXX";
constexpr const char* kSocketName = "/socket";
constexpr int kStartTimeoutMs = 30'000;

[[noreturn]] void fail(const std::string& reason, int error_number = 0) {
  throw Error(StatusCode::kUnavailable,
              "cannot start a private server: " + reason +
                  (error_number != 0 ? ": " + std::generic_category().message(error_number) : ""));
}

/// Whether a socket path fits the kernel's limit, and means the same when gRPC reads it as a URI.
bool is_usable(const std::string& path) {
  return path.starts_with('/') && !path.starts_with("//") &&
         path.size() < sizeof(sockaddr_un::sun_path) &&
         std::ranges::all_of(path, [](unsigned char c) {
           return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-';
         });
}

/// A new folder of mode 0700, in $TMPDIR if that can hold a socket.
std::string make_folder() {
  for (const char* parent : std::array<const char*, 2>{std::getenv("TMPDIR"), "/tmp"}) {
    if (parent == nullptr || *parent == '\0') continue;
    std::string folder = std::string(parent) + kFolderPattern;
    if (is_usable(folder + kSocketName) && mkdtemp(folder.data()) != nullptr) return folder;
  }
  fail("no folder for its socket can be made in $TMPDIR or /tmp", errno);
}

std::string find_program() {
  std::error_code error;
  const auto beside =
      std::filesystem::read_symlink("/proc/self/exe", error).parent_path() / kProgram;
  return !error && access(beside.c_str(), X_OK) == 0 ? beside.string() : kProgram;
}

/// Runs `words` with these as its standard input and output. Returns 0 or an error number.
int spawn(pid_t& pid, std::vector<std::string>& words, int input, int output) {
  std::vector<char*> argv(words.size() + 1, nullptr);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 34
  // The server must not hold open the caller's files, sockets or instruments.
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
#endif

  // In a process group of its own the server is spared the terminal's Ctrl-C, which the caller may
  // handle and survive.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

  const int result = posix_spawnp(&pid, argv[0], &files, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return result;
}

/// Blocks until the server has printed the line that says it is ready.
void await_listening(int from_server, const std::string& program) {
  std::string line;
  while (line.find('\n') == line.npos && line.size() < 1024) {
    pollfd readable{from_server, POLLIN, 0};
    const int ready = poll(&readable, 1, kStartTimeoutMs);
    if (ready == 0) fail(program + " did not start listening in time");
    std::array<char, 256> bytes{};
    const ssize_t count = ready < 0 ? -1 : read(from_server, bytes.data(), bytes.size());
    if (count == 0) fail(program + " ended before it was ready");
    if (count > 0) line.append(bytes.data(), static_cast<std::size_t>(count));
    if (count < 0 && errno != EINTR) fail("reading from " + program, errno);
  }
  if (!line.starts_with("listening on ")) fail(program + " did not say that it is listening");
}

}  // namespace

PrivateServer::PrivateServer(unsigned threads) : folder_(make_folder()) {
  try {
    start(threads);
  } catch (...) {
    stop();
    throw;
  }
}

std::string PrivateServer::socket_path() const { return folder_ + kSocketName; }

void PrivateServer::start(unsigned threads) {
  const std::string program = find_program();
  std::vector<std::string> words = {program, "--listen", address(), "--private"};
  if (threads != 0) words.insert(words.end(), {"--threads", std::to_string(threads)});

  std::array<int, 2> input{-1, -1};
  std::array<int, 2> output{-1, -1};
  const bool piped = pipe2(input.data(), O_CLOEXEC) == 0 && pipe2(output.data(), O_CLOEXEC) == 0;
  const int error = piped ? spawn(pid_, words, input[0], output[1]) : errno;
  to_server_ = input[1];
  from_server_ = output[0];
  close(input[0]);
  close(output[1]);
  if (error == ENOENT) {
    fail(program + " is neither beside this program nor on PATH; install it, or set BAHT_SERVER " +
         "to the address of a running server");
  }
  if (error != 0) fail(program, error);
  await_listening(from_server_, program);
}

void PrivateServer::stop() noexcept {
  // Closing the pipe would not be enough if a fork of this process held a copy of it. The server
  // stores nothing, so nothing is lost by killing it.
  if (pid_ > 0 && waitpid(pid_, nullptr, WNOHANG) == 0) {
    kill(pid_, SIGKILL);
    while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  close(to_server_);
  close(from_server_);
  unlink(socket_path().c_str());
  rmdir(folder_.c_str());
}

}  // namespace baht::client

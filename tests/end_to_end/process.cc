#include "tests/end_to_end/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>
#include <thread>

namespace baht::test {

std::string baht_program() {
  const char* named = std::getenv("BAHT_PROGRAM");
  const std::string program = named != nullptr && *named != '\0' ? named : BAHT_BUILT_PROGRAM;
  // Programs start in another folder. A bare name is looked up on PATH.
  return program.find('/') == program.npos ? program : std::filesystem::absolute(program).string();
}

Folder::Folder() {
  // Not $TMPDIR, which may be too long a path for a socket.
  std::string name = "/tmp/baht-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), name);
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void Folder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
}

Process::Process(const Launch& launch) {
  streams_.write("in", launch.input);
  for (const auto& [name, bytes] : launch.files) working_.write(name, bytes);

  std::vector<std::string> words = {"env"};
  for (const auto& [name, value] : launch.environment) words.push_back(name + "=" + value);
  words.insert(words.end(), launch.words.begin(), launch.words.end());
  std::vector<char*> argv(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  const auto open_as = [&](int descriptor, const char* name, int flags) {
    posix_spawn_file_actions_addopen(&files, descriptor, (streams_.path() / name).c_str(), flags,
                                     0600);
  };
  open_as(STDIN_FILENO, "in", O_RDONLY);
  open_as(STDOUT_FILENO, "out", O_WRONLY | O_CREAT);
  open_as(STDERR_FILENO, "err", O_WRONLY | O_CREAT);
  posix_spawn_file_actions_addchdir_np(&files, working_.path().c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const int error = posix_spawnp(&pid_, argv[0], &files, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw std::system_error(error, std::generic_category(), launch.words.front());
}

Process::~Process() {
  if (pid_ == 0) return;
  kill(-pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

std::string Process::out() const { return read_file(streams_.path() / "out"); }

std::string Process::err() const { return read_file(streams_.path() / "err"); }

Outcome Process::finish() {
  int status = 0;
  if (!eventually([&] { return waitpid(pid_, &status, WNOHANG) == pid_; })) {
    throw std::runtime_error("the program did not end");
  }
  pid_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out(), err()};
}

std::string listening_address(const Process& server) {
  const std::string stat = "/proc/" + std::to_string(server.pid()) + "/stat";
  eventually(
      [&] { return server.out().ends_with('\n') || read_file(stat).find(") Z ") != stat.npos; });
  std::istringstream line(server.out());
  std::string address;
  if (line >> address >> address >> address) return address;
  throw std::runtime_error("the server did not start: " + server.err());
}

Outcome run_baht(Launch launch) {
  launch.words.insert(launch.words.begin(), baht_program());
  return Process(launch).finish();
}

bool eventually(const std::function<bool()>& condition) {
  const auto give_up = std::chrono::steady_clock::now() + std::chrono::minutes(2);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > give_up) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

std::string read_file(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

}  // namespace baht::test

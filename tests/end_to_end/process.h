// Runs the real programs, as a shell would.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace baht::test {

/// The `baht` under test: $BAHT_PROGRAM, or else the one of this build.
std::string baht_program();

/// A new folder, removed with all that it holds.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  const std::filesystem::path& path() const { return path_; }
  void write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

struct Launch {
  /// The program and its arguments.
  std::vector<std::string> words;
  /// Files for its working folder, by name.
  std::map<std::string, std::string> files;
  /// Variables to set, on top of this process's.
  std::map<std::string, std::string> environment;
  std::string input;
};

struct Outcome {
  /// The exit status, or 128 plus the signal that ended the program.
  int status = 0;
  std::string out;
  std::string err;
};

/// A running program, in a working folder and a process group of its own. Killed if left running.
class Process {
 public:
  explicit Process(const Launch& launch);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t pid() const { return pid_; }
  /// Its standard output and error so far.
  std::string out() const;
  std::string err() const;
  /// Waits for its end. Throws std::runtime_error if it hangs.
  Outcome finish();

 private:
  Folder streams_;
  Folder working_;
  pid_t pid_ = 0;
};

/// Waits until a baht-server says where it listens. Throws std::runtime_error if it ends first.
std::string listening_address(const Process& server);

/// Runs `baht` to its end, with `launch.words` as its arguments.
Outcome run_baht(Launch launch);

/// Whether `condition` comes true before a time that only a hang would take.
bool eventually(const std::function<bool()>& condition);

std::string read_file(const std::filesystem::path& path);

}  // namespace baht::test

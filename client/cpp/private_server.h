// A baht-server for one client, on a Unix socket that only this user can open.
#pragma once

#include <sys/types.h>

#include <string>

namespace baht::client {

/// The server's standard input is a pipe from this process. The kernel closes it however this
/// process ends, and the server then removes its socket and exits.
class PrivateServer {
 public:
  /// Starts the baht-server beside this program, or else the one on PATH, and returns once it
  /// listens. `threads` = 0 means one a core. Throws Error if it cannot be started.
  explicit PrivateServer(unsigned threads);
  PrivateServer(const PrivateServer&) = delete;
  PrivateServer& operator=(const PrivateServer&) = delete;
  ~PrivateServer() { stop(); }

  std::string address() const { return "unix:" + socket_path(); }

 private:
  std::string socket_path() const;
  void start(unsigned threads);
  void stop() noexcept;

  std::string folder_;
  pid_t pid_ = 0;
  int to_server_ = -1;
  int from_server_ = -1;
};

}  // namespace baht::client

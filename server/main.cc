// baht-server: reads its flags, serves, and waits for its end.
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "baht/core/model/error.h"
#include "baht/server/address.h"
#include "baht/server/log.h"
#include "baht/server/server.h"

namespace baht::server {
namespace {

constexpr int kRefused = 2;
constexpr int kMostThreads = 1024;

void announce(const Server& server) {
  std::printf("listening on %s\n", server.address().c_str());
  std::fflush(stdout);
}

void serve_until_signal(const Options& options) {
  // Blocked before any thread starts, so that only sigwait sees them.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  const Server server(options);
  announce(server);
  int received = 0;
  sigwait(&signals, &received);
  log(Level::kInfo, "stopping");
}

// However the parent dies, the kernel closes its end of the pipe.
[[noreturn]] void serve_until_input_ends(const Options& options) {
  const std::filesystem::path socket = parse_address(options.listen).socket_path;
  if (socket.empty()) refuse("--private needs --listen unix:PATH, not {}", quote(options.listen));
  const Server server(options);
  announce(server);
  for (char byte = 0;;) {
    const ssize_t count = read(STDIN_FILENO, &byte, 1);
    if (count == 0 || (count < 0 && errno != EINTR)) break;
  }
  unlink(socket.c_str());
  rmdir(socket.parent_path().c_str());
  // Nobody is left to answer, and nothing is stored.
  std::_Exit(EXIT_SUCCESS);
}

int run(int argc, char** argv) {
  Options options;
  bool is_private = false;
  CLI::App app("Serves baht's gRPC API: what a pulse sequence really does.", "baht-server");
  app.set_version_flag("--version", "baht-server " BAHT_VERSION);
  app.add_option("--listen", options.listen, "HOST:PORT or unix:PATH; port 0 picks a free one")
      ->type_name("ADDRESS")
      ->capture_default_str();
  app.add_option("--threads", options.threads, "Threads that compute; by default one a core")
      ->check(CLI::Range(1, kMostThreads));
  app.add_flag("--private", is_private,
               "Serve the parent process alone: when standard input ends, remove the socket and "
               "its folder, and exit");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? EXIT_SUCCESS : kRefused;
  }

  // A closed stdout or stderr is no reason to die, least of all before tidying up.
  std::signal(SIGPIPE, SIG_IGN);
  start_log(is_private ? Level::kWarning : Level::kInfo);
  if (is_private) serve_until_input_ends(options);
  serve_until_signal(options);
  return EXIT_SUCCESS;
}

}  // namespace
}  // namespace baht::server

int main(int argc, char** argv) {
  try {
    return baht::server::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "baht-server: %s\n", error.what());
    const bool refused = dynamic_cast<const baht::InputError*>(&error) != nullptr;
    return refused ? baht::server::kRefused : EXIT_FAILURE;
  }
}

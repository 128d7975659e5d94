// baht-server: reads its flags, serves, and waits for its end.
#include <grpc/grpc.h>
#include <malloc.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "baht/core/base/error.h"
#include "baht/core/numerics/machine.h"
#include "baht/server/address.h"
#include "baht/server/admission/process_resources.h"
#include "baht/server/flags.h"
#include "baht/server/grpc/health_check.h"
#include "baht/server/server.h"
#include "baht/server/telemetry/log.h"

namespace baht::server {
namespace {

constexpr int kRefused = 2;
constexpr std::chrono::seconds kLastWait{2};

void announce(const Server& server) {
  std::printf("listening on %s\n", server.address().c_str());
  if (const std::string url = server.http_url(); !url.empty())
    std::printf("http on %s\n", url.c_str());
  std::fflush(stdout);
}

void serve_until_signal(const ServerFlags& flags) {
  // Blocked before any thread starts, so that only sigwait sees them.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  // Never undone: after a large answer, shutting gRPC down can idle for ten seconds.
  grpc_init();
  Server server(flags.options);
  announce(server);
  int received = 0;
  sigwait(&signals, &received);

  server.drain();
  log(LogLevel::kInfo, fmt::format("stopping: running calls have {} s, or until a second signal",
                                   flags.drain_seconds));
  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(flags.drain_seconds);
  constexpr timespec kPause{.tv_nsec = 10'000'000};
  while (!server.idle() && std::chrono::steady_clock::now() < end) {
    if (sigtimedwait(&signals, nullptr, &kPause) > 0) break;
  }
  // The server's destructor stops the calls that are left, and waits for them. It is not trusted
  // with the process's end.
  std::thread([] {
    std::this_thread::sleep_for(kLastWait);
    std::_Exit(EXIT_SUCCESS);
  }).detach();
}

// However the parent dies, the kernel closes its end of the pipe.
[[noreturn]] void serve_until_input_ends(const ServerOptions& options) {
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

// Otherwise each large answer's buffers go back to the kernel, and the next one faults them in
// again. These are the values that glibc itself reaches once it has freed one large block.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

// Each of glibc's arenas maps 64 MiB at once, and by default there are eight for each core.
void fit_arenas_to_limit() {
#ifdef __GLIBC__
  if (const auto bytes = mappable_bytes(); bytes && *bytes < std::uint64_t{64} << 30)
    mallopt(M_ARENA_MAX, static_cast<int>(1 + (*bytes >> 30)));
#endif
}

int run(int argc, char** argv) {
  const std::optional<ServerFlags> flags = read_flags(argc, argv);
  if (!flags) return EXIT_SUCCESS;
  // A closed stdout or stderr is no reason to die, least of all before tidying up.
  std::signal(SIGPIPE, SIG_IGN);
  keep_freed_memory();
  fit_arenas_to_limit();
  raise_open_file_limit();
  start_log(flags->log_level, flags->log_format);
  if (flags->health_check) {
    check_health(flags->options);
  } else if (flags->is_private) {
    serve_until_input_ends(flags->options);
  } else {
    serve_until_signal(*flags);
    // gRPC's threads still run, so static objects must stay.
    std::_Exit(EXIT_SUCCESS);
  }
  return EXIT_SUCCESS;
}

}  // namespace
}  // namespace baht::server

// As it loads, Highway 1.0's library spends a fifth of the server's start-up on this measurement,
// which only its benchmarks use. The program's own definition comes before the library's.
namespace hwy::platform {
[[gnu::visibility("default")]] std::uint64_t TimerResolution() { return 1; }
}  // namespace hwy::platform

int main(int argc, char** argv) {
  try {
    return baht::server::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "baht-server: %s\n", error.what());
    const bool refused = dynamic_cast<const baht::InvalidInput*>(&error) != nullptr;
    return refused ? baht::server::kRefused : EXIT_FAILURE;
  }
}

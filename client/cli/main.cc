// The baht command. Exit status: 0, 2 for refused input, 1 for any other failure.
#include <absl/synchronization/mutex.h>
#include <fcntl.h>
#include <grpc/support/log.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <exception>

#include "baht/cli/options/arguments.h"
#include "baht/cli/options/connection.h"
#include "baht/cli/output/console.h"
#include "baht/cli/run.h"
#include "baht/core/base/error.h"

int main(int argc, char** argv) {
  using namespace baht::cli;
  // A reader that leaves early shows up as a failed write, which ends the call in good order.
  std::signal(SIGPIPE, SIG_IGN);
  // Debian's Abseil would keep a graph of all locks, at a cost to each that gRPC takes.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // gRPC would log every failed try at a connection, where one message at the end is enough.
  if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
  try {
    // The next pipe or socket would take its place, and be sent the result.
    if (fcntl(STDOUT_FILENO, F_GETFD) < 0) throw std::runtime_error("standard output is closed");
    const auto parsed = parse_arguments({argv + 1, argv + argc});
    if (const auto* invocation = std::get_if<Invocation>(&parsed)) {
      run(*invocation);
    } else {
      write_result(std::get<std::string>(parsed));
    }
    return 0;
  } catch (const baht::InvalidInput& error) {
    write_message(error.what());
    return 2;
  } catch (const baht::client::Error& error) {
    write_message(explain(error));
    return 1;
  } catch (const std::exception& error) {
    write_message(error.what());
    return 1;
  }
}

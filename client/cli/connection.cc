#include "baht/cli/connection.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "baht/cli/request.h"
#include "baht/core/model/error.h"

namespace baht::cli {
namespace {

constexpr unsigned kMostThreads = 1024;

/// The time that a flag gives, or else its variable.
std::optional<std::chrono::milliseconds> read_time(const Invocation& invocation, const char* flag,
                                                   const char* variable, bool may_be_zero) {
  std::optional<std::string> text = invocation.value(flag);
  const char* name = text ? flag : variable;
  if (const char* set = std::getenv(variable); !text && set != nullptr && *set != '\0') text = set;
  if (!text) return std::nullopt;
  const double seconds = parse_value(*text, Quantity::kTime, name);
  if (seconds < 0 || (seconds == 0 && !may_be_zero) || seconds > 1e9) {
    refuse("{} is {}; it must be {} 0, and at most 1e9 s", name, quote(*text),
           may_be_zero ? "at least" : "above");
  }
  return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

client::Options read_options(const Invocation& invocation) {
  const auto text = [&](std::string_view flag) { return invocation.value(flag).value_or(""); };
  client::Options options{.server = text("--server"),
                          .timeout = read_time(invocation, "--timeout", "BAHT_TIMEOUT", false),
                          .tls = invocation.value("--tls").has_value(),
                          .tls_ca = text("--tls-ca"),
                          .client_cert = text("--client-cert"),
                          .client_key = text("--client-key"),
                          .token_file = text("--token-file")};
  options.patience =
      read_time(invocation, "--patience", "BAHT_PATIENCE", true).value_or(options.patience);
  if (const auto threads = invocation.value("--threads")) {
    options.threads = static_cast<unsigned>(parse_count(*threads, "--threads", kMostThreads));
    if (const std::string address = client::server_address(options); !address.empty()) {
      refuse("--threads is for a private server, but {} names {}; leave out one of them",
             options.server.empty() ? "BAHT_SERVER" : "--server", quote(address));
    }
  }
  return options;
}

}  // namespace

client::Client connect(const Invocation& invocation) {
  try {
    return client::Client(read_options(invocation));
  } catch (const client::Error& error) {
    if (error.code() != client::StatusCode::kInvalidArgument) throw;
    const std::string printable = quote(error.what(), 1000);
    refuse("{}", printable.substr(1, printable.size() - 2));
  }
}

std::string explain(const client::Error& error) {
  const std::string message = error.what();
  if (error.code() == client::StatusCode::kDeadlineExceeded) {
    return "the call took longer than --timeout allows";
  }
  if (error.code() == client::StatusCode::kUnauthenticated) {
    return message + (message.find("certificate") != message.npos
                          ? " (see --client-cert)"
                          : " (baht sends the token in --token-file or BAHT_TOKEN)");
  }
  return message;
}

}  // namespace baht::cli

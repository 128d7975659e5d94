#include "baht/cli/options/connection.h"

#include <chrono>
#include <optional>

#include "baht/cli/options/request.h"
#include "baht/core/base/error.h"

namespace baht::cli {
namespace {

constexpr unsigned kMostThreads = 1024;

std::optional<std::chrono::milliseconds> read_time(const Invocation& invocation, const char* name,
                                                   bool may_be_zero) {
  const std::optional<std::string> text = invocation.value(name);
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
                          .timeout = read_time(invocation, "--timeout", false),
                          .patience = read_time(invocation, "--patience", true),
                          .tls = invocation.value("--tls").has_value(),
                          .tls_ca = text("--tls-ca"),
                          .client_cert = text("--client-cert"),
                          .client_key = text("--client-key"),
                          .token_file = text("--token-file")};
  if (const auto threads = invocation.value("--threads")) {
    options.threads = static_cast<unsigned>(parse_whole(*threads, "--threads", 1, kMostThreads));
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
    const std::string message = printable.substr(1, printable.size() - 2);
    refuse("{}{}", message.starts_with("threads ") ? "--" : "", message);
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

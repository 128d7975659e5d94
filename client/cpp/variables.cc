#include "baht/client/variables.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "baht/client/option_text.h"

namespace baht::client {
namespace {

void fill(std::string& field, const char* name) {
  const char* variable = std::getenv(name);
  if (field.empty() && variable != nullptr) field = variable;
}

/// In lower case, and without spaces at its ends.
std::string plain_variable(const char* name) {
  std::string value;
  fill(value, name);
  value = std::string(trimmed(value));
  for (char& c : value) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return value;
}

std::optional<std::chrono::milliseconds> time_variable(const char* name, bool may_be_zero) {
  static constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>(
      {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"µs", 1e-6}, {"μs", 1e-6}, {"ns", 1e-9}});
  const std::string text = plain_variable(name);
  if (text.empty()) return std::nullopt;
  double number = -1;
  std::string_view unit = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  while (unit.starts_with(' ')) unit.remove_prefix(1);
  const auto* found = std::ranges::find(kUnits, unit, &std::pair<std::string_view, double>::first);
  const double seconds = found == kUnits.end() ? -1 : number * found->second;
  if (seconds <= 1e9 && (seconds > 0 || (seconds == 0 && may_be_zero))) {
    return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
  }
  refuse(std::string(name) + " is '" + text + "'; it must be a time such as 90s, " +
         (may_be_zero ? "at least" : "above") + " 0 and at most 1e9 s");
}

bool tls_variable() {
  const std::string value = plain_variable("BAHT_TLS");
  if (value == "1" || value == "true" || value == "yes" || value == "on") return true;
  if (value.empty() || value == "0" || value == "false" || value == "no" || value == "off") {
    return false;
  }
  refuse("BAHT_TLS is '" + value + "'; it must be 1 or 0");
}

void fill_token(Options& options) {
  const bool given = !options.token.empty() || !options.token_file.empty();
  if (!given) {
    fill(options.token, "BAHT_TOKEN");
    fill(options.token_file, "BAHT_TOKEN_FILE");
  }
  if (options.token.empty() || options.token_file.empty()) return;
  refuse(std::string(given ? "token and token_file" : "BAHT_TOKEN and BAHT_TOKEN_FILE") +
         " are both set; leave out one of them");
}

}  // namespace

Options with_variables(Options options) {
  if (!options.timeout) options.timeout = time_variable("BAHT_TIMEOUT", false);
  if (!options.patience) options.patience = time_variable("BAHT_PATIENCE", true);
  const std::string source = options.server.empty() ? "BAHT_SERVER names " : "the server is ";
  fill(options.server, "BAHT_SERVER");
  if (options.server.empty()) {
    const std::string texts = options.tls_ca + options.client_cert + options.client_key +
                              options.token + options.token_file;
    if (options.tls || !texts.empty()) {
      refuse("TLS and tokens are for a shared server, but none is named");
    }
    return options;
  }
  if (options.threads != 0) {
    refuse("threads is for a private server, but " + source + options.server +
           "; leave out one of them");
  }
  options.tls = options.tls || tls_variable();
  fill(options.tls_ca, "BAHT_TLS_CA");
  fill(options.client_cert, "BAHT_CLIENT_CERT");
  fill(options.client_key, "BAHT_CLIENT_KEY");
  fill_token(options);
  return options;
}

}  // namespace baht::client

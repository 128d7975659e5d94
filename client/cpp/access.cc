#include "baht/client/access.h"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <string_view>
#include <system_error>

#include "baht/client/error.h"

namespace baht::client {
namespace {

constexpr std::size_t kMostFileBytes = 4 << 20;
// A server takes 8 KiB of headers.
constexpr std::size_t kMostTokenBytes = 4096;

[[noreturn]] void refuse(const std::string& message) {
  throw Error(StatusCode::kInvalidArgument, message);
}

std::string given_or_variable(const std::string& given, const char* name) {
  const char* variable = std::getenv(name);
  return given.empty() && variable != nullptr ? variable : given;
}

std::string read_file(const std::string& path, const std::string& called) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes(kMostFileBytes + 1, '\0');
  file.read(bytes.data(), std::ssize(bytes));
  if (!file.is_open() || file.bad()) {
    refuse("cannot read " + called + ": " + std::generic_category().message(errno));
  }
  const auto size = static_cast<std::size_t>(file.gcount());
  if (size > kMostFileBytes) refuse(called + " is past the limit of 4 MiB");
  return bytes.substr(0, size);
}

/// gRPC would only say that it has no address to connect to.
std::string read_pem(const std::string& path, const std::string& role, const std::string& block) {
  if (path.empty()) return "";
  const std::string called = "the " + role + " file '" + path + "'";
  std::string text = read_file(path, called);
  if (text.find(block + "-----") == text.npos) refuse(called + " holds no " + block + " as PEM");
  if (block == "PRIVATE KEY" &&
      (text.find("ENCRYPTED PRIVATE") != text.npos || text.find("4,ENCRYPTED") != text.npos)) {
    refuse(called + " has a passphrase, but must have none");
  }
  return text;
}

std::string checked_token(std::string_view text, const std::string& called) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  if (text.empty() || text.size() > kMostTokenBytes ||
      !std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; })) {
    refuse(called + " must hold the token alone, without its name: one word of up to " +
           std::to_string(kMostTokenBytes) + " ASCII characters");
  }
  return std::string(text);
}

std::string read_token(const Options& options) {
  const bool given = !options.token.empty() || !options.token_file.empty();
  const std::string token = given ? options.token : given_or_variable("", "BAHT_TOKEN");
  const std::string path = given ? options.token_file : given_or_variable("", "BAHT_TOKEN_FILE");
  if (!token.empty() && !path.empty()) {
    refuse(std::string(given ? "token and token_file" : "BAHT_TOKEN and BAHT_TOKEN_FILE") +
           " are both set; leave out one of them");
  }
  if (!token.empty()) return checked_token(token, given ? "token" : "BAHT_TOKEN");
  const std::string called = "the token file '" + path + "'";
  return path.empty() ? "" : checked_token(read_file(path, called), called);
}

bool variable_asks_for_tls() {
  std::string value = given_or_variable("", "BAHT_TLS");
  for (char& c : value) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (value == "1" || value == "true" || value == "yes" || value == "on") return true;
  if (value.empty() || value == "0" || value == "false" || value == "no" || value == "off") {
    return false;
  }
  refuse("BAHT_TLS is '" + value + "'; it must be 1 or 0");
}

}  // namespace

std::string server_address(const Options& options) {
  return given_or_variable(options.server, "BAHT_SERVER");
}

Access read_access(const Options& options) {
  if (server_address(options).empty()) {
    if (options.tls || !(options.tls_ca + options.client_cert + options.client_key + options.token +
                         options.token_file)
                            .empty()) {
      refuse("TLS and tokens are for a shared server, but none is named");
    }
    return {};
  }
  Access access{.authorities =
                    read_pem(given_or_variable(options.tls_ca, "BAHT_TLS_CA"), "CA", "CERTIFICATE"),
                .certificate = read_pem(given_or_variable(options.client_cert, "BAHT_CLIENT_CERT"),
                                        "client certificate", "CERTIFICATE"),
                .key = read_pem(given_or_variable(options.client_key, "BAHT_CLIENT_KEY"),
                                "client key", "PRIVATE KEY"),
                .token = read_token(options)};
  if (access.certificate.empty() != access.key.empty()) {
    refuse("a client certificate and its key go together, but only one of them is given");
  }
  access.tls =
      options.tls || variable_asks_for_tls() || !access.authorities.empty() || !access.key.empty();
  return access;
}

}  // namespace baht::client

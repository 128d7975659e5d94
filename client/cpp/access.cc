#include "baht/client/access.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <string_view>
#include <system_error>

#include "baht/client/option_text.h"

namespace baht::client {
namespace {

constexpr std::size_t kMostFileBytes = 4 << 20;
// A server takes 8 KiB of headers.
constexpr std::size_t kMostTokenBytes = 4096;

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
  text = trimmed(text);
  if (text.empty() || text.size() > kMostTokenBytes ||
      !std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; })) {
    refuse(called + " must hold the token alone, without its name: one word of up to " +
           std::to_string(kMostTokenBytes) + " ASCII characters");
  }
  return std::string(text);
}

std::string read_token(const Options& options) {
  if (!options.token.empty()) return checked_token(options.token, "token or BAHT_TOKEN");
  if (options.token_file.empty()) return "";
  const std::string called = "the token file '" + options.token_file + "'";
  std::string text = read_file(options.token_file, called);
  // Windows PowerShell writes UTF-16, in which ASCII has a zero beside each character.
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))
    std::erase(text.erase(0, 2), '\0');
  return checked_token(text, called);
}

}  // namespace

AccessSettings read_access(const Options& options) {
  AccessSettings access{
      .authorities = read_pem(options.tls_ca, "CA", "CERTIFICATE"),
      .certificate = read_pem(options.client_cert, "client certificate", "CERTIFICATE"),
      .key = read_pem(options.client_key, "client key", "PRIVATE KEY"),
      .token = read_token(options)};
  if (access.certificate.empty() != access.key.empty()) {
    refuse("a client certificate and its key go together, but only one of them is given");
  }
  access.tls = options.tls || !access.authorities.empty() || !access.key.empty();
  return access;
}

}  // namespace baht::client

#include "baht/server/auth/access.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>
#include <sstream>

#include "baht/core/base/error.h"
#include "baht/server/settings_file.h"

namespace baht::server {
namespace {

// Also keeps a heading such as "Name Token" from becoming a way in.
constexpr std::size_t kLeastTokenBytes = 16;
constexpr std::size_t kMostTokenBytes = 1024;

// Digests are all one length, so comparing them hides a token's length too.
std::array<unsigned char, SHA256_DIGEST_LENGTH> digest_of(std::string_view token) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  if (SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data()) ==
      nullptr) {
    throw std::runtime_error("SHA-256 is not available");
  }
  return digest;
}

// Quotes and separators are more likely a spreadsheet's than the token's own.
bool fits_a_token(char c) {
  return absl::ascii_isgraph(c) && std::string_view("\"',;").find(c) == std::string_view::npos;
}

}  // namespace

BearerTokens::BearerTokens(std::string_view text) {
  std::istringstream lines{std::string(text)};
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    try {
      add(line);
    } catch (const InvalidInput& error) {
      refuse("line {} {}", number, error.what());
    }
  }
  if (entries_.empty()) refuse("there is no line of NAME TOKEN, so nobody could call");
}

void BearerTokens::add(std::string_view line) {
  std::istringstream stream{std::string(line)};
  std::vector<std::string> words;
  for (std::string word; stream >> word && !word.starts_with('#');) words.push_back(word);
  if (words.empty()) return;
  if (words.size() != 2) {
    refuse("must be two words, NAME TOKEN, with a space between them, but it has {}", words.size());
  }
  const std::string& token = words[1];
  if (token.size() < kLeastTokenBytes || token.size() > kMostTokenBytes) {
    refuse("needs a token of {} to {} characters after the name; `openssl rand -hex 24` makes one",
           kLeastTokenBytes, kMostTokenBytes);
  }
  if (!std::ranges::all_of(token, fits_a_token)) {
    refuse("needs a token of visible ASCII characters, with no quotes, commas or semicolons");
  }
  if (find(token) != nullptr) refuse("repeats the token of an earlier line");
  entries_.push_back({words[0], digest_of(token)});
}

const std::string* BearerTokens::find(std::string_view token) const {
  const auto digest = digest_of(token);
  const std::string* name = nullptr;
  for (const NamedDigest& entry : entries_) {
    if (CRYPTO_memcmp(entry.digest.data(), digest.data(), digest.size()) == 0) name = &entry.name;
  }
  return name;
}

BearerTokens read_tokens(const std::string& path) {
  const std::string text = read_settings_file("--tokens", path);
  try {
    return BearerTokens(text);
  } catch (const InvalidInput& error) {
    refuse("--tokens {}: {}", quote(path, 200), error.what());
  }
}

std::string identify(const Credentials& shown, const AccessPolicy& access) {
  if (access.needs_certificate && !shown.certificate) {
    throw Unauthenticated("this server needs a client certificate");
  }
  if (!access.tokens) return shown.certificate.value_or("");
  const absl::string_view header(shown.authorization.data(), shown.authorization.size());
  constexpr absl::string_view kScheme = "Bearer ";
  if (!absl::StartsWithIgnoreCase(header, kScheme)) {
    throw Unauthenticated("this server needs a token, sent as 'authorization: Bearer TOKEN'");
  }
  const absl::string_view token = absl::StripAsciiWhitespace(header.substr(kScheme.size()));
  const std::string* name = access.tokens->find({token.data(), token.size()});
  if (name == nullptr) throw Unauthenticated("this server does not know the token");
  return *name;
}

}  // namespace baht::server

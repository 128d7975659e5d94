// Who may call, whatever carried the call here.
#pragma once

#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace baht::server {

/// A caller that has not shown what the server asks for. The message never holds a token.
class Unauthenticated : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Named bearer tokens. Only their digests are kept.
class BearerTokens {
 public:
  /// Reads lines of "NAME TOKEN", where a word that starts with # starts a comment. A refusal
  /// names the line and quotes none of it.
  explicit BearerTokens(std::string_view text);

  /// The name of `token`, or null. The time taken says nothing about how near a wrong one came.
  const std::string* find(std::string_view token) const;

 private:
  struct NamedDigest {
    std::string name;
    std::array<unsigned char, 32> digest;
  };

  void add(std::string_view line);

  std::vector<NamedDigest> entries_;
};

BearerTokens read_tokens(const std::string& path);

/// What a caller shows.
struct Credentials {
  /// The value of the header "authorization".
  std::string_view authorization;
  /// The name in the client's certificate, if TLS has verified one.
  std::optional<std::string> certificate;
};

/// What a server asks for: a token, a certificate, both or neither.
struct AccessPolicy {
  std::optional<BearerTokens> tokens;
  bool needs_certificate = false;
};

/// The caller's name: its token's, else its certificate's, else empty. Throws Unauthenticated.
std::string identify(const Credentials& shown, const AccessPolicy& access);

}  // namespace baht::server

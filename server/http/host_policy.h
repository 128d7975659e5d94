// Keeps another site's page from calling through a user's browser.
#pragma once

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <arpa/inet.h>

#include <algorithm>
#include <string>
#include <vector>

#include "baht/core/base/error.h"

namespace baht::server {

/// The names under which this server is reached.
class HostPolicy {
 public:
  /// `own` is the host that it listens on, and `others` a list with commas.
  HostPolicy(const std::string& own, const std::string& others)
      : own_(absl::AsciiStrToLower(own)),
        others_(absl::StrSplit(absl::AsciiStrToLower(others), absl::ByAnyChar(", "),
                               absl::SkipEmpty())) {
    for (const std::string& name : others_) {
      if (name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_") != name.npos) {
        refuse("--http-hosts has {}, but it takes plain names, with no scheme, port or wildcard",
               quote(name));
      }
    }
  }

  /// Whether a Host header is one that no other site can point at this server through its DNS.
  bool is_named_by(const std::string& host) const {
    const std::string name = name_in(host);
    in_addr four{};
    return name == "localhost" || name == own_ || name.starts_with('[') ||
           inet_pton(AF_INET, name.c_str(), &four) == 1 || is_listed(name);
  }

  /// Whether the headers Origin and Sec-Fetch-Site, either of which may be empty, are those of
  /// this server's own page or of no page.
  bool is_source(const std::string& origin, const std::string& fetch_site,
                 const std::string& host) const {
    if (!fetch_site.empty() && fetch_site != "same-origin" && fetch_site != "none") return false;
    if (origin.empty()) return true;
    const std::size_t scheme = origin.find("://");
    if (scheme == origin.npos) return false;
    const std::string authority = absl::AsciiStrToLower(origin.substr(scheme + 3));
    // A proxy may have changed the scheme, and the host too.
    return authority == absl::AsciiStrToLower(host) || is_listed(name_in(authority));
  }

 private:
  static std::string name_in(const std::string& authority) {
    return absl::AsciiStrToLower(authority.substr(0, authority.find(':')));
  }
  bool is_listed(const std::string& name) const {
    return std::ranges::find(others_, name) != others_.end();
  }

  std::string own_;
  std::vector<std::string> others_;
};

}  // namespace baht::server

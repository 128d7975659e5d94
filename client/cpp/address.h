// The addresses of servers, as people write them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace baht::client {

struct ReplicaAddress {
  /// As gRPC takes it.
  std::string target;
  /// Without brackets. Both are empty for a Unix socket.
  std::string host;
  std::string port;
  bool keeps_looking_up = false;
};

/// `list` is as Options::server. Throws Error if it is malformed.
std::vector<ReplicaAddress> parse_addresses(std::string_view list);

/// Whether `host` is this machine, where a proxy named by the environment cannot reach.
bool is_local(std::string_view host);

/// Whether to look `host` up only once: an IP address or localhost, which cannot move, or a .local
/// name, which the system's resolver knows and gRPC's does not.
bool is_fixed(std::string_view host);

/// Each "[IPV6]:PORT" of an address. gRPC's lists hold one family, so IPv4 is written as IPv6;
/// gRPC turns it back on a machine that has no IPv6.
std::vector<std::string> look_up(const ReplicaAddress& address);

}  // namespace baht::client

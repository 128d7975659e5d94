// Where a server listens.
#pragma once

#include <string>
#include <string_view>

namespace baht::server {

struct Address {
  /// Empty for a Unix socket.
  std::string host;
  int port = 0;
  /// Empty for TCP.
  std::string socket_path;

  /// As gRPC takes it.
  std::string text() const;
  /// Whether only this machine can reach it. No host name but "localhost" is trusted to be so.
  bool is_local() const;
};

/// Reads the "HOST:PORT" of `flag`. Refuses what gRPC would quietly read as something else, such as
/// a missing port or one past 65535.
Address parse_host_port(std::string_view text, std::string_view flag);

/// The same for --listen, which may also be "unix:PATH".
Address parse_address(std::string_view text);

/// Throws the std::runtime_error for an address at which `what` cannot be served.
[[noreturn]] void fail_to_serve(std::string_view what, const Address& address);

/// Whether a process is listening on this Unix socket, which gRPC would replace without a word.
bool socket_in_use(const std::string& path);

}  // namespace baht::server

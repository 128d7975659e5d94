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

/// Reads "HOST:PORT" or "unix:PATH". Refuses what gRPC would quietly read as something else, such
/// as a missing port or one past 65535. `name` is the setting, for the message.
Address parse_address(std::string_view text, std::string_view name = "listen");

/// Whether a process is listening on this Unix socket, which gRPC would replace without a word.
bool socket_in_use(const std::string& path);

}  // namespace baht::server

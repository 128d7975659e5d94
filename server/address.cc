#include "baht/server/address.h"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdint>

#include "baht/core/base/error.h"

namespace baht::server {
namespace {

constexpr std::string_view kUnix = "unix:";
constexpr std::size_t kMostPathBytes = sizeof(sockaddr_un::sun_path) - 1;

}  // namespace

std::string Address::text() const {
  return socket_path.empty() ? fmt::format("{}:{}", host, port) : "unix:" + socket_path;
}

bool Address::is_local() const {
  if (!socket_path.empty() || host == "localhost") return true;
  if (host.starts_with('[')) {
    in6_addr six{};
    return inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &six) == 1 &&
           IN6_IS_ADDR_LOOPBACK(&six);
  }
  in_addr four{};
  return inet_pton(AF_INET, host.c_str(), &four) == 1 && ntohl(four.s_addr) >> 24 == IN_LOOPBACKNET;
}

Address parse_host_port(std::string_view text, std::string_view flag) {
  if (const std::size_t colon = text.rfind(':');
      colon != text.npos && colon > 0 && !text.starts_with(kUnix)) {
    const std::string_view host = text.substr(0, colon);
    const char* const end = text.data() + text.size();
    std::uint16_t port = 0;
    const auto read = std::from_chars(text.data() + colon + 1, end, port);
    const bool plain_host = host.find_first_of(":/") == host.npos;
    const bool bracketed = host.starts_with('[') && host.ends_with(']');
    if (read.ec == std::errc() && read.ptr == end && (plain_host || bracketed)) {
      return {.host = std::string(host), .port = port};
    }
  }
  refuse(
      "{} is {}, but it must be HOST:PORT with a port from 0 to 65535, such as 127.0.0.1:50051 "
      "or [::1]:50051{}",
      flag, quote(text), flag == "--listen" ? ", or else unix:PATH" : "");
}

Address parse_address(std::string_view text) {
  if (!text.starts_with(kUnix)) return parse_host_port(text, "--listen");
  std::string_view path = text.substr(kUnix.size());
  if (path.starts_with("///")) path.remove_prefix(2);
  if (path.empty() || path.size() > kMostPathBytes) {
    refuse("--listen is {}, but a socket's path must have 1 to {} bytes", quote(text),
           kMostPathBytes);
  }
  return {.socket_path = std::string(path)};
}

void fail_to_serve(std::string_view what, const Address& address) {
  throw std::runtime_error(fmt::format(
      "cannot serve {} on {}: it is in use, or not an address that this process may use", what,
      quote(address.text(), 120)));
}

bool socket_in_use(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  path.copy(address.sun_path, kMostPathBytes);
  const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (probe < 0) return false;
  const bool answered =
      connect(probe, reinterpret_cast<const sockaddr*>(&address), sizeof(address)) == 0 ||
      errno == EAGAIN;
  close(probe);
  return answered;
}

}  // namespace baht::server

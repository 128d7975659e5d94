#include "baht/client/address.h"

#include <netdb.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <memory>

#include "baht/client/option_text.h"

namespace baht::client {
namespace {

ReplicaAddress parse_address(std::string_view text) {
  const std::string called = "the server address '" + std::string(text) + "'";
  if (text.starts_with("unix:") || text.starts_with("unix-abstract:")) {
    if (text.ends_with(':')) refuse(called + " lacks a path");
    return {std::string(text)};
  }
  const bool dns = text.starts_with("dns:///");
  if (dns) text.remove_prefix(std::string_view("dns:///").size());
  const std::size_t colon = text.rfind(':');
  std::string_view host = text.substr(0, colon);
  const std::string_view port = colon == text.npos ? "" : text.substr(colon + 1);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  if (host.empty() || port.empty() || host.find_first_of(bracketed ? "/ " : ":/ []") != host.npos) {
    refuse(called + " must be HOST:PORT, [IPV6]:PORT, dns:///NAME:PORT or unix:PATH");
  }
  std::uint16_t number = 0;
  const char* const end = port.data() + port.size();
  if (std::from_chars(port.data(), end, number).ptr != end || number == 0) {
    refuse(called + " must end in a port from 1 to 65535");
  }
  return {"dns:///" + std::string(text), std::string(host), std::string(port), dns};
}

}  // namespace

std::vector<ReplicaAddress> parse_addresses(std::string_view list) {
  std::vector<ReplicaAddress> addresses;
  for (std::size_t start = 0; start <= list.size();) {
    const std::string_view item = list.substr(start, list.find(',', start) - start);
    start += item.size() + 1;
    addresses.push_back(parse_address(trimmed(item)));
  }
  return addresses;
}

bool is_local(std::string_view host) {
  return host.empty() || host == "localhost" || host == "::1" || host == "::" ||
         host == "0.0.0.0" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == host.npos);
}

bool is_fixed(std::string_view host) {
  return host == "localhost" || host.ends_with(".local") || host.find(':') != host.npos ||
         host.find_first_not_of("0123456789.") == host.npos;
}

std::vector<std::string> look_up(const ReplicaAddress& address) {
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(address.host.c_str(), nullptr, &hints, &found) != 0) return {};
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
  std::vector<std::string> literals;
  for (; found != nullptr; found = found->ai_next) {
    std::array<char, NI_MAXHOST> text{};
    if (getnameinfo(found->ai_addr, found->ai_addrlen, text.data(), text.size(), nullptr, 0,
                    NI_NUMERICHOST) != 0) {
      continue;
    }
    std::string literal = found->ai_family == AF_INET ? "[::ffff:" : "[";
    // The target is a URI, where the sign before an interface's name needs escaping.
    for (const char c : std::string_view(text.data())) literal += c == '%' ? "%25" : std::string{c};
    literals.push_back(literal + "]:" + address.port);
  }
  return literals;
}

}  // namespace baht::client

#include "baht/client/replicas.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <netdb.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <map>
#include <random>
#include <set>

#include "baht/client/error.h"

namespace baht::client {
namespace {

struct Address {
  /// As gRPC takes it.
  std::string target;
  /// Without brackets. Both are empty for a Unix socket.
  std::string host;
  std::string port;
  bool keeps_looking_up = false;
};

Address parse_address(std::string_view text) {
  const auto refusal = [whole = std::string(text)](const std::string& rule) {
    return Error(StatusCode::kInvalidArgument, "the server address '" + whole + "' " + rule);
  };
  if (text.starts_with("unix:") || text.starts_with("unix-abstract:")) {
    if (text.ends_with(':')) throw refusal("lacks a path");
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
    throw refusal("must be HOST:PORT, [IPV6]:PORT, dns:///NAME:PORT or unix:PATH");
  }
  std::uint16_t number = 0;
  const char* const end = port.data() + port.size();
  if (std::from_chars(port.data(), end, number).ptr != end || number == 0) {
    throw refusal("must end in a port from 1 to 65535");
  }
  return {"dns:///" + std::string(text), std::string(host), std::string(port), dns};
}

std::vector<Address> parse_addresses(std::string_view list) {
  std::vector<Address> addresses;
  for (std::size_t start = 0; start <= list.size();) {
    std::string_view item = list.substr(start, list.find(',', start) - start);
    start += item.size() + 1;
    item.remove_prefix(std::min(item.find_first_not_of(" \t\r\n"), item.size()));
    addresses.push_back(parse_address(item.substr(0, item.find_last_not_of(" \t\r\n") + 1)));
  }
  return addresses;
}

/// Whether `host` is this machine, where a proxy named by the environment cannot reach.
bool is_local(std::string_view host) {
  return host.empty() || host == "localhost" || host == "::1" || host == "::" ||
         host == "0.0.0.0" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == host.npos);
}

/// Each "[IPV6]:PORT" of an address. gRPC's lists hold one family, so IPv4 is written as IPv6;
/// gRPC turns it back on a machine that has no IPv6.
std::vector<std::string> look_up(const Address& address) {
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

grpc::ChannelArguments channel_arguments(std::chrono::milliseconds connect_timeout) {
  grpc::ChannelArguments arguments;
  arguments.SetServiceConfigJSON(R"({"loadBalancingConfig": [{"round_robin": {}}]})");
  // Otherwise a TXT record could replace that.
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  // Otherwise all clients in a process share their connections, and each other's failures.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // Despite its name, this is how long gRPC waits for one attempt to connect.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS,
                   static_cast<int>(std::clamp<std::int64_t>(connect_timeout.count(), 100,
                                                             std::numeric_limits<int>::max())));
  // A replica that is back, perhaps at a new address, must be found well within a call's patience.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 200);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1500);
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 1500);
  // A host that loses power closes no connection. Servers hang up on pings under 30 s apart.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 35'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  return arguments;
}

}  // namespace

Replicas::Replicas(std::string_view addresses, const Access& access,
                   std::chrono::milliseconds connect_timeout) {
  const auto credentials =
      access.tls ? grpc::SslCredentials({access.authorities, access.key, access.certificate})
                 : grpc::InsecureChannelCredentials();
  const std::vector<Address> parsed = parse_addresses(addresses);
  const auto certified_name = [&](const Address& address) {
    return access.tls ? address.host : "";
  };
  const auto can_share = [](const Address& address) {
    return !address.host.empty() && !address.keeps_looking_up;
  };

  std::map<std::string, std::set<std::string>> shared;
  for (const Address& address : parsed) {
    const auto goes_with = [&](const Address& other) {
      return can_share(other) && certified_name(other) == certified_name(address);
    };
    if (can_share(address) && std::ranges::count_if(parsed, goes_with) > 1) {
      // A name that is unknown now may be a replica that is down, so gRPC keeps asking for it.
      if (const auto literals = look_up(address); !literals.empty()) {
        shared[certified_name(address)].insert(literals.begin(), literals.end());
        continue;
      }
    }
    grpc::ChannelArguments arguments = channel_arguments(connect_timeout);
    if (is_local(address.host)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    channels_.push_back(grpc::CreateCustomChannel(address.target, credentials, arguments));
  }

  // The first server to connect gets the first call, and many programs make only one.
  std::random_device random;
  for (const auto& [name, literals] : shared) {
    std::vector<std::string> order(literals.begin(), literals.end());
    std::ranges::shuffle(order, random);
    std::string target;
    for (const std::string& literal : order) target += (target.empty() ? "ipv6:" : ",") + literal;
    grpc::ChannelArguments arguments = channel_arguments(connect_timeout);
    // A proxy would be asked for the whole list as one host.
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    if (access.tls) arguments.SetSslTargetNameOverride(name);
    channels_.push_back(grpc::CreateCustomChannel(target, credentials, arguments));
  }
  std::ranges::shuffle(channels_, random);
}

std::size_t Replicas::pick() const {
  if (channels_.size() == 1) return 0;
  std::vector<std::size_t> best;
  int best_rank = 0;
  for (std::size_t index = 0; index < channels_.size(); ++index) {
    const grpc_connectivity_state state = channels_[index]->GetState(/*try_to_connect=*/true);
    const int rank = state == GRPC_CHANNEL_READY ? 2 : state != GRPC_CHANNEL_TRANSIENT_FAILURE;
    if (rank > best_rank) best.clear();
    if (rank >= best_rank) best.push_back(index);
    best_rank = std::max(best_rank, rank);
  }
  return best[turn_++ % best.size()];
}

}  // namespace baht::client

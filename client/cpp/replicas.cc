#include "baht/client/replicas.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "baht/client/address.h"

namespace baht::client {
namespace {

grpc::ChannelArguments channel_arguments() {
  grpc::ChannelArguments arguments;
  arguments.SetServiceConfigJSON(R"({"loadBalancingConfig": [{"round_robin": {}}]})");
  // Otherwise a TXT record could replace that.
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  // Otherwise all clients in a process share their connections, and each other's failures.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // Despite its name, this is how long gRPC waits for one attempt to connect.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 3000);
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

Replicas::Replicas(std::string_view addresses, const AccessSettings& access) {
  const auto credentials =
      access.tls ? grpc::SslCredentials({access.authorities, access.key, access.certificate})
                 : grpc::InsecureChannelCredentials();
  const std::vector<ReplicaAddress> parsed = parse_addresses(addresses);
  const auto certified_name = [&](const ReplicaAddress& address) {
    return access.tls ? address.host : "";
  };
  const auto can_share = [](const ReplicaAddress& address) {
    return !address.host.empty() && !address.keeps_looking_up;
  };

  std::map<std::string, std::set<std::string>> shared;
  for (const ReplicaAddress& address : parsed) {
    bool direct = is_local(address.host);
    const auto goes_with = [&](const ReplicaAddress& other) {
      return can_share(other) && certified_name(other) == certified_name(address);
    };
    if (can_share(address) && std::ranges::count_if(parsed, goes_with) > 1) {
      // A name that is unknown now may be a replica that is down, so gRPC keeps asking for it.
      const auto literals = look_up(address);
      direct = direct || !literals.empty();
      if (!literals.empty() && is_fixed(address.host)) {
        shared[certified_name(address)].insert(literals.begin(), literals.end());
        continue;
      }
    }
    grpc::ChannelArguments arguments = channel_arguments();
    if (direct) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    channels_.push_back(grpc::CreateCustomChannel(address.target, credentials, arguments));
  }

  // The first server to connect gets the first call, and many programs make only one.
  std::random_device random;
  for (const auto& [name, literals] : shared) {
    std::vector<std::string> order(literals.begin(), literals.end());
    std::ranges::shuffle(order, random);
    std::string target;
    for (const std::string& literal : order) target += (target.empty() ? "ipv6:" : ",") + literal;
    grpc::ChannelArguments arguments = channel_arguments();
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

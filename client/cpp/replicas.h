// The channels that lead to a list of equivalent servers.
#pragma once

#include <atomic>
#include <memory>
#include <string_view>
#include <vector>

#include "baht/client/access.h"

namespace grpc {
class Channel;
}

namespace baht::client {

/// Servers at fixed addresses share a channel, and so gRPC's round_robin. A channel checks every
/// certificate against one name, so with TLS each host has its own. So has a name in the DNS, which
/// gRPC keeps looking up. Channels take turns.
class Replicas {
 public:
  /// `addresses` is as Options::server. Throws Error if it is malformed.
  Replicas(std::string_view addresses, const AccessSettings& access);

  std::size_t channel_count() const { return channels_.size(); }
  const std::shared_ptr<grpc::Channel>& channel(std::size_t index) const {
    return channels_[index];
  }

  /// The index of the channel for the next call: a connected one, if there is any.
  std::size_t pick() const;

 private:
  std::vector<std::shared_ptr<grpc::Channel>> channels_;
  mutable std::atomic<std::size_t> turn_ = 0;
};

}  // namespace baht::client

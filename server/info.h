// What a server says of itself.
#pragma once

#include "baht/core/run/machine.h"
#include "baht/server/engine.h"
#include "baht/v1/info.pb.h"

namespace baht::server {

inline v1::InfoResponse info_of(const Engine& engine) {
  v1::InfoResponse info;
  info.set_version(BAHT_VERSION);
  info.set_simd_target(std::string(simd_target()));
  info.set_threads(static_cast<std::uint32_t>(engine.threads()));
  Capacity capacity = engine.capacity();
  for (const Limit& limit : list_limits(capacity)) {
    (*info.mutable_limits())["max_" + std::string(limit.name)] = *limit.value;
  }
  return info;
}

}  // namespace baht::server

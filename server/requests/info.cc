#include "baht/server/requests/info.h"

#include "baht/core/numerics/machine.h"
#include "baht/server/engine.h"
#include "baht/server/requests/wire.h"

namespace baht::server {

v1::InfoResponse answer_info(const Engine& engine, std::string_view wire) {
  v1::InfoRequest request;
  parse(wire, engine.capacity().limits, request);
  v1::InfoResponse info;
  info.set_version(BAHT_VERSION);
  info.set_simd_target(std::string(simd_target()));
  info.set_threads(static_cast<std::uint32_t>(engine.threads()));
  Capacity capacity = engine.capacity();
  for (const Limit& limit : list_limits(capacity)) {
    (*info.mutable_limits())[std::string(limit.name)] = *limit.value;
  }
  return info;
}

}  // namespace baht::server

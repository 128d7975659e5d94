// How long the design RPCs search, and from which seed.
#pragma once

#include "baht/core/design/multistart.h"
#include "baht/v1/effort.pb.h"

namespace baht::server {

inline Effort decode_effort(const v1::Effort& effort) {
  Effort decoded{.seed = effort.seed(),
                 .first_round = effort.first_round(),
                 .known = {effort.known().begin(), effort.known().end()}};
  if (effort.has_rounds()) decoded.rounds = effort.rounds();
  return decoded;
}

}  // namespace baht::server

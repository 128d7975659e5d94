// The kinds of request in a soak, each with a check of its answer.
#pragma once

#include <cstddef>
#include <random>
#include <span>
#include <string_view>

#include "baht/client/client.h"

namespace baht::soak {

/// What the server under test must be given as --max-request-bytes.
inline constexpr std::size_t kRequestBytes = 256 << 10;

struct Kind {
  std::string_view name;
  /// How often it is picked, relative to the others.
  double weight;
  /// Makes one call. Throws if the answer is not the right one.
  void (*run)(const client::Client&, std::mt19937_64&);
};

std::span<const Kind> kinds();

}  // namespace baht::soak

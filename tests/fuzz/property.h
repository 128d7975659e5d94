// How a fuzz target states what must hold. An exception that escapes a target is a finding too.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string_view>
#include <type_traits>

#include "baht/core/base/error.h"

namespace baht::fuzz {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// Ends the run, so that libFuzzer saves the input.
inline void require(bool holds, std::string_view property, std::string_view evidence = "") {
  if (holds) return;
  fmt::print(stderr, "broken property: {}\n{}\n", property, evidence);
  std::abort();
}

/// What `read` returns, or nothing if it refuses its input with a message that gRPC can carry.
template <class Read>
std::optional<std::invoke_result_t<Read>> unless_refused(const Read& read) {
  try {
    return read();
  } catch (const InvalidInput& error) {
    const std::string_view message = error.what();
    require(!message.empty() && message.size() < 4096, "a refusal is a short text", message);
    return std::nullopt;
  }
}

}  // namespace baht::fuzz

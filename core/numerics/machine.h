// What the kernels find on this machine.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace baht {

/// Highway's name for the instruction set in use, such as "AVX2". AVX-512 is "AVX3".
std::string_view simd_target();

/// How much more memory this process may map, if `ulimit -v` or `ulimit -d` bounds that.
std::optional<std::uint64_t> mappable_bytes();

}  // namespace baht

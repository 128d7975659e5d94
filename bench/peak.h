// The most multiply-adds that one core can do, with the instruction set that the kernels use.
#pragma once

#include <cstdint>

namespace baht::bench {

/// Runs independent chains of multiply-adds on doubles, and returns how many it did.
std::int64_t saturate_multiply_adds();

}  // namespace baht::bench

// A range of values, as a sweep has it.
#pragma once

#include <cstdint>

namespace baht {

/// Evenly spaced values, both ends included.
struct Range {
  double start = 0;
  double stop = 0;
  std::uint64_t count = 1;
  bool logarithmic = false;
};

}  // namespace baht

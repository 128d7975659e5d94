#include "baht/core/compile/epsilon.h"

#include "baht/core/base/error.h"

namespace baht {

void check_epsilon(const CompiledExperiment& compiled, double size) {
  for (const Point& corner : compiled.corners()) {
    if (std::abs(corner.epsilon_hz()) * size * corner.duration_s() >= 1) {
      refuse(
          "epsilon_hz is {}, but over {:g} s it must be below {:.15g} in size, or the logarithm "
          "may "
          "wrap; leave it out for the exact limit",
          corner.epsilon_hz(), corner.duration_s(), 1 / (size * corner.duration_s()));
    }
  }
}

}  // namespace baht

#include "baht/core/run/machine.h"

#include <hwy/targets.h>

namespace baht {

std::string_view simd_target() {
  return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front());
}

}  // namespace baht

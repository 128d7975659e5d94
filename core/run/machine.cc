#include "baht/core/run/machine.h"

#include <hwy/targets.h>

namespace baht {

std::string_view instruction_set() {
  return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front());
}

}  // namespace baht

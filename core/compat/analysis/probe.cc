#include "baht/core/analysis/probe.h"

#include "baht/core/backends/backend.h"

namespace baht {

std::unique_ptr<const Probe> make_probe(std::shared_ptr<const Setup> setup, const Fringe& fringe) {
  return choose_backend(*setup, Task::kLinearResponse).linear_response(setup, fringe);
}

}  // namespace baht

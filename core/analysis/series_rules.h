// What the analyses of the Magnus series refuse or warn of, whichever backend finds the terms.
#pragma once

#include <cstdint>
#include <string>

#include "baht/core/backends/backend.h"

namespace baht {

/// Refuses an order, a sequence or a signal for which the backend has no series.
void check_series(const CompiledExperiment& compiled, const Backend& backend, const Signal& signal,
                  std::uint64_t order, const Limits& limits);

std::string divergence_warning(const CompiledExperiment& compiled, const Divergence& divergence);

}  // namespace baht

// The Magnus terms of any system but one bare spin ½.
#pragma once

#include "baht/core/analysis/magnus_columns.h"

namespace baht {

/// The computation and its costs. Refuses the permutation method.
Analysis dense_magnus(const std::shared_ptr<const Setup>& setup, const MagnusOptions& options,
                      const std::shared_ptr<const TermColumns>& columns);

}  // namespace baht

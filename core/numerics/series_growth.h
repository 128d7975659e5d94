// The radius of a power series, estimated from how its coefficients grow.
#pragma once

#include <optional>
#include <span>

namespace baht {

/// `sizes` has the coefficients' norms from order 1, with 0 for one that is lost in rounding.
/// There is no estimate if the last of them are all 0.
std::optional<double> radius_from_growth(std::span<const double> sizes);

}  // namespace baht

// Products with S₊ = Sx + i·Sy and S₋ = Sx − i·Sy, written out in Sx, Sy and Sz.
#pragma once

#include <string_view>
#include <vector>

#include "baht/core/model/system.h"

namespace baht {

/// Replaces the checked terms that have a ladder operator by products of x, y and z with the same
/// sum. The other terms keep their places, which later messages name.
///
/// Refuses a product that lacks its adjoint at the same strength, unless it is its own, and a sum
/// that is too long once written out. Messages call the operator `field`.
void expand_ladders(std::vector<Term>& terms, const std::vector<Spin>& spins,
                    std::string_view field);

}  // namespace baht

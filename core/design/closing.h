// The condition that a flat sequence's pulses alone are the identity, as a function of their
// phases.
//
// Their product is a quaternion (w, v), which is ±1 where v = 0. The variables are those of a
// TunableSequence.
#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "baht/core/model/sequence.h"

namespace baht::design {

/// v. If `gradient` is not null, its columns get the derivatives by each variable.
Eigen::Vector3d misclosure(const Sequence& steps, std::span<const double> x,
                           Eigen::Matrix3Xd* gradient = nullptr);

/// Moves the phases a short way to where the pulses close, by Levenberg–Marquardt steps. Returns
/// whether it got there.
bool close_pulses(const Sequence& steps, std::vector<double>& x);

}  // namespace baht::design

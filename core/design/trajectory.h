// Time integrals over the exact trajectory n(u), the axis of U(u,0)† Sz U(u,0), for one spin ½:
//
//   alpha = |∫ s·n du| / t,   dipolar_residual = ‖∫ (3nnᵀ − 1)/2 du‖_F / (t·√(3/2)).
#pragma once

#include <Eigen/Core>

namespace baht::design {

struct Trajectory {
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  /// ∫ s·n and ∫ nnᵀ, with time as a fraction of the duration.
  Eigen::Vector3d mean = Eigen::Vector3d::Zero();
  Eigen::Matrix3d square = Eigen::Matrix3d::Zero();

  /// Goes on with `later`, whose signal is multiplied by `sign`.
  void append(const Trajectory& later, int sign);

  Eigen::Vector3d axis() const { return rotation.row(2); }
  Eigen::Matrix3d anisotropy() const {
    return square - square.trace() / 3 * Eigen::Matrix3d::Identity();
  }
  double residual_squared() const { return 1.5 * anisotropy().squaredNorm(); }
};

/// A steady rotation by the vector `turns`, which takes the fraction `share` of the duration.
Trajectory steady(const Eigen::Vector3d& turns, double share);

}  // namespace baht::design

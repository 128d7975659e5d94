// Time integrals over the exact trajectory n(u), the axis of U(u,0)† Sz U(u,0), for one spin ½:
//
//   c = ∫ s·e^{2πifu}·n du / t,   dipolar_residual = ‖∫ (3nnᵀ − 1)/2 du‖_F / (t·√(3/2)).
//
// alpha is the length of Re(c·e^{iφ}) at the best φ. Without a sine, f is 0.
#pragma once

#include <Eigen/Core>
#include <complex>

namespace baht::design {

struct Trajectory {
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  /// c and ∫ nnᵀ, with time as a fraction of the duration.
  Eigen::Vector3cd mean = Eigen::Vector3cd::Zero();
  Eigen::Matrix3d square = Eigen::Matrix3d::Zero();
  /// e^{2πifu} at the end.
  std::complex<double> carrier = 1;

  /// Goes on with `later`, whose signal is multiplied by `sign`.
  void append(const Trajectory& later, int sign);

  /// e^{iφ} at the best φ.
  std::complex<double> best_phase() const;
  double alpha_squared() const {
    return (mean.squaredNorm() + std::sqrt(std::norm(mean.array().square().sum()))) / 2;
  }
  /// ∂R/∂ε over 2πt, where R is the rotation.
  Eigen::Matrix3cd slope() const;

  Eigen::Vector3d axis() const { return rotation.row(2); }
  Eigen::Matrix3d anisotropy() const {
    return square - square.trace() / 3 * Eigen::Matrix3d::Identity();
  }
  double residual_squared() const { return 1.5 * anisotropy().squaredNorm(); }
};

/// A steady rotation by the vector `turns`, which takes the fraction `share` of the duration and
/// `periods` of the sine.
Trajectory steady(const Eigen::Vector3d& turns, double share, double periods);

}  // namespace baht::design

// What design asks of a backend: time integrals over the exact trajectory n(u), the axis of
// U(u,0)† Sz U(u,0), for one spin ½:
//
//   c = ∫ s·e^{2πifu}·n du / t,   dipolar_residual = ‖∫ (3nnᵀ − 1)/2 du‖_F / (t·√(3/2)).
//
// alpha is the length of Re(c·e^{iφ}) at the best φ. Without a sine, f is 0.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <span>
#include <vector>

#include "baht/core/compile/point.h"

namespace baht {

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

class TrajectorySolver {
 public:
  virtual ~TrajectorySolver() = default;

  /// Of the whole sequence, with its repeats. The program has no gates and no frames.
  virtual Trajectory follow(const Program& program, const Point& point) const = 0;
  /// Of steps that run once each, with these signs of the signal. If `before` is not null, it gets
  /// the trajectory up to each step.
  virtual Trajectory follow(std::span<const Element> steps, std::span<const int> signs,
                            const Point& point, std::vector<Trajectory>* before) const = 0;
};

}  // namespace baht

#include "baht/core/backends/trajectory.h"

namespace baht {

void Trajectory::append(const Trajectory& later, int sign) {
  if (later.square.trace() != 0) {
    mean += static_cast<double>(sign) * carrier * (rotation.transpose() * later.mean);
    square += rotation.transpose() * later.square * rotation;
  }
  rotation = later.rotation * rotation;
  carrier *= later.carrier;
}

std::complex<double> Trajectory::best_phase() const {
  return std::polar(1.0, -std::arg(mean.array().square().sum()) / 2);
}

// The signal turns the spin a little about c before the sequence turns it by R.
Eigen::Matrix3cd Trajectory::slope() const {
  Eigen::Matrix3cd cross;
  cross << 0, -mean.z(), mean.y(), mean.z(), 0, -mean.x(), -mean.y(), mean.x(), 0;
  return rotation * cross;
}

}  // namespace baht

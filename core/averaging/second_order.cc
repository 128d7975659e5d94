#include "baht/core/averaging/second_order.h"

#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

#include "baht/core/averaging/weighted_sums.h"

namespace baht {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

// R, and beside it the coupling vector.
struct SteadyResponse {
  static constexpr LinearResponseSolver::Need kNeed = LinearResponseSolver::Need::kAll;
  static Eigen::Matrix<double, 3, 4> of(const LinearResponse& response) {
    const auto& [x, y, z] = response.coupling;
    Eigen::Matrix<double, 3, 4> both;
    both << Eigen::Map<const Matrix3d>(response.rotation.data()).transpose(),
        Vector3d(x.real(), y.real(), z.real());
    return both;
  }
};

// The standard deviation of the noise that holds still during the longest step. What is faster
// counts less, as 1/f².
double slow_deviation_hz(const Program& program, const NoiseSpectrum& spectrum,
                         const Point& point) {
  double longest_s = 0;
  double edge_hz = 0;
  for (const Element& element : program.elements) {
    const auto evolution = evolution_of(element);
    if (!evolution || point.seconds(evolution->length) <= longest_s) continue;
    longest_s = point.seconds(evolution->length);
    const Rotation turn = point.control(*evolution);
    edge_hz = std::max(0.5, std::hypot(turn.angle_deg, turn.z_deg) / 360) / longest_s;
  }
  if (longest_s == 0) return 0;
  double variance =
      edge_hz < spectrum.end_hz() ? edge_hz * edge_hz * spectrum.tail_from(edge_hz) : 0;
  spectrum.each_node(0, edge_hz, 1 / edge_hz,
                     [&](double, double weight, double density) { variance += weight * density; });
  return std::sqrt(variance);
}

// About the angle between the exact rotation at a steady offset and the linear one.
double nonlinear_angle(const LinearResponseSolver& solver, const PropagatorSolver& propagator,
                       Point point, double offset_hz, const std::stop_token& stop) {
  WeightedSums<SteadyResponse, 1> sums(solver, point, false, stop);
  sums.add({point.detuning_hz(), point[Parameter::kAngleError]}, {1});
  const auto centre = sums.take()[0];
  const Vector3d coupling = centre.col(3);
  const auto exact = [&](double shift_hz) {
    point[Parameter::kEpsilon] = shift_hz;
    return propagator.rotation(point, stop);
  };
  double most = 0;
  // A second size guards against an offset at which the sequence happens to come round again.
  for (const double shift_hz : {offset_hz, -offset_hz, 0.62 * offset_hz, -0.62 * offset_hz}) {
    const double angle = 2 * std::numbers::pi * point.duration_s() * shift_hz * coupling.norm();
    const Matrix3d linear = Eigen::AngleAxisd(angle, coupling.normalized()) * centre.leftCols<3>();
    most = std::max(most, (exact(shift_hz) - linear).norm() / std::numbers::sqrt2);
  }
  return most;
}

}  // namespace

bool second_order_misleads(const Program& program, const LinearResponseSolver& solver,
                           const PropagatorSolver& propagator, const NoiseSpectrum& spectrum,
                           const Point& point, const RotationError& error,
                           const std::stop_token& stop) {
  const double variance = error.covariance.trace();
  const double lost = -std::expm1(-variance / 2);
  const double products = (variance * variance - error.covariance.squaredNorm()) / 2;
  const double angle =
      nonlinear_angle(solver, propagator, point, slow_deviation_hz(program, spectrum, point), stop);
  // That angle varies, which shrinks the Bloch vector, and it mixes axes that shrink differently.
  const double left_out =
      products / (4 * (1 + variance)) + angle * (angle + lost / 2) + error.outside / 2;
  return left_out > std::clamp(lost / 4, 1e-4, 1e-2);
}

}  // namespace baht

// The mean of a sequence's slope and fringe over spins that differ in detuning and drive strength.
//
// As a function of either, a response is band-limited. Evenly spaced samples therefore fix it, and
// the mean is their sum with weights that follow from the distribution's characteristic function.
#pragma once

#include <vector>

#include "baht/core/backends/linear_response.h"

namespace baht {

/// The means of a LinearResponse's members.
struct EnsembleMean {
  std::array<std::complex<double>, 9> slope;
  double fringe = 0;
  std::complex<double> fringe_slope;
  /// An estimate of the numerical error in each, and in the slope's singular values.
  double error = 0;
};

class EnsembleAverage {
 public:
  /// Refuses a bad field, and an ensemble that would take too long at some point of the grid. With
  /// a drive spread, the compiled experiment must take `own_angle_errors`.
  EnsembleAverage(std::shared_ptr<const CompiledExperiment> compiled, Ensemble ensemble,
                  const Fringe& fringe);

  EnsembleMean exact(const Point& point, const std::stop_token& stop) const;
  /// With H₀ = 0, where only the drive's spread is left.
  EnsembleMean first_order(const Point& point, const std::stop_token& stop) const;

  /// Rough costs of both, as in Job.
  double seconds_per_point() const { return seconds_per_point_; }
  double working_bytes() const { return working_bytes_; }
  Workload workload() const;

 private:
  class Spins;

  void check_fields() const;
  void budget(const Point& corner);
  double detuning_band(const Point& point) const;
  double angle_band(const Point& point) const;
  bool is_lorentzian(const Point& point) const;
  /// How far out a Lorentzian's wings must be sampled before they can be judged to have settled.
  double reach_hz(const Point& point) const;
  EnsembleMean lorentzian(const Point& point, const std::stop_token& stop) const;

  std::shared_ptr<const CompiledExperiment> compiled_;
  Ensemble ensemble_;
  std::unique_ptr<const LinearResponseSolver> solver_;
  double seconds_per_sample_;
  double farthest_line_hz_ = 0;
  double seconds_per_point_ = 0;
  double working_bytes_ = 0;
};

}  // namespace baht

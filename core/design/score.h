// Scores of sequences for one spin ½ over a band of detunings, angle errors and Rabi frequencies.
//
// The residual is the dipolar term of average Hamiltonian theory in the form of Choi et al. (2020),
// but taken along the exact trajectory.
#pragma once

#include <functional>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "baht/core/model/experiment.h"
#include "baht/core/run/job.h"

namespace baht {

/// A sequence that is only read when its turn comes. It may refuse.
struct Candidate {
  std::function<Sequence(const Limits&)> read;
  /// Its size as it was sent, for an estimate of the work.
  std::size_t bytes = 0;
};

/// A row for each candidate; the experiment's own sequence is not used, and its sweep is the band.
/// Columns: candidate, alpha_min, alpha_mean, dipolar_residual_max, sequence, refusal,
/// alpha_ensemble, closes.
Job score(const Experiment& experiment, std::vector<Candidate> candidates,
          const Limits& limits = {});

namespace design {

struct Score {
  double alpha_min = 0;
  double alpha_mean = 0;
  double dipolar_residual_max = 0;
  /// As in sensitivity.h, for an ensemble of one spin at each point of the band.
  double alpha_ensemble = 0;
  /// Whether the pulses alone, with no angle error, are the identity.
  bool closes = false;
  /// Whether the signal is positive in one interval and negative in another.
  bool alternates = false;
};

/// Refuses what no sequence could be scored with, and returns the number of points in the band.
std::uint64_t check_band(const Experiment& experiment, const Limits& limits);

Score score_of(Experiment experiment, Sequence sequence, const Limits& limits,
               const std::stop_token& stop, std::vector<std::string>* notes = nullptr);

}  // namespace design
}  // namespace baht

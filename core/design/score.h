// Scores of sequences for one spin ½ over a band of detunings, angle errors and Rabi frequencies.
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
/// Columns: candidate, alpha_min, alpha_mean, dipolar_residual_max, sequence, refusal.
Job score(const Experiment& experiment, std::vector<Candidate> candidates,
          const Limits& limits = {});

namespace design {

struct Score {
  double alpha_min = 0;
  double alpha_mean = 0;
  double dipolar_residual_max = 0;
};

/// Refuses what no sequence could be scored with, and returns the number of points in the band.
std::uint64_t check_band(const Experiment& experiment, const Limits& limits);

Score score_of(Experiment experiment, Sequence sequence, const Limits& limits,
               const std::stop_token& stop);

}  // namespace design
}  // namespace baht

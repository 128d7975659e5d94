// A multistart: rounds of seeded local searches, with the Pareto front of alpha and dipolar
// residual after each. Optimising and searching both run on it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "baht/core/design/score.h"

namespace baht {

/// Round r always does the same work for one seed, so rounds can be shared out among servers.
struct Effort {
  std::uint64_t seed = 0;
  std::uint64_t rounds = 16;
  std::uint64_t first_round = 0;
  /// Earlier results in notation, which compete too.
  std::vector<std::string> known;
};

namespace design {

/// The same numbers with any standard library, which its distributions do not promise.
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t round);
  /// In (0, 1).
  double uniform() { return (static_cast<double>(generator_() >> 12) + 0.5) * 0x1p-52; }
  std::size_t below(std::size_t end) { return generator_() % end; }

 private:
  std::mt19937_64 generator_;
};

struct ScoredSequence {
  Score score;
  std::string notation;
  std::size_t steps = 0;
  std::string source = "found";
};

/// Keeps the entries that no other beats in both scores, the least residual first. Of equal ones
/// that with the largest alpha_ensemble stays, then the shortest, so the result does not depend on
/// their order.
void keep_front(std::vector<ScoredSequence>& entries);

/// The same experiment on a band with at least four times the points on each range.
Experiment finer(Experiment experiment, double duration_s);

/// Refuses what neither an optimisation nor a search can take. Returns the points in the band.
std::uint64_t check_design(const Experiment& experiment, const Limits& limits);

struct Multistart {
  /// On the band that results are scored on.
  Experiment judged;
  double duration_s = 0;
  /// With a bound there is one winner. Without, the front is thinned to `keep`.
  std::optional<double> max_residual;
  std::size_t keep = 1;
  double seconds_per_round = 0;
  std::function<std::vector<Sequence>(std::uint64_t round, Random&, const std::stop_token&)> play;
  /// The sequence that was tuned, if one was. What is found is held against it.
  std::optional<Score> start;
  /// Only sequences that close compete.
  bool closed = false;
};

Job run_multistart(Multistart multistart, const Effort& effort, const Limits& limits);

}  // namespace design
}  // namespace baht

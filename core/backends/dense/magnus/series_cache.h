// The Magnus series of any system at each point of a grid.
#pragma once

#include <memory>
#include <mutex>

#include "baht/core/backends/dense/magnus/series.h"
#include "baht/core/backends/dense/propagation/sequence_propagator.h"
#include "baht/core/backends/magnus.h"

namespace baht::dense {

/// A series that was found at another duration, which only stretches the sequence.
struct StretchedSeries {
  std::shared_ptr<const MagnusSeries> series;
  double stretch = 1;
  double radius_s = 0;

  /// Orders count from 1.
  const ComplexMatrix& direction(std::size_t order) const {
    return series->terms[order - 1].direction;
  }
  long double size_hz(std::size_t order) const;
  long double error_hz(std::size_t order) const;

  std::optional<Divergence> divergence(const Point& point) const {
    if (point.duration_s() < radius_s) return std::nullopt;
    return Divergence{series->radius.kind, radius_s};
  }
};

/// Making one costs nothing. Any thread may call it.
class SeriesCache {
 public:
  /// A warning needs the radius only past the π bound, and roughly. A verdict always needs it.
  enum class Purpose : std::uint8_t { kWarning, kVerdict };

  SeriesCache(const std::shared_ptr<const CompiledExperiment>& compiled, std::size_t order,
              Purpose purpose);

  const SequencePropagator& sequence_propagator() const { return sequence_propagator_; }
  StretchedSeries at(const Point& point, const std::stop_token& stop) const;
  /// The point with a duration of 1, if the duration only stretches the sequence.
  Point normalised(const Point& point) const;
  /// Whether the duration only stretches the sequence, and changes no pulse.
  bool stretches() const { return sequence_propagator_.compiled().scales_with_duration(); }
  /// The share of a grid's points that differ in more than a stretch and, if set, the detuning.
  double distinct_share(bool any_detuning) const;

  double seconds_per_point() const;
  double held_bytes() const;
  double working_bytes() const;

 private:
  std::size_t most_order() const { return std::max(orders_.wanted, orders_.for_radius); }

  SequencePropagator sequence_propagator_;
  Orders orders_;
  mutable std::mutex mutex_;
  mutable Point last_normalised_;
  mutable std::shared_ptr<const MagnusSeries> last_;
};

}  // namespace baht::dense

// A point as a normalised point and a scale.
//
// A Magnus term of order m is proportional to field^m · t^(m−1), so points that differ only in the
// field's strength, or in a duration that stretches the whole sequence, share one series.
#pragma once

#include "baht/core/base/memo.h"
#include "baht/core/compile/compiled_experiment.h"

namespace baht {

struct ScaledPoint {
  /// The point with its fields divided by `field_hz`, and a duration of 1 if that only stretches
  /// it.
  Point normalised;
  /// The detuning, which may be 0; with a signal, about the larger of the two fields.
  double field_hz = 0;
  /// π·field_hz·t: the λ at which the normalised point's propagator is the point's.
  long double lambda = 0;

  /// The duration at which |λ| would reach `size`.
  double duration_at(double size) const;
};

ScaledPoint take_scale(const CompiledExperiment& compiled, const Point& point);

/// What each point pays of a cost that arises once for each normalised point.
double per_point(const CompiledExperiment& compiled, double seconds_per_normalised);

/// Rough costs of finding one normalised point's radius.
double radius_seconds(const CompiledExperiment& compiled);
double radius_bytes(const CompiledExperiment& compiled);

/// Results for the last few normalised points, shared by the threads of one job.
template <class Result>
struct MemoByScaledPoint : Memo<decltype(Point::values), Result> {
  MemoByScaledPoint() : Memo<decltype(Point::values), Result>(256) {}
};

}  // namespace baht

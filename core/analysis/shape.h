// What is left of a point when its scale is taken out.
//
// A Magnus term of order m is proportional to field^m · t^(m−1), so points that differ only in the
// field's strength, or in a duration that stretches the whole sequence, share one series.
#pragma once

#include "baht/core/model/memo.h"
#include "baht/core/model/setup.h"

namespace baht {

struct Scaled {
  /// The point with its fields divided by `field_hz`, and a duration of 1 if that only stretches
  /// it.
  Point shape;
  /// The detuning, which may be 0; with a signal, about the larger of the two fields.
  double field_hz = 0;
  /// π·field_hz·t: the λ at which the shape's propagator is the point's.
  long double lambda = 0;

  /// The duration at which |λ| would reach `size`.
  double duration_at(double size) const;
};

Scaled take_scale(const Setup& setup, const Point& point);

/// What each point pays of a cost that arises once for each shape.
double per_point(const Setup& setup, double seconds_per_shape);

/// Rough costs of finding one shape's radius.
double radius_seconds(const Setup& setup);
double radius_bytes(const Setup& setup);

/// Results for the last few shapes, shared by the threads of one job.
template <class Result>
struct ByShape : Memo<decltype(Point::values), Result> {
  ByShape() : Memo<decltype(Point::values), Result>(256) {}
};

}  // namespace baht

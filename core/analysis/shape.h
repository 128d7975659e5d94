// What is left of a point when its scale is taken out.
//
// A Magnus term of order m is proportional to field^m · t^(m−1), so points that differ only in the
// field's strength, or in a duration that stretches the whole sequence, share one series.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <utility>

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
class ByShape {
 public:
  std::shared_ptr<const Result> get(const Point& shape, const std::function<Result()>& compute) {
    {
      const std::lock_guard lock(mutex_);
      if (const auto found = known_.find(shape.values); found != known_.end()) return found->second;
    }
    auto result = std::make_shared<const Result>(compute());
    const std::lock_guard lock(mutex_);
    if (known_.size() == kMostShapes) known_.clear();
    known_.emplace(shape.values, result);
    return result;
  }

 private:
  static constexpr std::size_t kMostShapes = 256;

  std::mutex mutex_;
  std::map<decltype(Point::values), std::shared_ptr<const Result>> known_;
};

}  // namespace baht

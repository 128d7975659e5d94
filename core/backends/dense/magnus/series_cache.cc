#include "baht/core/backends/dense/magnus/series_cache.h"

#include <algorithm>
#include <cmath>

namespace baht::dense {
namespace {

using enum Parameter;

// The work grows as the cube of the order and of the dimension.
std::size_t orders_for_radius(std::size_t side, SeriesCache::Purpose purpose) {
  if (purpose == SeriesCache::Purpose::kVerdict) return side <= 16 ? 32 : side <= 64 ? 20 : 12;
  return side <= 16 ? 20 : side <= 64 ? 12 : 1;
}

}  // namespace

long double StretchedSeries::size_hz(std::size_t order) const {
  return series->terms[order - 1].size_hz * std::pow(1.0L * stretch, static_cast<int>(order) - 1);
}

long double StretchedSeries::error_hz(std::size_t order) const {
  return series->terms[order - 1].error_hz * std::pow(1.0L * stretch, static_cast<int>(order) - 1);
}

SeriesCache::SeriesCache(const std::shared_ptr<const CompiledExperiment>& compiled,
                         std::size_t order, Purpose purpose)
    : sequence_propagator_(compiled),
      orders_{order, orders_for_radius(dimension(compiled->system()), purpose)} {
  if (purpose == Purpose::kVerdict) return;
  // The radius is a factor on the duration of the normalised point.
  orders_.enough = 0;
  for (const Point& corner : compiled->corners())
    orders_.enough = std::max(orders_.enough, stretches() ? corner.duration_s() : 1);
}

Point SeriesCache::normalised(const Point& point) const {
  if (!stretches()) return point;
  const Program& program = sequence_propagator_.compiled().program();
  Point normalised = point;
  normalised[kDuration] = 1;
  normalised[kTau] =
      1 / (static_cast<double>(point.cycles(program)) * program.cycle().length.units);
  return normalised;
}

StretchedSeries SeriesCache::at(const Point& point, const std::stop_token& stop) const {
  const Point own = normalised(point);
  std::shared_ptr<const MagnusSeries> series;
  if (const std::lock_guard lock(mutex_); own == last_normalised_) series = last_;
  if (!series) {
    series = std::make_shared<const MagnusSeries>(
        magnus_series(sequence_propagator_.operators(), sequence_propagator_.compiled().program(),
                      own, orders_, stop));
    const std::lock_guard lock(mutex_);
    last_normalised_ = own;
    last_ = series;
  }
  return {series, point.duration_s() / own.duration_s(), series->radius.value * own.duration_s()};
}

double SeriesCache::distinct_share(bool any_detuning) const {
  const std::vector<Axis>& axes = sequence_propagator_.compiled().grid().axes();
  double share = 1;
  for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis) {
    const bool time = axis->parameter == kDuration || axis->parameter == kTau;
    if (time ? !stretches() : !any_detuning || axis->parameter != kDetuning) break;
    share /= static_cast<double>(size(*axis));
  }
  return share;
}

double SeriesCache::seconds_per_point() const {
  return distinct_share(false) * series_seconds(sequence_propagator_.compiled(), most_order());
}

double SeriesCache::held_bytes() const {
  return sequence_propagator_.held_bytes() +
         static_cast<double>(orders_.wanted) *
             matrix_bytes(dimension(sequence_propagator_.compiled().system()));
}

double SeriesCache::working_bytes() const {
  return series_bytes(sequence_propagator_.compiled(), most_order());
}

}  // namespace baht::dense

#include "baht/core/dense/series_source.h"

#include <algorithm>
#include <cmath>

namespace baht::dense {
namespace {

using enum Parameter;

// The work grows as the cube of the order and of the dimension.
std::size_t orders_for_radius(std::size_t side, SeriesSource::Purpose purpose) {
  if (purpose == SeriesSource::Purpose::kVerdict) return side <= 16 ? 32 : side <= 64 ? 20 : 12;
  return side <= 16 ? 20 : side <= 64 ? 12 : 1;
}

}  // namespace

long double StretchedSeries::size_hz(std::size_t order) const {
  return series->terms[order - 1].size_hz * std::pow(1.0L * stretch, static_cast<int>(order) - 1);
}

long double StretchedSeries::error_hz(std::size_t order) const {
  return series->terms[order - 1].error_hz * std::pow(1.0L * stretch, static_cast<int>(order) - 1);
}

SeriesSource::SeriesSource(const std::shared_ptr<const Setup>& setup, std::size_t order,
                           Purpose purpose)
    : evolver_(setup), orders_{order, orders_for_radius(dimension(setup->system()), purpose)} {
  if (purpose == Purpose::kVerdict) return;
  // The radius is a factor on the duration of a point's shape.
  orders_.enough = 0;
  for (const Point& corner : setup->corners())
    orders_.enough = std::max(orders_.enough, stretches() ? corner.duration_s() : 1);
}

Point SeriesSource::shape(const Point& point) const {
  if (!stretches()) return point;
  const Program& program = evolver_.setup().program();
  Point shape = point;
  shape[kDuration] = 1;
  shape[kTau] = 1 / (static_cast<double>(point.cycles(program)) * program.cycle().length.units);
  return shape;
}

StretchedSeries SeriesSource::at(const Point& point, const std::stop_token& stop) const {
  const Point own = shape(point);
  std::shared_ptr<const MagnusSeries> series;
  if (const std::lock_guard lock(mutex_); own == last_shape_) series = last_;
  if (!series) {
    series = std::make_shared<const MagnusSeries>(
        magnus_series(evolver_.operators(), evolver_.setup().program(), own, orders_, stop));
    const std::lock_guard lock(mutex_);
    last_shape_ = own;
    last_ = series;
  }
  return {series, point.duration_s() / own.duration_s(), series->radius.value * own.duration_s()};
}

double SeriesSource::distinct_share(bool any_detuning) const {
  const std::vector<Axis>& axes = evolver_.setup().grid().axes();
  double share = 1;
  for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis) {
    const bool time = axis->parameter == kDuration || axis->parameter == kTau;
    if (time ? !stretches() : !any_detuning || axis->parameter != kDetuning) break;
    share /= static_cast<double>(size(*axis));
  }
  return share;
}

double SeriesSource::seconds_per_point() const {
  return distinct_share(false) * series_seconds(evolver_.setup(), most_order());
}

double SeriesSource::held_bytes() const {
  return evolver_.held_bytes() +
         static_cast<double>(orders_.wanted) * matrix_bytes(dimension(evolver_.setup().system()));
}

double SeriesSource::working_bytes() const { return series_bytes(evolver_.setup(), most_order()); }

}  // namespace baht::dense

#include "baht/core/model/grid.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"

namespace baht {
namespace {

void validate(const Range& range, const ParameterInfo& parameter) {
  const std::string_view name = parameter.name;
  require(range.start, parameter.domain, name);
  require(range.stop, parameter.domain, name);
  if (range.count == 1 && range.start != range.stop) {
    refuse("{} runs from {} to {} with a count of 1, but two different ends need at least 2 points",
           name, range.start, range.stop);
  }
  if (range.logarithmic) {
    if (range.start * range.stop <= 0 || std::abs(range.start) < 1e-30 ||
        std::abs(range.stop) < 1e-30) {
      refuse("{} runs from {} to {}, but a logarithmic range must not reach or cross 0", name,
             range.start, range.stop);
    }
  } else if (parameter.domain == Domain::kCount && range.count > 1 &&
             std::fmod(range.stop - range.start, static_cast<double>(range.count - 1)) != 0) {
    refuse(
        "{} runs from {} to {} in {} points, but each must be a whole number; {} points would do",
        name, range.start, range.stop, range.count, std::abs(range.stop - range.start) + 1);
  }
}

std::pair<double, double> checked_bounds(const Axis& axis) {
  const ParameterInfo& parameter = info(axis.parameter);
  if (size(axis) == 0)
    refuse("the sweep of {} has no points, but needs at least 1", parameter.name);
  if (const auto* range = std::get_if<Range>(&axis.points)) {
    validate(*range, parameter);
    return std::minmax(range->start, range->stop);
  }
  const auto& list = std::get<std::vector<double>>(axis.points);
  for (const double value : list) require(value, parameter.domain, parameter.name);
  const auto [least, greatest] = std::minmax_element(list.begin(), list.end());
  return {*least, *greatest};
}

// Writes values number `first` to `first + count - 1` of one axis.
void axis_values(const Axis& axis, std::uint64_t first, std::size_t count, double* out) {
  const auto* range = std::get_if<Range>(&axis.points);
  if (range == nullptr) {
    std::copy_n(std::get<std::vector<double>>(axis.points).data() + first, count, out);
    return;
  }
  const bool whole = info(axis.parameter).domain == Domain::kCount;
  const double start = range->start;
  const double span = range->stop - start;
  const auto steps = static_cast<double>(std::max<std::uint64_t>(range->count - 1, 1));
  const auto from = static_cast<double>(first);
  const auto end = static_cast<int>(count);
  if (range->logarithmic) {
    // The extra digits make a range over decades hit the round numbers.
    const long double ratio = static_cast<long double>(range->stop) / start;
    for (int i = 0; i < end; ++i) {
      out[i] = static_cast<double>(start * std::pow(ratio, (from + i) / (1.0L * steps)));
    }
  } else {
    for (int i = 0; i < end; ++i) out[i] = start + span * (from + i) / steps;
  }
  if (whole) std::transform(out, out + count, out, [](double value) { return std::round(value); });
  if (first + count == range->count) out[count - 1] = range->stop;
}

}  // namespace

std::uint64_t size(const Axis& axis) {
  const auto* range = std::get_if<Range>(&axis.points);
  return range != nullptr ? range->count : std::get<std::vector<double>>(axis.points).size();
}

Grid::Grid(const Settings& settings, std::vector<Axis> axes, const Limits& limits)
    : settings_(settings), axes_(std::move(axes)) {
  PerParameter<bool> seen;
  for (const ParameterInfo& entry : kParameters) {
    const double value = settings[entry.parameter].value_or(entry.fallback);
    seen[entry.parameter] = settings[entry.parameter].has_value();
    if (seen[entry.parameter]) require(value, entry.domain, entry.name);
    bounds_[entry.parameter] = {value, value};
  }
  double points = 1;
  for (const Axis& axis : axes_) {
    if (std::exchange(seen[axis.parameter], true)) {
      refuse("{} is given twice, but it can only be set or swept once", info(axis.parameter).name);
    }
    bounds_[axis.parameter] = checked_bounds(axis);
    points *= static_cast<double>(size(axis));
    points_ *= size(axis);
  }
  if (points > static_cast<double>(limits.points)) {
    refuse("the sweep has {} points, past the limit of {}; use fewer or split it", points,
           limits.points);
  }
}

bool Grid::swept(Parameter parameter) const {
  return std::any_of(axes_.begin(), axes_.end(),
                     [parameter](const Axis& axis) { return axis.parameter == parameter; });
}

void Grid::values(Parameter parameter, std::uint64_t first, std::size_t count, double* out) const {
  std::uint64_t stride = 1;
  auto axis = axes_.rbegin();
  for (; axis != axes_.rend() && axis->parameter != parameter; ++axis) stride *= size(*axis);
  if (axis == axes_.rend()) {
    std::fill_n(out, count, bounds_[parameter].first);
    return;
  }
  const std::uint64_t length = size(*axis);
  for (std::size_t done = 0; done < count;) {
    const std::uint64_t point = first + done;
    const std::uint64_t index = point / stride % length;
    const std::size_t run = std::min<std::uint64_t>(
        count - done, stride == 1 ? length - index : stride - point % stride);
    axis_values(*axis, index, stride == 1 ? run : 1, out + done);
    if (stride > 1) std::fill_n(out + done + 1, run - 1, out[done]);
    done += run;
  }
}

bool gives(const Experiment& experiment, Parameter parameter) {
  return experiment.settings[parameter] ||
         std::ranges::count(experiment.sweep, parameter, &Axis::parameter) > 0;
}

void refuse_two_times(const Grid& grid) {
  if (grid.given(Parameter::kDuration) && grid.given(Parameter::kTau)) {
    refuse("duration_s and tau_s are both given, but either fixes the other; give only one");
  }
}

}  // namespace baht

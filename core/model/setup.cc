#include "baht/core/model/setup.h"

#include <algorithm>
#include <cmath>

#include "baht/core/model/error.h"

namespace baht {
namespace {

using enum Parameter;

// Times that agree to this fraction are equal up to rounding.
constexpr double kSameTime = 1e-12;
// Past this many turns, a double no longer fixes the phase to a thousandth of a radian.
constexpr double kMostTurns = 1e12;

}  // namespace

Setup::Setup(const Experiment& experiment, const Limits& limits)
    : program_(compile(experiment.sequence, experiment.signal, limits)),
      grid_(experiment.settings, experiment.sweep, limits),
      duration_given_(grid_.given(kDuration)) {
  check_timing();
  if (program_.in_hz && grid_.given(kDetuning)) {
    refuse("detuning_hz is given, but the frames are in Hz and do not depend on it; leave it out");
  }
  PointBatch batch;
  batch.count = 1;
  for (std::size_t corner = 0; corner < std::size_t{1} << grid_.axes().size(); ++corner) {
    std::size_t bits = corner;
    for (const ParameterInfo& entry : kParameters) {
      const auto [least, greatest] = grid_.bounds(entry.parameter);
      batch[entry.parameter][0] = bits % 2 == 0 ? least : greatest;
      if (grid_.swept(entry.parameter)) bits /= 2;
    }
    resolve(batch);
    corners_.push_back(batch.at(0));
    check(corners_.back(), limits);
  }
}

void Setup::check_timing() const {
  const Span& length = program_.cycle().length;
  if (length == Span{}) {
    refuse("sequence has no delay, so it has no duration; add one, such as tau or 250ns");
  }
  if (duration_given_ && grid_.given(kTau)) {
    refuse("duration_s and tau_s are both given, but either fixes the other; give only one");
  }
  if (program_.uses_tau && !duration_given_ && !grid_.given(kTau)) {
    refuse("sequence is timed in tau, so it needs duration_s or tau_s; give one of them");
  }
  if (!program_.uses_tau && grid_.given(kTau)) {
    refuse("tau_s is given, but the sequence has no tau; use duration_s to scale its delays");
  }
}

void Setup::check(const Point& corner, const Limits& limits) const {
  if (corner[kRepeats] * program_.most_passes > static_cast<double>(limits.repeats)) {
    refuse("repeats is {:g}, which runs a step {:g} times, past the limit of {:g}",
           corner[kRepeats], corner[kRepeats] * program_.most_passes,
           static_cast<double>(limits.repeats));
  }
  const double duration = corner.duration_s();
  const double fixed =
      static_cast<double>(corner.cycles(program_)) * program_.cycle().length.seconds;
  if (duration < fixed * (1 - kSameTime)) {
    refuse(
        "duration_s is {}, too short to fit the sequence's fixed times; it must be at least "
        "{:.13g}",
        duration, fixed);
  }
  for (const Parameter frequency : {kDetuning, kEpsilon}) {
    const double factor = frequency == kDetuning ? program_.most_field : program_.most_signal;
    if (std::abs(corner[frequency]) * factor * duration > kMostTurns) {
      refuse("{} is {:g} over a duration of {:g} s, past the limit of {:g} turns of phase",
             program_.in_hz && frequency == kDetuning ? "a frame's field" : info(frequency).name,
             corner[frequency] * factor, duration, kMostTurns);
    }
  }
}

void Setup::resolve(PointBatch& batch) const {
  if (program_.in_hz) std::fill_n(batch[kDetuning], batch.count, 1.0);
  const Span repeat = program_.cycle().length * static_cast<double>(program_.cycles);
  const double* __restrict repeats = batch[kRepeats];
  double* __restrict unit = batch[kTau];
  double* __restrict duration = batch[kDuration];
  if (duration_given_) {
    for (std::size_t i = 0; i < batch.count; ++i) {
      // What `check` lets through is at worst a rounding below zero.
      const double free = std::max(duration[i] - repeats[i] * repeat.seconds, 0.0);
      unit[i] = free / (repeats[i] * repeat.units);
    }
    return;
  }
  if (!program_.uses_tau) std::fill_n(unit, batch.count, 1.0);
  for (std::size_t i = 0; i < batch.count; ++i) {
    duration[i] = repeats[i] * (repeat.units * unit[i] + repeat.seconds);
  }
}

void Setup::load(std::uint64_t first, std::size_t count, PointBatch& batch) const {
  batch.count = count;
  for (const ParameterInfo& entry : kParameters) {
    grid_.values(entry.parameter, first, count, batch[entry.parameter]);
  }
  resolve(batch);
  for (auto& values : batch.values) {
    std::fill(values.data() + count, values.data() + batch.padded_count(), values[count - 1]);
  }
}

void Setup::require_unfoldable(const Limits& limits) const {
  if (program_.cycle().unfolded > static_cast<double>(limits.unfolded_steps)) {
    refuse(
        "sequence unfolds to {} steps a cycle, past this analysis's limit of {}; repeats of the "
        "whole cycle do not count",
        program_.cycle().unfolded, limits.unfolded_steps);
  }
}

}  // namespace baht

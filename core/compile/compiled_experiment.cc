#include "baht/core/compile/compiled_experiment.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/units.h"
#include "baht/core/compile/compile.h"
#include "baht/core/compile/remarks.h"

namespace baht {
namespace {

using enum Parameter;

// Times that agree to this fraction are equal up to rounding.
constexpr double kSameTime = 1e-12;

void check_signal(const Signal& signal, const Grid& grid, const CompiledExperiment::Takes& takes) {
  const bool sine = signal.waveform == Waveform::kSine;
  if (!takes.sine && (sine || grid.given(kFrequency))) {
    refuse("{}, but only response, sensitivity, score, optimize and search take a sine wave",
           sine ? "signal is a sine" : "frequency_hz is given");
  }
  if (!takes.linewidth && grid.given(kLinewidth))
    refuse("linewidth_hz is given, but only sensitivity takes it");
  check_sine(signal, grid);
}

}  // namespace

void check_sine(const Signal& signal, const Grid& grid) {
  const bool sine = signal.waveform == Waveform::kSine;
  if (sine && !grid.given(kFrequency)) refuse("signal is a sine, so it needs frequency_hz");
  if (!sine && signal.specified() && grid.given(kFrequency)) {
    refuse("frequency_hz is given, but the signal is not a sine; leave out one of them");
  }
}

CompiledExperiment::CompiledExperiment(const Experiment& experiment, const Limits& limits,
                                       const Takes& takes)
    : system_(completed(experiment.system, limits)),
      grid_(experiment.settings, experiment.sweep, limits),
      program_(compile(experiment, Drives(system_, grid_, takes.own_angle_errors),
                       dimension(system_), limits)),
      duration_given_(grid_.given(kDuration)) {
  check_signal(experiment.signal, grid_, takes);
  check_timing();
  if (program_.in_hz && grid_.given(kDetuning)) {
    refuse("detuning_hz is given, but the frames are in Hz and do not depend on it; leave it out");
  }
  if (program_.has_frames) {
    if (!is_bare_spin_half(system_))
      refuse("system is given, but frames given directly are those of one spin 1/2; use pulses");
    for (const Parameter drive : {kRabi, kAngleError}) {
      if (grid_.given(drive))
        refuse("{} is given, but frames given directly have no pulses", info(drive).name);
    }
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
  notes_ = remarks(experiment, *this);
}

void CompiledExperiment::check_timing() const {
  const Duration& length = program_.cycle().length;
  if (length == Duration{}) {
    refuse(
        "sequence has no delay, so it has no duration; add one, such as tau or 250ns, or give "
        "rabi_hz");
  }
  refuse_two_times(grid_);
  if (program_.uses_tau && !duration_given_ && !grid_.given(kTau)) {
    refuse("sequence is timed in tau, so it needs duration_s or tau_s; give one of them");
  }
  if (!program_.uses_tau && grid_.given(kTau)) {
    refuse("tau_s is given, but the sequence has no tau; use duration_s to scale its delays");
  }
}

void CompiledExperiment::check(const Point& corner, const Limits& limits) const {
  if (corner[kRepeats] * program_.most_passes > static_cast<double>(limits.repeats)) {
    refuse("repeats is {}, which runs a step {} times, past the limit of {}", corner[kRepeats],
           corner[kRepeats] * program_.most_passes, limits.repeats);
  }
  const double duration = corner.duration_s();
  check_fit(corner);
  double most_turns = 0;
  for (const Element& element : program_.elements) {
    const auto* evolution = std::get_if<Evolution>(&element);
    if (evolution == nullptr) continue;
    const Rotation turn = corner.control(*evolution);
    most_turns = std::max(most_turns, std::hypot(turn.angle_deg, turn.z_deg) / 360);
  }
  if (most_turns > kMostTurns)
    refuse("a pulse or a segment makes {} turns, past the limit of {:g}", most_turns, kMostTurns);
  for (const Parameter frequency : {kDetuning, kEpsilon, kFrequency}) {
    const double factor = frequency == kDetuning  ? program_.most_field
                          : frequency == kEpsilon ? program_.most_signal
                                                  : 1;
    if (std::abs(corner[frequency]) * factor * duration > kMostTurns) {
      refuse("{} is {} over a duration of {} s, past the limit of {:g} turns of phase",
             program_.in_hz && frequency == kDetuning ? "a frame's field" : info(frequency).name,
             corner[frequency] * factor, duration, kMostTurns);
    }
  }
}

void CompiledExperiment::check_fit(const Point& corner) const {
  const auto fixed_part = [&](const Duration& span) {
    return span.seconds + span.turns / corner[kRabi];
  };
  // Centre spacing takes time from the delays, and none may fall below 0.
  double least_unit = 0;
  for (const Element& element : program_.elements) {
    const auto* wait = std::get_if<Wait>(&element);
    if (wait == nullptr) continue;
    const Duration& gap = wait->length;
    if (gap.units > 0) least_unit = std::max(least_unit, -fixed_part(gap) / gap.units);
    const double seconds = gap.units * corner[kTau] + fixed_part(gap);
    if (gap.units <= 0 &&
        seconds < -kSameTime * (std::abs(gap.seconds) + std::abs(gap.units * corner[kTau]))) {
      refuse(
          "the pulses overlap: a delay is {} too short for the half widths on either side; "
          "lengthen it, or raise rabi_hz",
          format_value(-seconds, "s"));
    }
  }
  const Duration& cycle = program_.cycle().length;
  const double shortest =
      static_cast<double>(corner.cycles(program_)) * (cycle.units * least_unit + fixed_part(cycle));
  const double duration = corner.duration_s();
  if (duration < shortest * (1 - kSameTime)) {
    const bool by_tau = grid_.given(kTau);
    refuse(
        "{} {:.13g} s, too short to fit the sequence's pulses and fixed times; the duration must "
        "be at least {:.13g} s{}",
        by_tau            ? "tau_s is"
        : duration_given_ ? "duration_s is"
                          : "the sequence lasts",
        by_tau ? corner[kTau] : duration, shortest,
        by_tau ? fmt::format(", and tau {:.13g} s", least_unit) : "");
  }
  if (cycle.units == 0 && duration > shortest * (1 + kSameTime)) {
    refuse(
        "duration_s is {:.13g} s, but the sequence has no delay to stretch and lasts {:.13g} s; "
        "leave it out",
        duration, shortest);
  }
  if (duration == 0 && !program_.all_in_units) {
    refuse(
        "the duration is 0, but it must be above 0 for a sequence with segments or pulses of "
        "finite width");
  }
}

void CompiledExperiment::resolve(PointBatch& batch) const {
  if (program_.in_hz) std::fill_n(batch[kDetuning], batch.count, 1.0);
  const Duration repeat = program_.cycle().length * static_cast<double>(program_.cycles);
  const double* __restrict repeats = batch[kRepeats];
  double* __restrict unit = batch[kTau];
  double* __restrict duration = batch[kDuration];
  const double* __restrict rabi = batch[kRabi];
  std::array<double, PointBatch::kCapacity> fixed;
  std::fill_n(fixed.data(), batch.count, repeat.seconds);
  for (std::size_t i = 0; i < (repeat.turns == 0 ? 0 : batch.count); ++i)
    fixed[i] += repeat.turns / rabi[i];
  if (duration_given_ && repeat.units != 0) {
    for (std::size_t i = 0; i < batch.count; ++i) {
      // What `check` lets through is at worst a rounding below zero.
      const double free = duration[i] - repeats[i] * fixed[i];
      unit[i] = (free > kSameTime * duration[i] ? free : 0) / (repeats[i] * repeat.units);
    }
    return;
  }
  if (!program_.uses_tau) std::fill_n(unit, batch.count, 1.0);
  if (duration_given_) return;
  for (std::size_t i = 0; i < batch.count; ++i)
    duration[i] = repeats[i] * (repeat.units * unit[i] + fixed[i]);
}

void CompiledExperiment::load(std::uint64_t first, std::size_t count, PointBatch& batch) const {
  batch.count = count;
  for (const ParameterInfo& entry : kParameters) {
    grid_.values(entry.parameter, first, count, batch[entry.parameter]);
  }
  resolve(batch);
  for (auto& values : batch.values) {
    std::fill(values.data() + count, values.data() + batch.padded_count(), values[count - 1]);
  }
}

void CompiledExperiment::require_unfoldable(const Limits& limits) const {
  if (program_.cycle().unfolded > static_cast<double>(limits.unfolded_steps)) {
    refuse(
        "sequence unfolds to {} steps a cycle, past this analysis's limit of {}; repeats of the "
        "whole cycle do not count",
        program_.cycle().unfolded, limits.unfolded_steps);
  }
}

}  // namespace baht

#include "baht/core/compile/remarks.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "baht/core/model/system_bounds.h"

namespace baht {
namespace {

using enum Parameter;
using Notes = std::vector<std::string>;

// Half a unit in the last of the six decimals that a table shows.
constexpr double kVisibleError = 5e-7;

template <class Test>
bool any_pulse(const Program& program, Test&& test) {
  return std::ranges::any_of(program.elements, [&](const Element& element) {
    const auto* evolution = std::get_if<Evolution>(&element);
    return evolution != nullptr && evolution->is_pulse() && test(*evolution);
  });
}

void on_timing(const Experiment& experiment, const CompiledExperiment& compiled, Notes& notes) {
  const Program& program = compiled.program();
  const Grid& grid = compiled.grid();
  const bool uses_rabi =
      any_pulse(program, [](const Evolution& pulse) { return pulse.length.turns != 0; });
  const bool has_widths =
      any_pulse(program, [](const Evolution& pulse) { return pulse.length != Duration{}; });
  if (grid.given(kRabi) && !uses_rabi) {
    notes.push_back(fmt::format(
        "The Rabi frequency has no effect: {}.",
        has_widths ? "each segment, and each pulse on a channel, already has one of its own"
                   : "the sequence has no pulse for it to time"));
  }
  if (grid.given(kTau) && uses_rabi && experiment.spacing == Spacing::kUnspecified)
    notes.emplace_back(kGapsNote);
  if (experiment.spacing == Spacing::kCentre && !has_widths) notes.emplace_back(kIdleSpacingNote);
  if (program.ends == Ends::kShot) {
    notes.emplace_back(
        "The sequence was taken as a shot: its first and last pulses each take half their width "
        "from the one delay beside them. If it repeats, give the repeats, even 1.");
  } else if (program.ends == Ends::kCycle) {
    notes.emplace_back(
        "The sequence was taken as a cycle: the pulses at its ends are one group, which takes half "
        "its width from the first delay and half from the last.");
  }
}

void on_angle_error(const CompiledExperiment& compiled, Notes& notes) {
  const auto [least, greatest] = compiled.grid().bounds(kAngleError);
  const double largest = -least > greatest ? least : greatest;
  // An error of −1 leaves no angle to tell a pulse by.
  if (largest != 0 && largest != -1 && !has_drive(compiled.program())) {
    notes.emplace_back(
        "The angle error has no effect: the sequence has no pulse or drive to scale.");
  } else if (auto warning = percent_warning("angle error", largest)) {
    notes.push_back(std::move(*warning));
  }
}

// The phase in radians that one cycle's controls turn, and one more for each step that it runs.
double control_phase(const Program& program, const Point& point) {
  std::vector<double> passages;
  passages.reserve(program.passages.size());
  for (const LoopBody& passage : program.passages) {
    double phase = 0;
    for (const Operation& operation : passage.operations) {
      if (operation.passes != 0) {
        phase += static_cast<double>(operation.passes) * passages[operation.index];
        continue;
      }
      const Element& element = program.elements[operation.index];
      Rotation turn;
      if (const auto* whole = std::get_if<Rotation>(&element)) turn = *whole;
      if (const auto* evolution = std::get_if<Evolution>(&element))
        turn = point.control(*evolution);
      phase += 1 + (std::abs(turn.angle_deg) + std::abs(turn.z_deg)) * std::numbers::pi / 180;
    }
    passages.push_back(phase);
  }
  return passages.back();
}

// Each step is rounded once, and a repeat has the same rounding again, so the errors add up.
void on_rounding(const CompiledExperiment& compiled, Notes& notes) {
  const Program& program = compiled.program();
  const double system_hz = fastest_hz(compiled.system());
  const auto field_phase = [&](const Point& point) {
    const double field_hz = std::abs(point.detuning_hz()) * program.most_field +
                            std::abs(point.epsilon_hz()) * program.most_signal;
    return 2 * std::numbers::pi * point.duration_s() *
           (field_hz * sz_spread(compiled.system()) + point[kFrequency] + system_hz);
  };
  // No corner's controls turn further than this point's.
  Point far = compiled.corners().front();
  double phase = 0;
  for (const Point& corner : compiled.corners()) {
    phase = std::max(phase, field_phase(corner));
    for (const Parameter parameter : {kTau, kRepeats})
      far[parameter] = std::max(far[parameter], corner[parameter]);
    far[kAngleError] = std::max(far[kAngleError], std::abs(corner[kAngleError]));
  }
  phase += static_cast<double>(far.cycles(program)) * control_phase(program, far);
  const double error = phase * std::numeric_limits<double>::epsilon();
  if (error <= kVisibleError) return;
  const int decimals = static_cast<int>(-std::log10(2 * error));
  notes.push_back(fmt::format(
      "warning: the phases add up to so many turns that rounding may leave {}; use fewer repeats, "
      "a shorter duration or a rotating frame",
      decimals < 1 ? "no good digit" : fmt::format("only {} good decimals", decimals)));
}

}  // namespace

bool has_drive(const Program& program) {
  return std::ranges::any_of(program.elements, [](const Element& element) {
    if (const auto* turn = std::get_if<Rotation>(&element)) return turn->angle_deg != 0;
    const auto* evolution = std::get_if<Evolution>(&element);
    return evolution != nullptr && evolution->is_pulse();
  });
}

bool signal_alternates(const Program& program, std::uint64_t cycles) {
  // For each loop body: the one sign that its intervals have, or 0 if it has none.
  std::vector<int> signs;
  signs.reserve(program.passages.size());
  for (const LoopBody& passage : program.passages) {
    int seen = 0;
    for (const Operation& operation : passage.operations) {
      int sign = 0;
      if (operation.passes != 0) {
        sign = operation.sign * signs[operation.index];
        if (sign != 0 && operation.passes > 1 && program.passages[operation.index].flips)
          return true;
      } else if (const auto evolution = evolution_of(program.elements[operation.index])) {
        sign = evolution->is_pulse() ? 0 : operation.sign;
      }
      if (sign * seen < 0) return true;
      if (sign != 0) seen = sign;
    }
    signs.push_back(seen);
  }
  return cycles > 1 && program.cycle().flips;
}

std::optional<std::string> percent_warning(std::string_view name, double fraction) {
  if (std::abs(fraction) < 0.5) return std::nullopt;
  return fmt::format("warning: the {0} of {1:g} is a fraction, so it means {2:g}%; {1:g}% is {3:g}",
                     name, fraction, 100 * fraction, fraction / 100);
}

std::vector<std::string> remarks(const Experiment& experiment, const CompiledExperiment& compiled) {
  Notes notes;
  on_timing(experiment, compiled, notes);
  on_angle_error(compiled, notes);
  const Program& program = compiled.program();
  const auto most_repeats = static_cast<std::uint64_t>(compiled.grid().bounds(kRepeats).second);
  if (experiment.signal.waveform == Waveform::kAc &&
      !signal_alternates(program, most_repeats * program.cycles)) {
    notes.emplace_back(
        "warning: no pulse stands between two delays, so the ac signal never flips, and the result "
        "is that of a dc signal");
  }
  on_rounding(compiled, notes);
  return notes;
}

}  // namespace baht

// Experiments for tests: named ones in a line, and random ones.
#pragma once

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <initializer_list>
#include <ostream>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/formats/sequence_text.h"
#include "baht/core/model/experiment.h"
#include "baht/core/run/stream.h"

namespace baht {

using enum Parameter;
inline const Signal kAc{Waveform::kAc};

inline Experiment experiment_of(const Sequence& sequence,
                                std::initializer_list<std::pair<Parameter, double>> settings,
                                const Signal& signal = {}) {
  Experiment experiment{.sequence = sequence, .signal = signal};
  for (const auto& [parameter, value] : settings) experiment.settings[parameter] = value;
  return experiment;
}

inline Experiment experiment_of(std::string_view text,
                                std::initializer_list<std::pair<Parameter, double>> settings,
                                const Signal& signal = {}) {
  return experiment_of(read_sequence(text), settings, signal);
}

inline Experiment swept(Experiment experiment, std::vector<Axis> axes) {
  experiment.sweep = std::move(axes);
  return experiment;
}

inline double at(const Table& table, std::string_view column, std::size_t row = 0) {
  return table[column].numbers.at(row);
}

/// Matches a call that is refused with a message that holds `words`.
inline auto IsRefused(const std::string& words) {
  return testing::ThrowsMessage<InvalidInput>(testing::HasSubstr(words));
}

inline void showValue(const Experiment& experiment, std::ostream& out) {
  out << to_notation(experiment.sequence) << (experiment.signal.specified() ? " ac" : "");
  for (const ParameterInfo& entry : kParameters) {
    if (const auto value = experiment.settings[entry.parameter]) {
      out << ' ' << entry.name << '=' << *value;
    }
  }
}

namespace random {

/// Drawn inside a property. Sizes do not grow with RapidCheck's own, so every case is a full one.
inline int whole(int least, int most) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

inline double real(double least, double most) {
  return least + (most - least) * whole(0, 1000) / 1000;
}

/// Half are made of right angles, which cancel and close far more often than others do.
inline Sequence sequence(int most_steps, int depth, bool right_angles) {
  Sequence steps;
  for (int left = whole(1, most_steps); left > 0; --left) {
    const int kind = whole(depth > 0 ? 0 : 1, 11);
    if (kind == 0) {
      steps.emplace_back(Group{sequence(4, depth - 1, right_angles), 1ULL * whole(1, 5)});
    } else if (kind == 1) {
      steps.emplace_back(ZRotation{right_angles ? 90.0 * whole(0, 3) : real(-360, 360)});
    } else if (kind < 7) {
      steps.emplace_back(right_angles ? Pulse{90.0 * whole(0, 2), 90.0 * whole(0, 3)}
                                      : Pulse{real(-360, 360), real(0, 360)});
    } else {
      steps.emplace_back(Delay{right_angles ? whole(0, 2) : real(0, 3)});
    }
  }
  return steps;
}

inline Experiment experiment(int most_steps, int depth, int most_repeats) {
  Sequence steps = sequence(most_steps, depth, whole(0, 1) == 0);
  steps.insert(steps.begin() + whole(0, static_cast<int>(steps.size())), Delay{1});
  Experiment drawn = experiment_of(steps,
                                   {{kDetuning, real(-3e6, 3e6)},
                                    {kDuration, real(1e-7, 4e-6)},
                                    {kRepeats, whole(1, most_repeats)}},
                                   whole(0, 1) == 0 ? kAc : Signal{});
  showValue(drawn, RC_LOG());
  return drawn;
}

/// Frames of any direction and strength, some with a signal of their own.
inline Experiment frames(int most_frames) {
  const auto vector = [] { return Components{real(-1, 1), real(-1, 1), real(0.1, 1)}; };
  Sequence steps;
  for (int left = whole(1, most_frames); left > 0; --left) {
    steps.emplace_back(
        Frame{vector(), {real(0.1, 2)}, whole(0, 1) == 0 ? std::optional(vector()) : std::nullopt});
  }
  return experiment_of(
      steps, {{kDetuning, real(-3e6, 3e6)}, {kDuration, real(1e-7, 4e-6)}, {kRepeats, whole(1, 3)}},
      whole(0, 1) == 0 ? kAc : Signal{});
}

}  // namespace random
}  // namespace baht

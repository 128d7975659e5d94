#include "baht/core/compile/signs.h"

#include <algorithm>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"

namespace baht {
namespace {

bool is_interval(const Element& element) {
  const auto evolution = evolution_of(element);
  return evolution && !evolution->is_pulse();
}

// The signal's sign in the loop body's first interval, or 0 if it has none.
int first_sign(const Program& program, const LoopBody& passage, std::vector<bool>& has_none) {
  for (const Operation& operation : passage.operations) {
    if (operation.passes == 0) {
      if (is_interval(program.elements[operation.index])) return operation.sign;
    } else if (!has_none[operation.index]) {
      const int inner = first_sign(program, program.passages[operation.index], has_none);
      if (inner != 0) return inner * operation.sign;
      has_none[operation.index] = true;
    }
  }
  return 0;
}

}  // namespace

void validate(const Signal& signal) {
  if (!signal.signs.empty() && signal.waveform != Waveform::kUnspecified) {
    refuse("signal has both a waveform and signs, but it can only have one of them");
  }
  for (std::size_t i = 0; i < signal.signs.size(); ++i) {
    if (signal.signs[i] < -1 || signal.signs[i] > 1) {
      refuse("signal.signs[{}] is {}, but it must be -1, 0 or 1", i, signal.signs[i]);
    }
  }
}

Signal with_signs_of_frames(const Signal& signal, const Sequence& steps) {
  if (signal.waveform == Waveform::kSine) return signal;
  std::vector<int> signs;
  for (const Step& step : steps) {
    const auto* frame = std::get_if<Frame>(&step);
    if (frame == nullptr || !frame->sign) return signal;
    signs.push_back(*frame->sign);
  }
  const bool square = signs.front() == -1 && std::ranges::count(signs, 0) == 0;
  if (signal.signs != signs && !(square && signal.waveform == Waveform::kAc)) {
    refuse("signal is not the one in the table's column 'sign'; ask for {}, or delete that column",
           square ? "ac" : "the same signs");
  }
  return {.signs = signs};
}

bool has_unasked_signs(const Experiment& experiment) {
  const Sequence& steps = experiment.sequence;
  const auto* frame = steps.empty() ? nullptr : std::get_if<Frame>(&steps.front());
  return frame != nullptr && frame->sign && !experiment.signal.specified();
}

Experiment without_signs(Experiment experiment) {
  for (Step& step : experiment.sequence) {
    if (auto* frame = std::get_if<Frame>(&step)) frame->sign.reset();
  }
  return experiment;
}

// The cycle is compiled as if it followed itself, which leaves only its overall sign open.
void start_negative(Program& program) {
  std::vector<bool> has_none(program.passages.size());
  const int sign = first_sign(program, program.cycle(), has_none);
  if (sign == 0)
    refuse("signal is ac, but the sequence has no delay for it to act in; add one, or use dc");
  for (Operation& operation : program.passages.back().operations) operation.sign *= -sign;
}

void apply_signs(Program& program, const std::vector<int>& signs) {
  std::size_t intervals = 0;
  bool after_pulse = true;
  for (Operation& operation : program.passages.back().operations) {
    poll_stop();
    const Element& element = program.elements[operation.index];
    const auto* turn = std::get_if<Rotation>(&element);
    if (is_interval(element)) {
      const auto* evolution = std::get_if<Evolution>(&element);
      const bool alone = evolution != nullptr && evolution->is_frame;
      if (std::exchange(after_pulse, alone) || alone) ++intervals;
      if (intervals <= signs.size()) operation.sign = signs[intervals - 1];
    } else if (turn == nullptr || turn->z_deg == 0) {
      after_pulse = true;
      operation.sign = 0;
    }
  }
  if (intervals != signs.size()) {
    refuse("signal.signs has {} signs, but it needs one for each of the sequence's {} intervals",
           signs.size(), intervals);
  }
}

}  // namespace baht

#include "baht/server/decode.h"

#include <string>
#include <vector>

#include "baht/core/formats/sequence_text.h"
#include "baht/core/formats/state_text.h"
#include "baht/core/model/error.h"

namespace baht::server {
namespace {

using google::protobuf::RepeatedPtrField;

/// `path` names the list of steps in a refusal.
Sequence decode_steps(const RepeatedPtrField<v1::Step>& steps, const std::string& path) {
  Sequence sequence;
  for (const v1::Step& step : steps) {
    switch (step.kind_case()) {
      case v1::Step::kPulse:
        sequence.emplace_back(Pulse{step.pulse().angle_deg(), step.pulse().phase_deg()});
        break;
      case v1::Step::kZRotation:
        sequence.emplace_back(ZRotation{step.z_rotation().angle_deg()});
        break;
      case v1::Step::kDelay:
        sequence.emplace_back(Delay{step.delay().taus(), step.delay().seconds()});
        break;
      case v1::Step::kGroup: {
        const std::string inner = fmt::format("{}[{}].group.steps", path, sequence.size());
        sequence.emplace_back(
            Group{decode_steps(step.group().steps(), inner), step.group().count()});
        break;
      }
      case v1::Step::KIND_NOT_SET:
        refuse("{}[{}] is empty, but it needs a pulse, a z_rotation, a delay or a group", path,
               sequence.size());
    }
  }
  return sequence;
}

Sequence decode_frames(const v1::Frames& frames) {
  const auto components = [](const v1::Vector& v) { return Components{v.x(), v.y(), v.z()}; };
  Sequence sequence;
  for (const v1::Frame& given : frames.frames()) {
    if (!given.has_field() || !given.has_length()) {
      refuse("frames[{}] has no {}, but it needs one", sequence.size(),
             given.has_field() ? "length" : "field");
    }
    Frame frame{.field = components(given.field()),
                .length = {given.length().taus(), given.length().seconds()},
                .in_hz = frames.in_hz()};
    if (given.has_signal()) frame.signal = components(given.signal());
    sequence.emplace_back(frame);
  }
  return sequence;
}

Matrix decode_matrix(const v1::Matrix& matrix, std::string_view field) {
  if (!matrix.imag().empty() && matrix.imag_size() != matrix.real_size()) {
    refuse("{} has {} real and {} imaginary parts, but they must be equally many", field,
           matrix.real_size(), matrix.imag_size());
  }
  Matrix decoded{{matrix.real().begin(), matrix.real().end()}};
  for (int i = 0; i < matrix.imag_size(); ++i) decoded.entries[i].imag(matrix.imag(i));
  return decoded;
}

Sequence decode_sequence(const v1::Sequence& sequence, const Limits& limits) {
  switch (sequence.source_case()) {
    case v1::Sequence::kText:
      return read_sequence(sequence.text(), limits);
    case v1::Sequence::kFile:
      return read_sequence_file(sequence.file().content(), sequence.file().name(), limits);
    case v1::Sequence::kSteps:
      return decode_steps(sequence.steps().steps(), "steps");
    case v1::Sequence::kFrames:
      return decode_frames(sequence.frames());
    case v1::Sequence::SOURCE_NOT_SET:
      break;
  }
  refuse("experiment.sequence is missing; give its text, a file, steps or frames");
}

Waveform decode_waveform(v1::Waveform waveform) {
  switch (waveform) {
    case v1::WAVEFORM_UNSPECIFIED:
      return Waveform::kUnspecified;
    case v1::WAVEFORM_DC:
      return Waveform::kDc;
    case v1::WAVEFORM_AC:
      return Waveform::kAc;
    default:
      refuse("experiment.signal.waveform is {}, which is unknown", static_cast<int>(waveform));
  }
}

Settings decode_settings(const v1::Experiment& experiment) {
  using enum Parameter;
  Settings settings;
  if (experiment.has_detuning_hz()) settings[kDetuning] = experiment.detuning_hz();
  if (experiment.has_duration_s()) settings[kDuration] = experiment.duration_s();
  if (experiment.has_tau_s()) settings[kTau] = experiment.tau_s();
  if (experiment.has_repeats()) settings[kRepeats] = static_cast<double>(experiment.repeats());
  if (experiment.has_epsilon_hz()) settings[kEpsilon] = experiment.epsilon_hz();
  return settings;
}

Axis decode_axis(const v1::Axis& axis) {
  const Parameter parameter = parameter_named(axis.parameter());
  switch (axis.points_case()) {
    case v1::Axis::kList:
      return {parameter,
              std::vector<double>(axis.list().values().begin(), axis.list().values().end())};
    case v1::Axis::kRange: {
      const v1::Range& range = axis.range();
      return {parameter, Range{range.start(), range.stop(), range.count(), range.logarithmic()}};
    }
    case v1::Axis::POINTS_NOT_SET:
      break;
  }
  refuse("the sweep of {} has no points; give a list or a range", axis.parameter());
}

}  // namespace

Experiment decode(const v1::Experiment& experiment, const RepeatedPtrField<v1::Axis>& sweep,
                  const Limits& limits) {
  Experiment decoded;
  decoded.sequence = decode_sequence(experiment.sequence(), limits);
  const v1::Signal& signal = experiment.signal();
  decoded.signal.waveform = decode_waveform(signal.waveform());
  decoded.signal.signs.assign(signal.signs().begin(), signal.signs().end());
  decoded.settings = decode_settings(experiment);
  for (const v1::Axis& axis : sweep) decoded.sweep.push_back(decode_axis(axis));
  return decoded;
}

Selection decode(const v1::Selection& selection) {
  Selection decoded{.columns = {selection.columns().begin(), selection.columns().end()},
                    .offset = selection.offset()};
  if (selection.has_limit()) decoded.limit = selection.limit();
  if (selection.has_top()) decoded.top = selection.top();
  return decoded;
}

Method decode(v1::Method method) {
  if (!v1::Method_IsValid(method))
    refuse("method is {}, which is unknown", static_cast<int>(method));
  return method == v1::METHOD_PERMUTATION ? Method::kPermutation : Method::kContour;
}

State decode(const v1::State& state) {
  if (state.has_text()) return read_state(state.text());
  if (!state.has_density_matrix()) refuse("state is empty; give its text or a density_matrix");
  return decode_matrix(state.density_matrix(), "state.density_matrix");
}

}  // namespace baht::server

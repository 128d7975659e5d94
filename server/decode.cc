#include "baht/server/decode.h"

#include <string>
#include <vector>

#include "baht/core/formats/state_text.h"
#include "baht/core/model/error.h"

namespace baht::server {
namespace {

using google::protobuf::RepeatedPtrField;

Waveform decode_waveform(v1::Waveform waveform) {
  switch (waveform) {
    case v1::WAVEFORM_DC:
      return Waveform::kDc;
    case v1::WAVEFORM_AC:
      return Waveform::kAc;
    case v1::WAVEFORM_SINE:
      return Waveform::kSine;
    default:
      return Waveform::kUnspecified;
  }
}

Spacing decode_spacing(v1::Spacing spacing) {
  switch (spacing) {
    case v1::SPACING_GAP:
      return Spacing::kGap;
    case v1::SPACING_CENTRE:
      return Spacing::kCentre;
    default:
      return Spacing::kUnspecified;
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
  if (experiment.has_rabi_hz()) settings[kRabi] = experiment.rabi_hz();
  if (experiment.has_angle_error()) settings[kAngleError] = experiment.angle_error();
  if (experiment.has_frequency_hz()) settings[kFrequency] = experiment.frequency_hz();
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
  Experiment decoded = decode_conditions(experiment, sweep, limits);
  decoded.sequence = decode(experiment.sequence(), limits);
  return decoded;
}

Experiment decode_conditions(const v1::Experiment& experiment,
                             const RepeatedPtrField<v1::Axis>& sweep, const Limits& limits) {
  Experiment decoded;
  const v1::Signal& signal = experiment.signal();
  decoded.signal.waveform = decode_waveform(signal.waveform());
  decoded.signal.signs.assign(signal.signs().begin(), signal.signs().end());
  decoded.settings = decode_settings(experiment);
  if (experiment.has_system()) decoded.system = decode(experiment.system(), limits);
  decoded.spacing = decode_spacing(experiment.spacing());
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

Matrix decode(const v1::Matrix& matrix, std::string_view field) {
  if (!matrix.imag().empty() && matrix.imag_size() != matrix.real_size()) {
    refuse("{} has {} real and {} imaginary parts, but they must be equally many", field,
           matrix.real_size(), matrix.imag_size());
  }
  Matrix decoded{{matrix.real().begin(), matrix.real().end()}};
  for (int i = 0; i < matrix.imag_size(); ++i) decoded.entries[i].imag(matrix.imag(i));
  return decoded;
}

State decode(const v1::State& state) {
  if (state.has_text()) return read_state(state.text());
  if (!state.has_density_matrix()) refuse("state is empty; give its text or a density_matrix");
  return decode(state.density_matrix(), "state.density_matrix");
}

}  // namespace baht::server

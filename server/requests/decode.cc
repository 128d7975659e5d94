#include "baht/server/requests/decode.h"

#include <google/protobuf/descriptor.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "baht/core/base/error.h"
#include "baht/core/formats/state_text.h"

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

Axis decode_axis(const v1::Axis& axis) {
  const Parameter parameter = parameter_named(axis.parameter());
  switch (axis.points_case()) {
    case v1::Axis::kList:
      return {parameter, decode(axis.list().values())};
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
  decode_parameters(experiment, decoded.settings);
  if (experiment.has_system()) decoded.system = decode(experiment.system(), limits);
  decoded.spacing = decode_spacing(experiment.spacing());
  for (const v1::Axis& axis : sweep) decoded.sweep.push_back(decode_axis(axis));
  return decoded;
}

void decode_parameters(const google::protobuf::Message& message, Settings& settings) {
  using google::protobuf::FieldDescriptor;
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  for (const ParameterInfo& parameter : kParameters) {
    const FieldDescriptor* field =
        message.GetDescriptor()->FindFieldByName(std::string(parameter.name));
    if (field == nullptr || !reflection.HasField(message, field)) continue;
    if (field->cpp_type() == FieldDescriptor::CPPTYPE_DOUBLE) {
      settings[parameter.parameter] = reflection.GetDouble(message, field);
    } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_UINT64) {
      settings[parameter.parameter] = static_cast<double>(reflection.GetUInt64(message, field));
    } else {
      throw std::logic_error(field->full_name() + " is a parameter, but no double or uint64");
    }
  }
}

std::vector<double> decode(const google::protobuf::RepeatedField<double>& values) {
  return {values.begin(), values.end()};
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

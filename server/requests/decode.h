// From the API's messages to the engine's values. What only a message can get wrong is refused
// here; the engine checks the values themselves. Enum values have passed `refuse_unknown_fields`.
#pragma once

#include <vector>

#include "baht/core/model/experiment.h"
#include "baht/core/model/state.h"
#include "baht/core/run/selection.h"
#include "baht/v1/experiment.pb.h"
#include "baht/v1/state.pb.h"
#include "baht/v1/table.pb.h"

namespace baht::server {

Experiment decode(const v1::Experiment& experiment,
                  const google::protobuf::RepeatedPtrField<v1::Axis>& sweep, const Limits& limits);

/// All of that but the sequence.
Experiment decode_conditions(const v1::Experiment& experiment,
                             const google::protobuf::RepeatedPtrField<v1::Axis>& sweep,
                             const Limits& limits);

/// Sets each of `kParameters` for which `message` has set a field of the same name.
void decode_parameters(const google::protobuf::Message& message, Settings& settings);

Sequence decode(const v1::Sequence& sequence, const Limits& limits);

System decode(const v1::System& system, const Limits& limits);

/// Refusals call it `field`.
Matrix decode(const v1::Matrix& matrix, std::string_view field);

std::vector<double> decode(const google::protobuf::RepeatedField<double>& values);

Selection decode(const v1::Selection& selection);

State decode(const v1::State& state);

}  // namespace baht::server

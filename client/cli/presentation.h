// Fits a request to the format that its result will be shown in.
#pragma once

#include "baht/cli/arguments.h"
#include "baht/cli/writer.h"

namespace baht::cli {

/// Asks for the columns that `format` needs, and returns what the readable table must know about
/// them. Throws InvalidInput for a chosen column that the format cannot show.
TableStyle fit_to_format(google::protobuf::Message& request, const Invocation& invocation,
                         Format format);

}  // namespace baht::cli

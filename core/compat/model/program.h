// The path and the names that version 1.0.0 had for compile/program.h.
#pragma once

#include "baht/core/compile/program.h"

namespace baht {

using Passage = LoopBody;
using Span = Duration;
using Turn = Rotation;

}  // namespace baht

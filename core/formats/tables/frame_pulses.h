// From toggling frames to pulses that make them.
#pragma once

#include <cstdint>
#include <span>

#include "baht/core/model/sequence.h"

namespace baht {

/// A closed cycle with these frames, whose fields are unit vectors. Each frame is reached by the
/// smallest pulse, and the opposite one by 180x. A pulse back to +z and a z rotation close it.
/// Refuses to go on past `most_steps` steps.
Sequence pulses_for_frames(std::span<const Frame> frames, std::uint64_t most_steps = UINT64_MAX);

}  // namespace baht

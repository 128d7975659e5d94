// Recognises a sequence for Swabian Instruments' Pulse Streamer: the rows of nanoseconds, digital
// mask and two analog codes that Sequence.getData() returns in the package pulsestreamer. The
// package saves no file, so people print the list or write it as JSON or CSV.
#pragma once

#include <string_view>

namespace baht {

/// Whether decoded `text` is a list of such rows, or a table with a duration and a digital column.
bool is_pulse_streamer_sequence(std::string_view text);

}  // namespace baht

// What a user should be told of how an experiment was understood, whatever the analysis: a setting
// that has no effect or is likely a slip, a choice that was made for them, digits lost to rounding.
#pragma once

#include <string>
#include <vector>

#include "baht/core/compile/compiled_experiment.h"

namespace baht {

inline constexpr std::string_view kGapsNote =
    "Delays were taken as the gaps between pulses. If tau runs from centre to centre, set the "
    "spacing to centre.";
inline constexpr std::string_view kIdleSpacingNote =
    "The spacing has no effect, since no pulse takes time.";

/// Those that start with "warning: " say that a result may mislead.
std::vector<std::string> remarks(const Experiment& experiment, const CompiledExperiment& compiled);

/// Whether an error of the drive's strength has anything to act on.
bool has_drive(const Program& program);

/// Whether the signal is positive in one interval and negative in another, within these cycles.
bool signal_alternates(const Program& program, std::uint64_t cycles);

/// The warning for a fraction of at least ½, which was likely meant as a percentage.
std::optional<std::string> percent_warning(std::string_view name, double fraction);

}  // namespace baht

// Whether reading ⟨S⟩, as for a spin ½, is how a system's sensor would be read. The coherence under
// noise and the sensitivity both take it to be.
#pragma once

#include <algorithm>

#include "baht/core/compile/compiled_experiment.h"

namespace baht {

enum class ReadoutFit {
  kFits,
  /// A driven spin is larger than ½, and ⟨S⟩ holds only coherences between neighbouring levels.
  kNeighbouringLevels,
  /// Such a spin is driven between chosen levels, so its sensor is a pair of them and not S.
  kOtherLevels,
};

inline ReadoutFit readout_fit(const CompiledExperiment& compiled) {
  const System& system = compiled.system();
  const auto is_large = [](const Spin& spin) { return spin.driven == true && spin.spin > 0.5; };
  if (std::ranges::none_of(system.spins, is_large)) return ReadoutFit::kFits;
  const bool chooses_levels = std::ranges::any_of(system.channels, [&](const Channel& channel) {
    return !channel.transition.empty() && std::ranges::any_of(channel.spins, [&](std::size_t spin) {
      return is_large(system.spins[spin]);
    });
  });
  return chooses_levels || !compiled.program().unitaries.empty() ? ReadoutFit::kOtherLevels
                                                                 : ReadoutFit::kNeighbouringLevels;
}

}  // namespace baht

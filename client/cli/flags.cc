#include "baht/cli/flags.h"

#include <array>

namespace baht::cli {

std::span<const Flag> flags() {
  using enum FlagKind;
  using enum Quantity;
  static constexpr auto kFlags = std::to_array<Flag>({
      {"--detuning", kParameter, "experiment.detuning_hz", "FREQUENCY", "The detuning (default 0)",
       kFrequency},
      {"--duration", kParameter, "experiment.duration_s", "TIME",
       "The total time, with all repeats", kTime},
      {"--tau", kParameter, "experiment.tau_s", "TIME", "The unit delay, in place of --duration",
       kTime},
      {"--repeats", kParameter, "experiment.repeats", "N",
       "How often the sequence runs (default 1)"},
      {"--epsilon", kParameter, "experiment.epsilon_hz", "FREQUENCY",
       "The signal's amplitude (default: vanishing)", kFrequency},
      {"--signal", kSignal, "experiment.signal", "SIGNAL",
       "dc (default), ac, or a sign for each interval: +,-,0"},
      {"--order", kCount, "order", "M", "The highest order, up to 64 (default 5)"},
      {"--top", kCount, "selection.top", "N",
       "Only the N rows with the largest alpha, the best first"},
      {"--columns", kNames, "selection.columns", "A,B", "Only these columns, by their CSV names"},
      {"--format", kLocal, "", "FORMAT", "table (default), csv or json"},
      {"--server", kLocal, "", "HOST:PORT", "The server (default $BAHT_SERVER, or a private one)"},
      {"--threads", kLocal, "", "N", "Threads of the private server (default: one a core)"},
  });
  return kFlags;
}

}  // namespace baht::cli

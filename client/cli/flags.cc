#include "baht/cli/flags.h"

#include <array>

namespace baht::cli {
namespace {

constexpr Flag connection(std::string_view name, std::string_view value_name,
                          std::string_view help) {
  return {name, FlagKind::kLocal, "", value_name, help, Quantity::kPureNumber, Scope::kConnection};
}

}  // namespace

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
       "dc (default), ac, sine, or a sign for each interval: +,-,0"},
      {"--frequency", kParameter, "experiment.frequency_hz", "FREQUENCY",
       "The frequency of a sine signal", kFrequency},
      {"--rabi", kParameter, "experiment.rabi_hz", "FREQUENCY",
       "The Rabi frequency (default: ideal pulses)", kFrequency},
      {"--spacing", kChoice, "experiment.spacing", "SPACING",
       "gap (default) or centre: what delays between pulses measure"},
      {"--angle-error", kParameter, "experiment.angle_error", "FRACTION",
       "The error of every drive, such as 0.02 or 2%"},
      {"--dt", kValue, "experiment.sequence.dt_s", "TIME", "The sample time of an OpenQASM file",
       kTime},
      {"--system", kSystem, "experiment.system", "FILE",
       "The spins, in YAML or JSON (default: one spin 1/2)"},
      {"--noise", kNoise, "noise", "TEXT|FILE",
       "Give the coherence under noise, such as lorentzian:100kHz,10us"},
      {"--linewidth", kParameter, "ensemble.linewidth_hz", "FREQUENCY",
       "The line's full width at half maximum (default 0)", kFrequency},
      {"--lineshape", kChoice, "ensemble.lineshape", "SHAPE", "gaussian (default) or lorentzian"},
      {"--lines", kValues, "ensemble.lines_hz", "A,B",
       "The offsets of equal lines, such as -2.16,0,2.16MHz", kFrequency},
      {"--drive-spread", kValue, "ensemble.drive_spread", "FRACTION",
       "The full width of the spread of drive strengths"},
      {"--gamma", kValue, "detection.gamma_hz_per_t", "HZ/T",
       "The gyromagnetic ratio (default -28GHz/T)", kFrequency},
      {"--decay", kValue, "detection.decay_s", "TIME",
       "The time T of a further decay, exp(-(t/T)^p)", kTime},
      {"--decay-exponent", kValue, "detection.decay_exponent", "P", "Its exponent p (default 1)"},
      {"--contrast", kValue, "detection.contrast", "FRACTION",
       "The readout's contrast (default 1)"},
      {"--photons", kValue, "detection.photons", "N", "The photons detected in a shot (default 1)"},
      {"--dead-time", kValue, "detection.dead_time_s", "TIME", "The time between shots (default 0)",
       kTime},
      {"--order", kCount, "order", "M", "The highest order, up to 64 (default 5)"},
      {"--method", kChoice, "method", "METHOD", "contour (default), or permutation for low orders"},
      {"--products", kWhole, "products", "N", "Name each term's N largest spin products"},
      {"--order", kCounts, "order", "M,N", "The orders to compare, up to 64 (default 1)"},
      {"--state", kState, "state", "STATE", "+x (default), -z, mixed, 60@45 or 0.6,0,0.8"},
      {"--readout", kWord, "readout", "AXIS",
       "The axis that the fringe is read along (default +y)"},
      {"--spectrum", kSwitch, "spectrum", "", "The power spectrum of the sweep, with its peaks"},
      {"--observable", kWord, "observable", "NAME", "sx (default), sy or sz, for --spectrum"},
      {"--to", kChoice, "to", "FORMAT", "notation (default), open-controls or qasm"},
      {"--candidates", kLocal, "", "FILE", "More sequences, one a line; - is stdin", kPureNumber,
       Scope::kBatches},
      {"--max-residual", kValue, "max_residual", "R",
       "The bound on the dipolar residual (default: the start's)"},
      {"--shortest-delay", kValue, "shortest_delay_s", "TIME",
       "The shortest gap between pulses (default 0)", kTime},
      {"--frames", kCount, "frames", "N", "The number of equal delays, up to 96 (required)"},
      {"--keep", kCount, "keep", "N", "The most sequences to show (default 8)"},
      {"--seed", kWhole, "effort.seed", "N", "The seed of the random numbers (default 0)"},
      {"--rounds", kCount, "effort.rounds", "N",
       "The rounds of work (default 16, or what --budget allows)"},
      {"--budget", kLocal, "", "TIME", "Stop after this long, with the best so far", kTime,
       Scope::kRounds},
      {"--top", kCount, "selection.top", "N",
       "Only the N best rows: by alpha, peak, coherence or sensitivity"},
      {"--columns", kNames, "selection.columns", "A,B", "Only these columns, by their CSV names"},
      {"--format", kLocal, "", "FORMAT", "table (default), csv or json", kPureNumber,
       Scope::kTables},
      {"--plot", kLocal, "", "FILE", "Also draw the result, as .png, .svg or .pdf", kPureNumber,
       Scope::kPlots},
      {"--out", kLocal, "", "FILE", "Write here; .txt, .csv or .qasm chooses the format",
       kPureNumber, Scope::kFiles},
      {"--out", kLocal, "", "DIR", "The folder for the figures (default: paper)", kPureNumber,
       Scope::kPaper},
      {"--format", kLocal, "", "FORMAT", "png (default), svg or pdf", kPureNumber, Scope::kPaper},
      connection("--server", "HOST:PORT",
                 "One or more servers (default $BAHT_SERVER, or a private one)"),
      connection("--threads", "N", "Threads of the private server (default: one a core)"),
      connection("--timeout", "TIME", "The longest that a call may take (default: no limit)"),
      connection("--patience", "TIME", "How long to retry a lost or busy server (default 30s)"),
      connection("--tls", "", "Use TLS, and trust the system's authorities"),
      connection("--tls-ca", "FILE", "Use TLS, and trust these authorities"),
      connection("--client-cert", "FILE", "Use TLS, and show this certificate"),
      connection("--client-key", "FILE", "The key of --client-cert"),
      connection("--token-file", "FILE", "A file that holds your token (default: $BAHT_TOKEN)"),
  });
  return kFlags;
}

}  // namespace baht::cli

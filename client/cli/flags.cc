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
       "dc (default), ac, or a sign for each interval: +,-,0"},
      {"--order", kCount, "order", "M", "The highest order, up to 64 (default 5)"},
      {"--method", kChoice, "method", "METHOD", "contour (default), or permutation for low orders"},
      {"--order", kCounts, "orders", "M,N", "The orders to compare, up to 64 (default 1)"},
      {"--state", kState, "state", "STATE", "+x (default), -z, mixed, 60@45 or 0.6,0,0.8"},
      {"--spectrum", kSwitch, "spectrum", "", "The power spectrum of the sweep, with its peaks"},
      {"--observable", kWord, "observable", "NAME", "sx (default), sy or sz, for --spectrum"},
      {"--top", kCount, "selection.top", "N",
       "Only the N best rows: the largest alpha, or the strongest peaks"},
      {"--columns", kNames, "selection.columns", "A,B", "Only these columns, by their CSV names"},
      {"--format", kLocal, "", "FORMAT", "table (default), csv or json", kPureNumber,
       Scope::kTables},
      {"--plot", kLocal, "", "FILE", "Also draw the result, as .png, .svg or .pdf", kPureNumber,
       Scope::kPlots},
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

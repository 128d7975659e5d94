// Every flag of the command line, as data.
#pragma once

#include <span>
#include <string_view>

#include "baht/core/formats/units.h"

namespace baht::cli {

/// How a flag's value is read.
enum class FlagKind {
  /// A value, list or range of a numeric field of the experiment.
  kParameter,
  /// One number, which cannot be swept.
  kValue,
  /// Numbers with commas between them.
  kValues,
  /// The path of a system file.
  kSystem,
  /// A noise spectrum as text, or the path of a table.
  kNoise,
  /// The path of a file with a sequence on each line.
  kSequenceList,
  /// A whole number, at least 0.
  kWhole,
  /// A whole number, at least 1.
  kCount,
  /// Whole numbers with commas between them.
  kCounts,
  /// It takes no value, and sets its field.
  kSwitch,
  /// One word, in any letter case.
  kWord,
  /// A value of an enum, without its prefix: "contour" for METHOD_CONTOUR.
  kChoice,
  /// A state, as text.
  kState,
  /// Names with commas between them.
  kNames,
  /// A waveform, or a list of signs.
  kSignal,
  /// A setting of this program, which goes into no request.
  kLocal,
};

/// The commands to which a kLocal flag applies.
enum class Scope { kConnection, kTables, kPlots, kPaper, kFiles, kBatches, kRounds };

/// Two flags may share a name if no command takes both.
struct Flag {
  std::string_view name;
  FlagKind kind;
  /// Where the value goes in a request, such as "selection.top". A flag applies to the commands
  /// whose request has this field, unless the command rules it out.
  std::string_view path;
  /// What the help calls the value. Empty if the flag takes none.
  std::string_view value_name;
  std::string_view help;
  Quantity quantity = Quantity::kPureNumber;
  Scope scope = Scope::kConnection;

  bool takes_value() const { return !value_name.empty(); }
  /// The name by which the server knows it.
  std::string_view field() const { return path.substr(path.rfind('.') + 1); }
};

/// All flags, in the order of the help.
std::span<const Flag> flags();

}  // namespace baht::cli

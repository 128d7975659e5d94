// The flags of the command line. Those that fill a request come from annotations in the protos.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "baht/core/base/units.h"

namespace google::protobuf {
class MethodDescriptor;
}

namespace baht::cli {

/// How a flag's value is read.
enum class FlagKind {
  /// A string that is kept as it was typed.
  kText,
  /// A value, list or range of a field that can be swept.
  kParameter,
  /// One number, which cannot be swept.
  kValue,
  /// Numbers with commas between them.
  kValues,
  /// A whole number, at least 0.
  kWhole,
  /// A whole number, at least 1.
  kCount,
  /// It takes no value, and sets its field.
  kSwitch,
  /// One word, in any letter case.
  kWord,
  /// Words with commas between them.
  kWords,
  /// A value of an enum, without its prefix: "contour" for METHOD_CONTOUR.
  kChoice,
  /// A waveform, or a list of signs.
  kSignal,
  /// The path of a file that the server reads.
  kFile,
  /// The path of such a file if it can be one, and otherwise text.
  kTextOrFile,
  /// The path of a file with a sequence on each line.
  kSequenceList,
};

/// Two flags may share a name if no command takes both.
struct Flag {
  std::string name;
  /// What the help calls the value. Empty if the flag takes none.
  std::string value_name;
  std::string help;
  /// The words that the shell offers for the value. Those of a kChoice are in the enum's order.
  std::vector<std::string> choices;
  FlagKind kind = FlagKind::kText;
  Quantity quantity = Quantity::kPureNumber;
  /// Where the value goes in a request, such as "selection.top". Empty for a setting of this
  /// program.
  std::string path;

  bool takes_value() const { return !value_name.empty(); }
  /// The name by which the server knows it.
  std::string_view field() const { return std::string_view(path).substr(path.rfind('.') + 1); }
};

/// The service's calls, in the order of service.proto.
std::vector<const google::protobuf::MethodDescriptor*> service_calls();

/// A flag for each annotated field of the call's request that the call does not refuse, in the
/// order of the protos. Throws std::logic_error for a field of a type that no flag can fill.
std::vector<Flag> request_flags(const google::protobuf::MethodDescriptor& call);

/// Those of all calls. One that several calls take comes several times.
std::span<const Flag> all_request_flags();

/// The flags that say where and how to connect, which every command takes.
std::span<const Flag> connection_flags();

}  // namespace baht::cli

// The table of the formats in which a sequence is saved.
//
// To add one, give it a folder or a file with its functions, and a row in registry.cc.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "baht/core/formats/sequence_file.h"
#include "baht/core/model/sequence.h"

namespace baht {

struct SequenceWriter {
  /// The lines of the file, or null if the format is not written.
  std::vector<std::string> (*lines)(const Sequence& steps) = nullptr;
  /// Whether the format holds groups, taus and channels. If not, `lines` is given none.
  bool symbolic = false;
  /// Whether it holds only pulses that take no time.
  bool ideal_pulses_only = false;
};

struct SequenceFormat {
  /// As messages and the manual give it.
  std::string_view name;
  /// Whether a file is meant to be of this format, even if it has mistakes.
  bool (*sniff)(SequenceFile& file) = nullptr;
  /// Null if the format is recognised only so that it can be refused by name.
  Sequence (*read)(SequenceFile& file) = nullptr;
  SequenceWriter write;
  /// Whether its times may count samples, whose length the user gives.
  bool takes_dt = false;
};

/// In the order in which they are sniffed.
std::span<const SequenceFormat> sequence_formats();

/// The first format that the file is sniffed as. Refuses the file if there is none, or if that
/// format is not read.
const SequenceFormat& readable_format_of(SequenceFile& file);

/// Refuses a name that is not that of a format which is written.
const SequenceFormat& writable_format_named(std::string_view name);

}  // namespace baht

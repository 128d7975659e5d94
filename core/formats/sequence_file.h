// A sequence's file, as the formats of registry.h see it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "baht/core/formats/notation/notation.h"
#include "baht/core/model/sequence.h"

namespace baht {

/// A file's bytes, with what several formats need of them. Each is worked out once, when it is
/// first asked for. The bytes must outlive this object.
class SequenceFile {
 public:
  SequenceFile(std::string_view bytes, const Limits& limits, std::optional<double> dt_s = {})
      : bytes_(bytes), limits_(limits), dt_s_(dt_s) {}

  std::string_view bytes() const { return bytes_; }
  const Limits& limits() const { return limits_; }
  /// The sample time that the user gave.
  std::optional<double> dt_s() const { return dt_s_; }

  /// The bytes as UTF-8. Refuses a file that is not text.
  std::string_view text();

  /// The text as a name or notation, or null if it is neither. Notation has no signature, so only
  /// parsing it tells.
  ParsedNotation* notation();

  /// Refuses a file of no known format, by saying where it stops being notation.
  [[noreturn]] void refuse_as_notation();

 private:
  std::string_view bytes_;
  Limits limits_;
  std::optional<double> dt_s_;
  std::optional<std::string> text_;
  std::optional<ParsedNotation> notation_;
  std::optional<std::string> why_not_notation_;
};

}  // namespace baht

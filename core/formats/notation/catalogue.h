// The sequences that have names. docs/notation.md says where they come from.
//
// In a name, letter case is free, and so are hyphens, underscores, spaces and plus signs, except
// that one of them must stand between two numbers: "XY-8_4" is xy8-4, and "xy84" is not.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

struct CatalogueEntry {
  /// A family's name ends in "-N".
  std::string_view name;
  /// Pulses in one cycle; for a family, in terms of N.
  std::string_view pulses;
  std::string_view description;
  /// For a family, a pattern for people to read.
  std::string_view notation;
  /// Makes a family's member, and is null for a single sequence.
  Sequence (*member)(std::uint64_t n, const Limits& limits) = nullptr;
};

std::span<const CatalogueEntry> catalogue();

/// The sequence with this name, if there is one. Refuses a family's N if it is not a count, or is
/// past `limits`.
std::optional<Sequence> find_sequence(std::string_view name, const Limits& limits = {});

/// The name that `name` is most likely a slip for, if any is near.
std::optional<std::string> nearest_name(std::string_view name);

}  // namespace baht

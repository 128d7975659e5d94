#include "baht/core/formats/notation/catalogue.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "baht/core/base/error.h"
#include "baht/core/base/nearest.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/notation/notation.h"

namespace baht {
namespace {

constexpr std::string_view kXy8 =
    "0.5tau 180x tau 180y tau 180x tau 180y tau 180y tau 180x tau 180y tau 180x 0.5tau";

Sequence repeated(std::string_view cycle, std::uint64_t n, const Limits& limits) {
  if (n > limits.repeats) refuse("N is past the limit of {} repeats", limits.repeats);
  return {Group{parse_notation(cycle), n}};
}

Sequence cpmg(std::uint64_t n, const Limits& limits) {
  return repeated("0.5tau 180y 0.5tau", n, limits);
}

Sequence xy8(std::uint64_t n, const Limits& limits) { return repeated(kXy8, n, limits); }

/// Pulse j is at n·sin²(jπ/(2n + 2)) taus.
Sequence udd(std::uint64_t n, const Limits& limits) {
  if (n >= (limits.steps + 1) / 2) {
    refuse("its 2N + 1 steps are past the limit of {} steps", limits.steps);
  }
  const auto total = static_cast<double>(n);
  // With every time a multiple of the total's last place, sums and differences are exact: the
  // delays add up to n and read the same backwards, to the bit.
  const double grain = std::nextafter(total, 2 * total) - total;
  const auto early_time = [&](std::uint64_t j) {
    const long double sine = std::sin(std::numbers::pi_v<long double> * j / (2 * total + 2));
    return static_cast<double>(std::round(total * sine * sine / grain)) * grain;
  };
  Sequence steps;
  steps.reserve(2 * n + 1);
  double previous = 0;
  for (std::uint64_t j = 1; j <= n + 1; ++j) {
    const std::uint64_t mirror = n + 1 - j;
    const double time = j == mirror  ? total / 2
                        : j < mirror ? early_time(j)
                                     : total - early_time(mirror);
    steps.emplace_back(Delay{.taus = time - previous});
    if (j <= n) steps.emplace_back(Pulse{.angle_deg = 180, .phase_deg = 90});
    previous = time;
  }
  return steps;
}

constexpr auto kEntries = std::to_array<CatalogueEntry>({
    {"ramsey", "0", "Free precession, for dc signals", "tau"},
    {"hahn", "1", "One echo, which cancels a static detuning", "tau 180x tau"},
    {"cpmg", "2", "Carr-Purcell-Meiboom-Gill: two echoes about y", "0.5tau 180y tau 180y 0.5tau"},
    {"xy4", "4", "Echoes about x and y in turn, against pulse errors",
     "0.5tau 180x tau 180y tau 180x tau 180y 0.5tau"},
    {"xy8", "8", "XY4 and its mirror image, for ac signals", kXy8},
    {"xy16", "16", "XY8, then XY8 with every axis reversed",
     "0.5tau 180x tau 180y tau 180x tau 180y tau 180y tau 180x tau 180y tau 180x tau 180-x tau "
     "180-y tau 180-x tau 180-y tau 180-y tau 180-x tau 180-y tau 180-x 0.5tau"},
    {"kdd", "20", "Knill decoupling: XY4 with five pulses for each one",
     "0.5tau 180@30 tau 180@0 tau 180@90 tau 180@0 tau 180@30 tau 180@120 tau 180@90 tau 180@180 "
     "tau 180@90 tau 180@120 tau 180@30 tau 180@0 tau 180@90 tau 180@0 tau 180@30 tau 180@120 "
     "tau 180@90 tau 180@180 tau 180@90 tau 180@120 0.5tau"},
    {"wahuha", "4", "Waugh-Huber-Haeberlen: the shortest cycle that decouples dipoles",
     "tau 90x tau 90-y 2tau 90y tau 90-x tau"},
    {"wahuha-echo", "6",
     "WAHUHA's frames and their opposites: every Magnus term of a detuning is zero",
     "tau 90x tau 90-y tau 180y tau 90y tau 90x tau 180y"},
    {"droid60", "60", "Decouples dipoles and disorder, for ac signals in dense ensembles",
     "tau 180x tau 90x 90-y tau 180-x tau 180-x tau 180x tau 90x 90-y tau 180-x tau 180-x tau "
     "180x tau 90x 90-y tau 180-x tau 180-x tau 180-y tau 90-y 90x tau 180y tau 180y tau 180-y "
     "tau 90-y 90x tau 180y tau 180y tau 180-y tau 90-y 90x tau 180y tau 180y tau 180-y tau 90x "
     "90y tau 180y tau 180-y tau 180-y tau 90x 90y tau 180y tau 180-y tau 180-y tau 90x 90y tau "
     "180y tau 180-x tau 180-x tau 90y 90x tau 180x tau 180-x tau 180-x tau 90y 90x tau 180x tau "
     "180-x tau 180-x tau 90y 90x tau 180x tau 180-y"},
    {"mrev8", "8", "Two WAHUHA-like cycles, for dipolar decoupling with finite pulses",
     "tau 90x tau 90y 2tau 90-y tau 90-x 2tau 90-x tau 90y 2tau 90-y tau 90x tau"},
    {"br24", "24", "Burum-Rhim: dipolar decoupling to higher order",
     "tau 90x tau 90y 2tau 90-y tau 90-x 2tau 90-x tau 90y 2tau 90-y tau 90x 2tau 90y tau 90x "
     "2tau 90-x tau 90-y 2tau 90-y tau 90x 2tau 90y tau 90x 2tau 90-x tau 90-y 2tau 90-y tau 90x "
     "2tau 90-x tau 90y 2tau 90-x tau 90y tau"},
    {"cory48", "48", "Suspends both dipolar coupling and detuning",
     "tau 90x tau 90y 2tau 90-x tau 90y 2tau 90x tau 90y 2tau 90x tau 90y 2tau 90x tau 90-y 2tau "
     "90x tau 90y 2tau 90-y tau 90-x 2tau 90y tau 90-x 2tau 90-y tau 90-x 2tau 90-y tau 90-x "
     "2tau 90-y tau 90x 2tau 90-y tau 90-x 2tau 90-x tau 90y 2tau 90-x tau 90-y 2tau 90-x tau "
     "90y 2tau 90x tau 90-y 2tau 90-x tau 90-y 2tau 90x tau 90-y 2tau 90y tau 90-x 2tau 90y tau "
     "90x 2tau 90y tau 90-x 2tau 90-y tau 90x 2tau 90y tau 90x 2tau 90-y tau 90x tau"},
    {"yxx24", "24", "Machine-learned decoupling of dipoles and detuning",
     "90-y tau 90x tau 90-x tau 90y tau 90-x tau 90-x tau 90y tau 90-x tau 90x tau 90-y tau 90x "
     "tau 90x tau 90y tau 90-x tau 90x tau 90-y tau 90x tau 90x tau 90-y tau 90x tau 90-x tau "
     "90y tau 90-x tau 90-x tau"},
    {"yxx48", "48", "The longer machine-learned yxx cycle",
     "90y tau 90-x tau 90-x tau 90y tau 90-x tau 90-x tau 90-y tau 90x tau 90x tau 90y tau 90-x "
     "tau 90-x tau 90-y tau 90x tau 90x tau 90-y tau 90x tau 90x tau 90y tau 90-x tau 90-x tau "
     "90y tau 90-x tau 90-x tau 90-y tau 90x tau 90x tau 90y tau 90-x tau 90-x tau 90-y tau 90x "
     "tau 90x tau 90-y tau 90x tau 90x tau 90y tau 90-x tau 90-x tau 90-y tau 90x tau 90x tau "
     "90y tau 90-x tau 90-x tau 90-y tau 90x tau 90x tau"},
    {"blew12", "12",
     "Windowless dipolar decoupling: it has no delays, so it needs a Rabi frequency",
     "90x 90y 90-x 90y 90x 90y 90-y 90-x 90-y 90x 90-y 90-x"},
    {"pulsepol", "12", "Transfers polarisation from an electron to nuclei",
     "90y tau 180-x tau 90y 90x tau 180y tau 90x 90y tau 180-x tau 90y 90x tau 180y tau 90x"},
    {"cpmg-N", "N", "N evenly spaced echoes about y", "(0.5tau 180y 0.5tau)*N", cpmg},
    {"xy8-N", "8N", "N cycles of XY8",
     "(0.5tau 180x tau 180y tau 180x tau 180y tau 180y tau 180x tau 180y tau 180x 0.5tau)*N", xy8},
    {"udd-N", "N", "Uhrig decoupling: N unevenly spaced echoes about y",
     "180y at N*sin^2(j*pi/(2N+2)) tau, for j = 1..N", udd},
});

/// No name is longer, however it is spaced.
constexpr std::size_t kLongestName = 200;

/// What all the spellings of a name have in common.
std::string key_of(std::string_view name) {
  std::string key;
  bool separated = false;
  for (const char c : lower_case(plain_spelling(name))) {
    if (c == '-' || c == '_' || c == ' ' || c == '+') {
      separated = true;
      continue;
    }
    if (separated && is_digit(c) && !key.empty() && is_digit(key.back())) key += '-';
    key += c;
    separated = false;
  }
  return key;
}

/// A single sequence's key and steps, which are read once since every call by name needs them.
struct ParsedCatalogueEntry {
  std::string key;
  Sequence steps;
};

const std::vector<ParsedCatalogueEntry>& single_sequences() {
  static const std::vector<ParsedCatalogueEntry> all = [] {
    std::vector<ParsedCatalogueEntry> prepared;
    for (const CatalogueEntry& entry : kEntries) {
      if (entry.member != nullptr) continue;
      prepared.push_back({key_of(entry.name), parse_notation(entry.notation)});
      for (Step& step : prepared.back().steps) {
        if (auto* pulse = std::get_if<Pulse>(&step)) pulse->from_catalogue = true;
      }
    }
    return prepared;
  }();
  return all;
}

/// The name without a family's "-N".
std::string_view stem_of(const CatalogueEntry& entry) {
  return entry.name.substr(0, entry.name.size() - (entry.member != nullptr ? 2 : 0));
}

/// What stands for N, if `key` names a member of the family.
std::optional<std::string_view> member_number(std::string_view key, const CatalogueEntry& family) {
  const std::string_view stem = stem_of(family);
  if (!key.starts_with(stem)) return std::nullopt;
  key.remove_prefix(stem.size());
  if (key.empty() || key == "n") return key;
  if (is_digit(stem.back())) {
    if (!key.starts_with('-')) return std::nullopt;
    key.remove_prefix(1);
  }
  const std::optional<Decimal> number = leading_decimal(key);
  if (!number || !number->rest.empty()) return std::nullopt;
  return key;
}

}  // namespace

std::span<const CatalogueEntry> catalogue() { return kEntries; }

std::optional<Sequence> find_sequence(std::string_view name, const Limits& limits) {
  if (name.empty() || name.size() > kLongestName) return std::nullopt;
  const std::string key = key_of(name);
  for (const ParsedCatalogueEntry& single : single_sequences()) {
    if (single.key == key) return single.steps;
  }
  for (const CatalogueEntry& entry : kEntries) {
    if (entry.member == nullptr) continue;
    const std::optional<std::string_view> number = member_number(key, entry);
    if (!number) continue;
    try {
      const std::optional<std::uint64_t> n = read_count(*number);
      if (!n) refuse("N must be a whole number of at least 1, as in {}-4", stem_of(entry));
      return entry.member(*n, limits);
    } catch (const InvalidInput& error) {
      refuse("sequence {}: in {}, {}", quote(name), entry.name, error.what());
    }
  }
  return std::nullopt;
}

std::optional<std::string> nearest_name(std::string_view name) {
  if (name.size() > kLongestName) return std::nullopt;
  const std::string key = key_of(name);
  const std::string digits = key.substr(key.find_last_not_of("0123456789") + 1);

  std::optional<std::string> nearest;
  std::size_t least = key.size() > 4 ? 3 : 2;
  const auto consider = [&](std::string_view candidate) {
    const std::string other = key_of(candidate);
    std::size_t distance = edit_distance(key, other);
    // A name cut short, such as "droid", or with something added, such as "xy16-4".
    const bool overlaps = key.size() >= 3 && (other.starts_with(key) || key.starts_with(other));
    if (overlaps) distance = std::min<std::size_t>(distance, 2);
    if (distance >= least && (nearest || !overlaps)) return;
    least = distance;
    nearest = candidate;
  };
  for (const CatalogueEntry& entry : kEntries) {
    const std::string_view stem = stem_of(entry);
    if (entry.member == nullptr) {
      consider(entry.name);
    } else if (key.starts_with(stem) && read_count(key.substr(stem.size()))) {
      return fmt::format("{}-{}", stem, key.substr(stem.size()));
    } else if (read_count(digits)) {
      consider(fmt::format("{}-{}", stem, digits));
    }
  }
  return nearest;
}

}  // namespace baht

#include "baht/core/formats/noise/headings.h"

#include <algorithm>
#include <string>
#include <utility>

#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"

namespace baht {
namespace {
namespace spectrum_heading {

using UnitSpellings = std::initializer_list<std::string_view>;

constexpr std::size_t kNowhere = std::string_view::npos;
/// Anything longer is a title or binary data, and is not tried as a heading.
constexpr std::size_t kMostBytes = 200;

/// Replaces each of `from`, in any letter case, and says whether there was one.
bool replace_all(std::string& text, UnitSpellings from, std::string_view to) {
  bool found = false;
  for (const std::string_view word : from) {
    for (std::size_t at = 0; (at = lower_case(text).find(word, at)) != kNowhere; at += to.size()) {
      text.replace(at, word.size(), to);
      found = true;
    }
  }
  return found;
}

/// What stands before the first of `ends` that `text` has, in any letter case.
std::optional<std::string_view> before(std::string_view text, UnitSpellings ends) {
  for (const std::string_view end : ends) {
    if (lower_case(text).ends_with(end)) return text.substr(0, text.size() - end.size());
  }
  return std::nullopt;
}

/// Removes the first of `words` that `text` starts with, and the gap after it.
bool take(std::string& text, UnitSpellings words) {
  std::string lower = lower_case(text);
  std::ranges::replace(lower, '_', ' ');
  for (const std::string_view word : words) {
    if (!lower.starts_with(word) || (is_letter(lower[word.size()]) && is_letter(word.back()))) {
      continue;
    }
    text.erase(0, lower.find_first_not_of(" ,", word.size()));
    return true;
  }
  return false;
}

/// With one spelling for Greek letters and powers, and no marks of LaTeX.
std::string plain(std::string_view heading) {
  std::string text(heading);
  replace_all(text, {"\\mathrm", "\\text", "\\rm", "\\,", "\\", "$", "{", "}"}, "");
  replace_all(text, {"\u03C9", "\u03A9"}, "omega");
  replace_all(text, {"\u03C0", "\u03A0"}, "pi");
  replace_all(text, {"\u03BD"}, "nu");
  replace_all(text, {"\u221A", "\u23B7"}, "sqrt");
  replace_all(text, {"\u00B2"}, "2");
  replace_all(text, {"\u00B9"}, "1");
  replace_all(text, {"\u207B"}, "-");
  replace_all(text, {"\u00BD"}, "1/2");
  replace_all(text, {"\u00B7", "\u22C5"}, " ");
  return std::string(trimmed(text));
}

/// A unit without brackets or gaps: "rad/s2/Hz" for "(rad/s)^2 per Hz".
std::string compact(std::string unit) {
  replace_all(unit, {"(f)", "(nu)", "(omega)", "(w)", "rms"}, "");
  replace_all(unit, {"per"}, "/");
  std::erase_if(unit, [](char c) { return std::string_view(" _()[]^*").find(c) != kNowhere; });
  return unit.substr(unit.starts_with('/') ? 1 : 0);
}

std::optional<SpectralRate> rate(std::string_view unit) {
  if (const auto exponent = unit_exponent(unit, Quantity::kFrequency))
    return SpectralRate{*exponent};
  const std::size_t rad = lower_case(unit).find("rad");
  // In a file that is all in lower case, "mrad" could be milli or mega.
  if (rad > 1 || unit.starts_with('m')) return std::nullopt;
  const std::string_view rest = unit.substr(rad + 3);
  const auto time = rest.starts_with('/') ? rest.substr(1) : before(rest, {"-1"}).value_or("");
  const auto prefix = unit_exponent(std::string(unit.substr(0, rad)) + "Hz", Quantity::kFrequency);
  const auto per = unit_exponent(time, Quantity::kTime);
  if (!prefix || !per) return std::nullopt;
  return SpectralRate{*prefix - *per, true};
}

/// The power of ten in tesla. Letter case is free, since no noise is in megatesla.
std::optional<int> field_exponent(std::string_view unit) {
  const auto tesla = before(unit, {"tesla", "t"});
  const auto prefix = tesla ? tesla : before(unit, {"gauss", "g"});
  if (!prefix) return std::nullopt;
  using UnitPrefix = std::pair<std::string_view, int>;
  for (const auto& [name, exponent] : {UnitPrefix{"", 0},
                                       {"m", -3},
                                       {"u", -6},
                                       {"mu", -6},
                                       {"n", -9},
                                       {"p", -12},
                                       {"f", -15},
                                       {"a", -18}}) {
    if (lower_case(*prefix) == name) return exponent - (tesla ? 0 : 4);
  }
  return std::nullopt;
}

/// What fluctuates: a detuning or a field.
std::optional<DensityUnit> amplitude(std::string_view unit) {
  if (const auto detuning = rate(unit)) return DensityUnit{.of = *detuning};
  const std::optional<int> exponent = field_exponent(unit);
  if (!exponent) return std::nullopt;
  return DensityUnit{.of = {*exponent}, .is_field = true};
}

/// Such as "nT2", "rad/s2", "rad2/s2" or "rad2s-2".
std::optional<DensityUnit> squared_amplitude(std::string_view unit) {
  std::string base(before(unit, {"2"}).value_or(""));
  if (replace_all(base, {"rad2"}, "rad") && base.ends_with('-')) base += '1';
  return amplitude(base);
}

/// Such as "/Hz", "Hz-1" or "s/rad".
std::optional<SpectralRate> per_band(std::string_view unit) {
  if (unit.starts_with('/')) return rate(unit.substr(1));
  if (before(unit, {"s/rad", "srad-1"}) == "") return SpectralRate{.angular = true};
  const auto band = rate(before(unit, {"-1"}).value_or(""));
  return band && !band->angular ? band : std::nullopt;
}

/// Such as "/sqrtHz", "/rtHz", "/Hz1/2" or "Hz-1/2".
std::optional<SpectralRate> per_root_band(std::string_view unit) {
  for (const std::string_view root : {"/sqrt", "/root", "/rt"}) {
    if (lower_case(unit).starts_with(root)) return rate(unit.substr(root.size()));
  }
  if (unit.starts_with('/')) return rate(before(unit.substr(1), {"1/2", "0.5", ".5"}).value_or(""));
  return rate(before(unit, {"-1/2", "-0.5"}).value_or(""));
}

/// A unit that says both what fluctuates and in what band.
std::optional<DensityUnit> full_density(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  for (std::size_t cut = 1; cut < text.size() && text.size() <= kLongest; ++cut) {
    for (const bool root : {false, true}) {
      const auto band = root ? per_root_band(text.substr(cut)) : per_band(text.substr(cut));
      if (!band) continue;
      auto unit = root ? amplitude(text.substr(0, cut)) : squared_amplitude(text.substr(0, cut));
      if (!unit) continue;
      unit->band = *band;
      unit->is_root = root;
      return unit;
    }
  }
  return std::nullopt;
}

/// What the words before a density's unit say.
struct DensityName {
  bool found = false;
  bool is_root = false;
  /// Whether it has a word such as "PSD", and one such as "field" that rules out plain Hz²/Hz.
  bool is_power = false;
  bool needs_unit = false;
};

DensityName take_density_name(std::string& text) {
  DensityName name;
  for (;; name.found = true) {
    if (take(text, {"asd", "lsd", "amplitude", "linear", "sensitivity"})) {
      name.is_root = true;
    } else if (take(text, {"magnetic", "field", "sb", "b", "floor"})) {
      name.needs_unit = true;
    } else if (take(text, {"psd", "density", "densities", "noise", "spectrum", "s",
                           "frequency noise", "freq noise"})) {
      name.is_power = true;
    } else if (!take(text, {"power", "spectral", "detuning"})) {
      return name;
    }
  }
}

std::string_view why_no_density(std::string_view unit) {
  const std::string lower = lower_case(unit);
  if (lower.starts_with("db")) {
    return "is logarithmic, with no level to refer to; convert it to Hz^2/Hz or T^2/Hz";
  }
  if (lower == "rad2/hz" || lower.starts_with("rad/sqrt")) {
    return "is that of phase noise; multiply its power by the square of the frequency in Hz to "
           "get Hz^2/Hz";
  }
  if (rate(unit) || lower == "rad2/s" || lower == "rad2s-1" || lower == "1/s" || lower == "s-1") {
    return "is ambiguous, since it may be per Hz or per rad/s, which differ by 2pi; write it in "
           "full, as (rad/s)^2/Hz or (rad/s)^2/(rad/s)";
  }
  return "is not known; convert it to Hz^2/Hz, T^2/Hz or T/sqrt(Hz), one-sided";
}

NoiseColumn<DensityUnit> read_density(const DensityName& name, std::string_view text) {
  if (const std::optional<DensityUnit> unit = full_density(text)) {
    if (!name.is_root || unit->is_root) return {*unit};
    return {.problem = "is that of a power, but its name is that of a root; correct one of them"};
  }
  const std::optional<int> cancelled = text.empty() ? 0 : unit_exponent(text, Quantity::kFrequency);
  if (!cancelled) return {.problem = why_no_density(text)};
  if (name.is_root || name.needs_unit || !name.is_power) {
    return {.problem =
                "does not say what the numbers are; write it in full, such as Hz^2/Hz, "
                "Hz/sqrt(Hz), T^2/Hz or nT/sqrt(Hz)"};
  }
  // Here kHz is what kHz²/kHz cancels to.
  return {{.of = {*cancelled}, .band = {*cancelled}, .in_full = false}};
}

}  // namespace spectrum_heading
}  // namespace

std::optional<SpectralRate> spectral_rate(std::string_view text) {
  using namespace spectrum_heading;
  if (text.size() > kMostBytes) return std::nullopt;
  if (const auto unit = rate(trimmed(text))) return unit;
  return rate(compact(plain(text)));
}

std::optional<NoiseColumn<DensityUnit>> density_column(std::string_view heading) {
  using namespace spectrum_heading;
  if (heading.size() > kMostBytes) return std::nullopt;
  std::string text = plain(heading);
  replace_all(text, {"-sided", " sided", "_sided"}, "sided");
  const bool two_sided = replace_all(text, {"twosided", "doublesided", "2sided"}, "");
  replace_all(text, {"onesided", "singlesided", "1sided"}, "");
  text.erase(0, text.find_first_not_of(" _"));
  const DensityName name = take_density_name(text);
  if (!name.found) return std::nullopt;
  std::erase(text, ',');
  NoiseColumn<DensityUnit> column = read_density(name, compact(text));
  column.unit.two_sided = two_sided;
  return column;
}

std::optional<NoiseColumn<SpectralRate>> frequency_column(std::string_view heading) {
  using namespace spectrum_heading;
  using FrequencyColumn = NoiseColumn<SpectralRate>;
  if (heading.size() > kMostBytes) return std::nullopt;
  std::string text = plain(heading);
  const UnitSpellings ordinary = {"frequency", "frequencies", "freq", "f", "nu"};
  const bool angular = take(text, {"angular"}) || take(text, {"omega", "w"});
  if (!take(text, ordinary) && !angular) return std::nullopt;
  if (angular) take(text, {"omega", "w"});
  // Both "omega/2pi (MHz)" and "omega (2pi MHz)" head numbers that are frequencies in MHz.
  std::string unit = compact(text);
  const bool in_turns = angular && lower_case(unit).starts_with("2pi");
  if (in_turns) unit = compact(unit.substr(lower_case(unit).starts_with("2pix") ? 4 : 3));
  if (unit.empty()) return FrequencyColumn{{.angular = angular && !in_turns}};
  if (angular && !in_turns && (unit == "1/s" || unit == "s-1"))
    return FrequencyColumn{{.angular = true}};
  const std::optional<SpectralRate> found = rate(unit);
  if (!found || (in_turns && found->angular)) {
    return FrequencyColumn{.problem = "is not known; convert it to Hz, kHz, MHz, GHz or rad/s"};
  }
  if (angular && !in_turns && !found->angular) {
    return FrequencyColumn{.problem =
                               "is ambiguous, since an angular frequency may or may not have been "
                               "divided by 2pi; write omega (rad/s), or omega/2pi (Hz)"};
  }
  return FrequencyColumn{*found};
}

}  // namespace baht

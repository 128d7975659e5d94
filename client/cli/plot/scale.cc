#include "baht/cli/plot/scale.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "baht/core/base/units.h"

namespace baht::cli::plot {
namespace {

/// A span below this fraction of the values is rounding noise, which a plot must not magnify.
constexpr double kLeastRelativeSpan = 1e-11;
constexpr int kLeastExponent = -15;

struct Tick {
  double at;
  /// Empty for a minor tick.
  std::string label;
};

/// The power to which a unit raises its prefix, as µs² does. 0 if it can have none.
int power_of(std::string_view unit) { return unit == "s^2" ? 2 : takes_prefix(unit) ? 1 : 0; }

std::string power_of_ten(int exponent) {
  if (std::abs(exponent) <= 3) return fmt::format("{:g}", std::pow(10.0, exponent));
  constexpr std::array<std::string_view, 10> kRaised = {"⁰", "¹", "²", "³", "⁴",
                                                        "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = "10";
  for (const char c : std::to_string(exponent)) text += c == '-' ? "⁻" : kRaised.at(c - '0');
  return text;
}

/// At most about `most` ticks at round values, with whole steps if `whole`.
std::vector<Tick> even_ticks(double low, double high, double most, bool whole = false) {
  const double least_step = std::max((high - low) / most, whole ? 1.0 : 0.0);
  const double decade = std::pow(10.0, std::floor(std::log10(least_step)));
  double step = 10 * decade;
  for (const double factor : {5, 2, 1}) {
    if (factor * decade >= least_step) step = factor * decade;
  }
  const double size = std::max(std::abs(low), std::abs(high));
  const int digits = std::max(static_cast<int>(std::log10(size / step)) + 2, size < 1e6 ? 6 : 1);
  std::vector<Tick> ticks;
  const auto last = std::llround(std::floor(high / step + 1e-9));
  for (auto i = std::llround(std::ceil(low / step - 1e-9)); i <= last; ++i) {
    const double at = static_cast<double>(i) * step;
    ticks.push_back({at, fmt::format("{:.{}g}", at, digits)});
  }
  return ticks;
}

/// For positive values from 10^low to 10^high.
std::vector<Tick> logarithmic_ticks(double low, double high, double most) {
  if (high - low < 1) {
    auto ticks = even_ticks(std::pow(10.0, low), std::pow(10.0, high), most * 0.7);
    for (Tick& tick : ticks) tick.at = std::log10(tick.at);
    return ticks;
  }
  const int stride = static_cast<int>(std::ceil((high - low) / most));
  std::vector<Tick> ticks;
  for (int decade = static_cast<int>(std::floor(low)); decade <= high + 1e-9; ++decade) {
    if (decade % stride == 0) ticks.push_back({1.0 * decade, power_of_ten(decade)});
    for (int factor = 2; factor < 10 && stride == 1; ++factor) {
      const bool named = high - low < 2.1 && (factor == 2 || factor == 5);
      ticks.push_back({decade + std::log10(factor),
                       named ? fmt::format("{:g}", factor * std::pow(10.0, decade)) : ""});
    }
  }
  return ticks;
}

}  // namespace

Scale::Scale(FigureAxis axis, const std::vector<std::span<const double>>& values, double margin)
    : axis_(std::move(axis)) {
  const auto any = [&](auto test) {
    return std::ranges::any_of(values, [&](auto part) { return std::ranges::any_of(part, test); });
  };
  if (!any([](double value) { return value > 0; })) {
    sign_ = -1;
    if (!any([](double value) { return value < 0; })) axis_.logarithmic = false;
  }
  for (const auto part : values) {
    for (const double value : part) {
      low = std::fmin(low, (*this)(value));
      high = std::fmax(high, (*this)(value));
    }
  }
  const double least = (*this)(axis_.least.value_or(NAN));
  const double most = (*this)(axis_.most.value_or(NAN));
  if (low > high) low = high = 0;
  if (!std::isnan(least)) high = std::max(high, low = least);
  if (!std::isnan(most)) low = std::min(low, high = most);
  double size = std::max(std::abs(low), std::abs(high));
  if (high - low <= kLeastRelativeSpan * (axis_.logarithmic ? 1 + size : size) + 1e-300) {
    const double room = axis_.logarithmic || size < 1e-290 ? 1 : size / 10;
    if (std::isnan(least)) low -= room;
    high += room;
  } else {
    const double room = margin * (high - low);
    if (std::isnan(least)) low -= room;
    if (std::isnan(most)) high += room;
  }
  const int power = power_of(axis_.unit);
  if (power == 0 || (axis_.logarithmic && high - low > 9)) return;
  size = std::max(std::abs(low), std::abs(high));
  const double typical = axis_.logarithmic ? sign_ * (low + high) / 2 + 0.5 : std::log10(size);
  exponent_ = power * std::clamp(3 * static_cast<int>(std::floor(typical / (3 * power) + 1e-9)),
                                 kLeastExponent, axis_.unit.starts_with('s') ? 0 : 12);
}

double Scale::operator()(double value) const {
  const double at = axis_.logarithmic ? sign_ * std::log10(sign_ * value) : value;
  return std::isfinite(at) ? at : NAN;
}

void Scale::describe(Script& script, std::string_view name, double pixels) const {
  constexpr std::array<std::string_view, 10> kPrefixes = {"f", "p", "n", "µ", "m",
                                                          "",  "k", "M", "G", "T"};
  const double most = std::max(pixels / (name == "x" ? 65 : 36), 3.0);
  const double unit = std::pow(10.0, exponent_);
  std::vector<Tick> ticks;
  if (axis_.logarithmic) {
    ticks = logarithmic_ticks(std::min(sign_ * low, sign_ * high) - exponent_,
                              std::max(sign_ * low, sign_ * high) - exponent_, most);
    for (Tick& tick : ticks) {
      tick.at = sign_ * (tick.at + exponent_);
      if (sign_ < 0 && !tick.label.empty()) tick.label.insert(0, "-");
    }
  } else {
    ticks = even_ticks(low / unit, high / unit, most, axis_.whole);
    for (Tick& tick : ticks) tick.at *= unit;
  }
  std::string list;
  const double slack = 1e-8 * (high - low);
  for (Tick& tick : ticks) {
    if (tick.at < low - slack || tick.at > high + slack) continue;
    if (tick.label.starts_with('-')) tick.label.replace(0, 1, "−");
    list += fmt::format("{}{} {:.17e} {}", list.empty() ? "" : ", ", tick_literal(tick.label),
                        std::clamp(tick.at, low, high), tick.label.empty() ? 1 : 0);
  }
  script.line("set {}range [{:.17e}:{:.17e}]", name, low, high);
  script.line("set {}tics out nomirror scale 0.6,0.3 ({})", name, list);
  const std::string_view prefix =
      kPrefixes.at((exponent_ / std::max(power_of(axis_.unit), 1) - kLeastExponent) / 3);
  script.line("set {}label {}", name,
              literal(axis_.unit.empty() ? axis_.name
                                         : fmt::format("{} ({}{})", axis_.name, prefix,
                                                       typeset_unit(axis_.unit))));
}

}  // namespace baht::cli::plot

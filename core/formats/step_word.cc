#include "baht/core/formats/step_word.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "baht/core/formats/spelling.h"
#include "baht/core/formats/tokens.h"
#include "baht/core/formats/units.h"

namespace baht {
namespace {

constexpr auto kAxes = std::to_array<std::pair<std::string_view, double>>(
    {{"x", 0}, {"y", 90}, {"-x", 180}, {"-y", 270}, {"+x", 0}, {"+y", 90}});

std::string with_points(std::string_view word) {
  std::string plain = plain_word(word);
  std::replace(plain.begin(), plain.end(), ',', '.');
  return plain;
}

/// Removes the number that `text` starts with, and returns it.
std::optional<double> take_number(std::string_view& text) {
  const std::optional<Decimal> decimal = leading_decimal(text);
  if (!decimal) return std::nullopt;
  text = decimal->rest;
  return decimal->value();
}

std::optional<Step> read_rotation(std::string_view text) {
  const std::optional<double> angle = take_number(text);
  if (!angle) return std::nullopt;
  if (text == "z" || text == "+z") return ZRotation{*angle};
  if (text == "-z") return ZRotation{-*angle};
  for (const auto& [axis, phase] : kAxes) {
    if (text == axis) return Pulse{*angle, phase};
  }
  if (!text.starts_with('@')) return std::nullopt;
  text.remove_prefix(1);
  const std::optional<double> phase = take_number(text);
  if (!phase || !text.empty()) return std::nullopt;
  return Pulse{*angle, *phase};
}

std::optional<double> read_time(std::string_view text) {
  const std::optional<Decimal> decimal = leading_decimal(text);
  if (!decimal) return std::nullopt;
  const std::optional<int> exponent = unit_exponent(decimal->rest, Quantity::kTime);
  return exponent ? decimal->value(*exponent) : std::nullopt;
}

/// "250ns", or "[N[*]]tau[/N][+250ns]". Either part may come out negative.
std::optional<Delay> read_delay(std::string_view text) {
  if (const std::optional<double> seconds = read_time(text)) return Delay{.seconds = *seconds};
  std::optional<double> taus = 1;
  if (!text.starts_with("tau")) {
    taus = take_number(text);
    if (text.starts_with('*')) text.remove_prefix(1);
  }
  if (!taus || !text.starts_with("tau")) return std::nullopt;
  text.remove_prefix(3);
  if (text.starts_with('/')) {
    text.remove_prefix(1);
    const std::optional<double> divisor = take_number(text);
    if (!divisor || *divisor == 0) return std::nullopt;
    const double quotient = *taus / *divisor;
    if (*taus != 0 && !std::isnormal(quotient)) return std::nullopt;
    taus = quotient;
  }
  if (text.empty()) return Delay{.taus = *taus};
  const std::optional<double> seconds = read_time(text);
  if (!seconds || is_digit(text.front()) || text.front() == '.') return std::nullopt;
  return Delay{*taus, *seconds};
}

/// Whether a time such as "1,250ns" may have a thousands separator.
bool may_group_thousands(std::string_view word) {
  const std::size_t comma = word.rfind(',');
  if (comma == std::string_view::npos) return false;
  const std::string_view before = word.substr(0, comma);
  const std::string_view whole = before.substr(before.find_last_not_of("0123456789") + 1);
  const std::string after = plain_word(word.substr(comma + 1));
  return whole.size() <= 3 && !whole.starts_with('0') &&
         after.find_first_not_of("0123456789") == 3 &&
         unit_exponent(std::string_view(after).substr(3), Quantity::kTime);
}

}  // namespace

std::optional<Step> read_step(std::string_view word) {
  const std::string text = with_points(word);
  if (std::optional<Step> rotation = read_rotation(text)) return rotation;
  const std::optional<Delay> delay = read_delay(text);
  if (!delay || delay->taus < 0 || delay->seconds < 0 || may_group_thousands(word)) {
    return std::nullopt;
  }
  return *delay;
}

std::string why_no_step(std::string_view word) {
  const std::string text = with_points(word);
  const std::optional<Delay> delay = read_delay(text);
  if (delay && may_group_thousands(word)) {
    return "is ambiguous, since its comma may mark thousands or decimals; drop it or write a point";
  }
  if (delay || text.starts_with("-tau")) return "is a negative time; a delay must be at least 0";
  const std::optional<Decimal> number = leading_decimal(text);
  if ((number && !number->value()) || text.starts_with("nan") || text.starts_with("inf")) {
    return "is out of range; a number must be finite, and 0 or between 1e-308 and 1e308 in size";
  }
  if (number && number->rest.empty()) {
    return "is a bare number; write a pulse as 90x, a delay as 2tau (with no space) or 250ns, and "
           "a repeat as (...)*8";
  }
  if (text.find_first_of("[]{}") != std::string::npos) {
    return "is not a step; a group takes round brackets, as in (tau 180x)*8";
  }
  return "is not a step; write a pulse in degrees as 90x, 180-y, 35.3@120 or 90z, and a delay as "
         "tau, 0.5tau or 250ns";
}

std::string to_word(const Pulse& pulse) {
  for (const auto& [axis, phase] : kAxes) {
    if (pulse.phase_deg == phase) return fmt::format("{}{}", pulse.angle_deg, axis);
  }
  return fmt::format("{}@{}", pulse.angle_deg, pulse.phase_deg);
}

std::string to_word(const ZRotation& rotation) { return fmt::format("{}z", rotation.angle_deg); }

std::string to_word(const Delay& delay) {
  std::string taus = delay.taus == 1 ? "tau" : fmt::format("{}tau", delay.taus);
  if (delay.seconds == 0) return taus;
  if (delay.taus == 0) return exact_time(delay.seconds);
  return fmt::format("{}+{}", taus, exact_time(delay.seconds));
}

}  // namespace baht

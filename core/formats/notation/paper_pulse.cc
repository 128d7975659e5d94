#include "baht/core/formats/notation/paper_pulse.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/notation/step_word.h"
#include "baht/core/model/system.h"

namespace baht {
namespace {
namespace paper {

/// The longest word, without its channel, that is tried as a pulse in a paper's spelling.
constexpr std::size_t kLongest = 200;

/// `word` in lower-case ASCII. A bar over an axis becomes a minus before it.
std::string spelled_out(std::string_view word) {
  static constexpr auto kSigns = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"π", "pi"},
      {"Π", "pi"},
      {"°", "deg"},
      {"º", "deg"},
      {"₋ₓ", "_-x"},
      {"₋ᵧ", "_-y"},
      {"ₓ", "_x"},
      {"ᵧ", "_y"},
      {"x\u0304", "-x"},
      {"x\u0305", "-x"},
      {"y\u0304", "-y"},
      {"y\u0305", "-y"},
      {"\u0232", "-y"},
      {"\u0233", "-y"},
      {",", "."},
  });
  const std::string plain = lower_case(plain_spelling(word));
  std::string text;
  for (std::string_view rest = plain; !rest.empty();) {
    std::pair sign(rest.substr(0, 1), rest.substr(0, 1));
    for (const auto& known : kSigns) {
      if (rest[0] == known.first[0] && rest.starts_with(known.first)) sign = known;
    }
    rest.remove_prefix(sign.first.size());
    // "9 0" is not 90.
    const bool splits =
        !text.empty() && is_digit(text.back()) && !rest.empty() && is_digit(rest[0]);
    if (sign.second != " " || splits) text += sign.second;
  }
  return text;
}

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

double take_sign(std::string_view& text) { return !take(text, "+") && take(text, "-") ? -1 : 1; }

std::optional<double> take_unsigned(std::string_view& text) {
  if (text.starts_with('-') || text.starts_with('+')) return std::nullopt;
  const std::optional<Decimal> decimal = leading_decimal(text);
  if (!decimal) return std::nullopt;
  text = decimal->rest;
  return decimal->value();
}

struct WrittenAngle {
  enum class AngleUnit { kNone, kDegrees, kPi };
  double degrees = 0;
  AngleUnit unit = AngleUnit::kNone;
};

/// Removes "90", "90deg" or "3pi/2" from the start of `text`.
std::optional<WrittenAngle> take_angle(std::string_view& text) {
  const double sign = take_sign(text);
  const std::optional<double> number = text.starts_with("pi") ? 1 : take_unsigned(text);
  if (!number) return std::nullopt;
  if (take(text, "deg"))
    return WrittenAngle{sign * *number + 0.0, WrittenAngle::AngleUnit::kDegrees};
  if (!take(text, "pi") && !take(text, "*pi")) return WrittenAngle{sign * *number + 0.0};
  const std::optional<double> divisor = take(text, "/") ? take_unsigned(text) : 1;
  if (!divisor) return std::nullopt;
  const double degrees = sign * *number * 180 / *divisor;
  if (!std::isnormal(degrees) && (*number != 0 || *divisor == 0)) return std::nullopt;
  return WrittenAngle{degrees + 0.0, WrittenAngle::AngleUnit::kPi};
}

/// The same, in round brackets or not.
std::optional<WrittenAngle> take_size(std::string_view& text) {
  const bool bracket = take(text, "(");
  const std::optional<WrittenAngle> angle = take_angle(text);
  return !bracket || take(text, ")") ? angle : std::nullopt;
}

/// What follows an underscore, without the brackets round it.
std::string_view subscript(std::string_view text) {
  const bool wrapped = (text.starts_with('{') && text.ends_with('}')) ||
                       (text.starts_with('(') && text.ends_with(')'));
  return wrapped ? text.substr(1, text.size() - 2) : text;
}

std::optional<Step> about(std::string_view axis, double degrees, const std::string& channel) {
  if (const std::optional<double> phase = axis_phase(axis)) return Pulse{degrees, *phase, channel};
  const double sign = take_sign(axis);
  if (axis != "z") return std::nullopt;
  return ZRotation{sign * degrees + 0.0, channel};
}

/// "x", "-y/2", "x90", "x_pi/2" or "rx(pi/2)".
std::optional<Step> axis_first(std::string_view text, const std::string& channel) {
  const bool rotation = take(text, "r_") || take(text, "r");
  const std::string_view axis =
      text.substr(0, text.starts_with('-') || text.starts_with('+') ? 2 : 1);
  text.remove_prefix(axis.size());
  if (rotation && !text.starts_with('(')) return std::nullopt;
  if (text.empty()) return about(axis, 180, channel);
  if (take(text, "/")) {
    const std::optional<std::uint64_t> parts = read_count(text);
    if (!parts || *parts > 1'000'000) return std::nullopt;
    return about(axis, 180 / static_cast<double>(*parts), channel);
  }
  if (text.starts_with('-') || text.starts_with('+')) return std::nullopt;
  if (take(text, "_")) text = subscript(text);
  const std::optional<WrittenAngle> angle = take_size(text);
  if (!angle || !text.empty()) return std::nullopt;
  // "x8" is a count, "X_1" a qubit, and "Rx(1.57)" in radians.
  const bool usual =
      std::fmod(angle->degrees, 45) == 0 && angle->degrees != 0 && std::abs(angle->degrees) <= 360;
  if (angle->unit == WrittenAngle::AngleUnit::kNone && !usual) return std::nullopt;
  return about(axis, angle->degrees, channel);
}

/// "pi/2_x", "(pi/2)x", "90_{-y}", "180_30" or "pi@pi/6".
std::optional<Step> angle_first(std::string_view text, const std::string& channel) {
  const std::optional<WrittenAngle> angle = take_size(text);
  if (!angle) return std::nullopt;
  if (take(text, "_")) {
    text = subscript(text);
  } else if (!take(text, "@")) {
    return about(text, angle->degrees, channel);
  }
  if (std::optional<Step> step = about(text, angle->degrees, channel)) return step;
  // "1_000" is a thousand.
  if (text.size() > 1 && text[0] == '0' && is_digit(text[1])) return std::nullopt;
  const std::optional<WrittenAngle> phase = take_size(text);
  if (!phase || !text.empty()) return std::nullopt;
  // Beside an angle in radians a small number may be in radians too, and "pi_2" may be pi/2.
  const bool unclear = angle->unit == WrittenAngle::AngleUnit::kPi &&
                       phase->unit == WrittenAngle::AngleUnit::kNone && phase->degrees != 0 &&
                       std::abs(phase->degrees) < 2 * std::numbers::pi;
  if (unclear) return std::nullopt;
  return Pulse{angle->degrees, phase->degrees, channel};
}

}  // namespace paper
}  // namespace

std::optional<Step> read_paper_pulse(std::string_view word) {
  const std::size_t colon = word.find(':');
  if (word.empty() || word.substr(0, colon).size() > paper::kLongest) return std::nullopt;
  // A number that has no underscore, pi, deg or other sign after it is of baht's own notation.
  const auto marks = [](char c) {
    return !is_ascii(c) || c == '_' || (c | 0x20) == 'p' || (c | 0x20) == 'd';
  };
  if (is_digit(word.front()) && std::ranges::none_of(word, marks)) return std::nullopt;
  const std::string channel = lower_case(colon == word.npos ? "" : word.substr(colon + 1));
  if (colon != word.npos && !is_channel_name(channel)) return std::nullopt;
  const std::string text = paper::spelled_out(word.substr(0, colon));
  if (std::optional<Step> step = paper::angle_first(text, channel)) return step;
  return paper::axis_first(text, channel);
}

bool is_angle(std::string_view text) {
  if (text.size() > paper::kLongest) {
    const std::optional<Decimal> number = leading_decimal(text);
    return number && number->rest.empty();
  }
  const std::string plain = paper::spelled_out(text);
  std::string_view rest = plain;
  return paper::take_size(rest) && rest.empty();
}

std::optional<std::string_view> why_no_paper_pulse(std::string_view word) {
  if (word.size() > paper::kLongest) return std::nullopt;
  const std::string plain = paper::spelled_out(word);
  std::string_view rest = plain;
  const std::optional<paper::WrittenAngle> angle = paper::take_size(rest);
  if (angle && (angle->unit != paper::WrittenAngle::AngleUnit::kNone || plain.starts_with('('))) {
    if (rest.empty() || rest.starts_with('-')) {
      return "has an angle but no axis; write a pulse as pi/2_x, (pi)_y or 90x";
    }
    if (rest.starts_with('_') || rest.starts_with('@')) {
      return "needs an axis or a phase that is plainly in degrees or in pi, as in pi_-y, pi_30° or "
             "pi_{pi/6}";
    }
  }
  rest = plain;
  paper::take_sign(rest);
  if (!paper::take(rest, "r_")) paper::take(rest, "r");
  if (rest.size() < 2 || rest[0] < 'x' || rest[0] > 'z') return std::nullopt;
  if (rest[1] == '_' || rest[1] == '(' ||
      (rest[1] == '/' && rest.size() > 2 && is_digit(rest[2]))) {
    return "has no angle that is plainly in degrees or in pi; write X/2, X_30° or Rx(pi/6)";
  }
  return std::nullopt;
}

}  // namespace baht

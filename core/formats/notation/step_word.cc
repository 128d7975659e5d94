#include "baht/core/formats/notation/step_word.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "baht/core/base/angular.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/notation/lexer.h"
#include "baht/core/formats/notation/paper_pulse.h"
#include "baht/core/model/system.h"

namespace baht {
namespace {

constexpr auto kPhaseOfAxis = std::to_array<std::pair<std::string_view, double>>(
    {{"x", 0}, {"y", 90}, {"-x", 180}, {"-y", 270}, {"+x", 0}, {"+y", 90}});

/// A longer word is not worth copying into plain spelling.
constexpr std::size_t kLongestWord = 4096;

constexpr std::string_view kMillihertz = "millihz";

std::string with_points(std::string_view word) {
  // Lower case would lose the difference between milli and mega. A channel's name is left alone.
  static constexpr auto kSpelledOut = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"mHz", kMillihertz}, {"Mrad", "megarad"}, {"MRAD", "megarad"}});
  std::string marked(word);
  for (const auto& [unit, spelled] : kSpelledOut) {
    for (int rate = 0; rate < 2 && marked.find(unit) < marked.find(':'); ++rate) {
      marked.replace(marked.find(unit), unit.size(), spelled);
    }
  }
  std::string plain = plain_word(marked);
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

/// The phase that "x", "-y" or "30" stands for.
std::optional<double> read_phase(std::string_view text) {
  if (const std::optional<double> phase = axis_phase(text)) return phase;
  const std::optional<double> phase = take_number(text);
  return text.empty() ? phase : std::nullopt;
}

/// 1 for "z", −1 for "-z", and otherwise 0.
double z_sign(std::string_view text) {
  return text == "z" || text == "+z" ? 1 : text == "-z" ? -1 : 0;
}

std::optional<Step> read_rotation(std::string_view text, const std::string& channel) {
  const std::optional<double> angle = take_number(text);
  if (!angle) return std::nullopt;
  if (z_sign(text) != 0) return ZRotation{z_sign(text) * *angle, channel};
  const auto phase = text.starts_with('@') ? read_phase(text.substr(1)) : axis_phase(text);
  if (!phase) return std::nullopt;
  return Pulse{*angle, *phase, channel};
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

bool is_negative(const Delay& delay) { return delay.taus < 0 || delay.seconds < 0; }

std::optional<double> read_rate(std::string_view text) {
  const std::optional<WrittenNumber> number = leading_rate(text);
  if (!number || number->decimal.rest.empty()) return std::nullopt;
  const std::string_view name = number->decimal.rest;
  const std::optional<RateUnit> unit =
      name == kMillihertz ? RateUnit{-3} : rate_unit(name, number->two_pi);
  return unit ? number->hertz(*unit) : std::nullopt;
}

/// "TIME~RATE@DIRECTION", with at most one drive in the plane and one along z.
std::optional<Step> read_segment(std::string_view text, const std::string& channel) {
  const std::optional<Delay> length = read_delay(text.substr(0, text.find('~')));
  if (!length || is_negative(*length)) return std::nullopt;
  Segment segment{.length = *length, .channel = channel};
  bool in_plane = false;
  bool along_z = false;
  while (text.find('~') != text.npos) {
    text.remove_prefix(text.find('~') + 1);
    const std::string_view drive = text.substr(0, text.find('~'));
    const std::size_t at = drive.find('@');
    const std::optional<double> rate = read_rate(drive.substr(0, at));
    if (!rate || at == drive.npos) return std::nullopt;
    if (const double sign = z_sign(drive.substr(at + 1)); sign != 0) {
      if (std::exchange(along_z, true)) return std::nullopt;
      segment.z_hz = sign * *rate;
    } else {
      const std::optional<double> phase = read_phase(drive.substr(at + 1));
      if (!phase || std::exchange(in_plane, true)) return std::nullopt;
      segment.rabi_hz = *rate;
      segment.phase_deg = *phase;
    }
  }
  return segment;
}

/// Whether a value such as "1,250ns" may have a thousands separator.
bool may_group_thousands(std::string_view word) {
  for (std::size_t comma = 0; (comma = word.find(',', comma)) != word.npos; ++comma) {
    const std::string_view before = word.substr(0, comma);
    const std::string_view whole = before.substr(before.find_last_not_of("0123456789") + 1);
    const std::string after =
        plain_word(word.substr(comma + 1, word.find_first_of("~@,", comma + 1) - comma - 1));
    if (whole.size() > 3 || whole.starts_with('0') || after.find_first_not_of("0123456789") != 3) {
      continue;
    }
    const std::string_view unit = std::string_view(after).substr(3);
    if (unit_exponent(unit, Quantity::kTime) || unit_exponent(unit, Quantity::kFrequency) ||
        unit.find("rad") < unit.find(':')) {
      return true;
    }
  }
  return false;
}

/// The step in a word that has been through with_points.
std::optional<Step> read_plain(std::string_view text) {
  const std::size_t colon = text.find(':');
  const std::string channel(colon == text.npos ? "" : text.substr(colon + 1));
  if (colon != text.npos && !is_channel_name(channel)) return std::nullopt;
  text = text.substr(0, colon);
  if (text.find('~') != text.npos) return read_segment(text, channel);
  if (std::optional<Step> rotation = read_rotation(text, channel)) return rotation;
  const std::optional<Delay> delay = read_delay(text);
  if (!delay || is_negative(*delay) || !channel.empty()) return std::nullopt;
  return *delay;
}

std::optional<std::string_view> axis_name(double phase_deg) {
  for (const auto& [axis, phase] : kPhaseOfAxis) {
    if (phase_deg == phase) return axis;
  }
  return std::nullopt;
}

std::string on_channel(const std::string& word, const std::string& channel) {
  return channel.empty() ? word : fmt::format("{}:{}", word, channel);
}

}  // namespace

std::optional<double> axis_phase(std::string_view text) {
  for (const auto& [axis, phase] : kPhaseOfAxis) {
    if (text == axis) return phase;
  }
  return std::nullopt;
}

std::optional<Step> read_step(std::string_view word) {
  std::optional<Step> step = read_own_step(word);
  return step ? step : read_paper_pulse(word);
}

std::optional<Step> read_own_step(std::string_view word) {
  if (is_plain_word(word) && word.find(',') == word.npos) return read_plain(word);
  if (word.size() > kLongestWord) return std::nullopt;
  std::optional<Step> step = read_plain(with_points(word));
  return step && !may_group_thousands(word) ? step : std::nullopt;
}

std::string why_no_step(std::string_view word) {
  if (word.size() > kLongestWord) return "is not a step; put a space between steps";
  const std::string text = with_points(word);
  const std::optional<Delay> delay = read_delay(text);
  if (read_plain(text)) {
    return "is ambiguous, since its comma may mark thousands or decimals; drop it or write a point";
  }
  if (delay || text.starts_with("-tau")) return "is a negative time; a delay must be at least 0";
  if (const std::size_t colon = text.find(':');
      colon != text.npos && read_step(word.substr(0, word.find(':')))) {
    return is_channel_name(std::string_view(text).substr(colon + 1))
               ? "is a delay, which has no channel; drop the colon and the name"
               : "needs a channel's name after its colon: a letter, then letters, digits or "
                 "underscores, as in 180x:rf";
  }
  if (text.find('~') != text.npos) {
    return "is not a segment; write TIME~RATE@DIRECTION, with units and a time of at least 0, as "
           "in 20ns~25MHz@x or 0.5tau~10MHz@30~1MHz@z";
  }
  if (const std::optional<std::string_view> why = why_no_paper_pulse(word))
    return std::string(*why);
  const std::optional<Decimal> number = leading_decimal(text);
  if ((number && !number->value()) || text.starts_with("nan") || text.starts_with("inf")) {
    return "is out of range; a number must be finite, and at most 1e30 in size";
  }
  if (number && number->rest.empty()) {
    return "is a bare number; write a pulse as 90x, a delay as 2tau (with no space) or 250ns, and "
           "a repeat as (...)*8";
  }
  if (text.starts_with('`')) {
    return "is not a step; a Markdown fence is read only as one pair, each at the edge of its line";
  }
  if (text.find_first_of("[]{}") != std::string::npos) {
    return "is not a step; a group takes round brackets, as in (tau 180x)*8";
  }
  return "is not a step; write a pulse in degrees as 90x, 180-y, 35.3@120 or 90z, and a delay as "
         "tau, 0.5tau or 250ns";
}

std::string to_word(const Pulse& pulse) {
  const std::optional<std::string_view> axis = axis_name(pulse.phase_deg);
  return on_channel(axis ? fmt::format("{}{}", pulse.angle_deg, *axis)
                         : fmt::format("{}@{}", pulse.angle_deg, pulse.phase_deg),
                    pulse.channel);
}

std::string to_word(const ZRotation& rotation) {
  return on_channel(fmt::format("{}z", rotation.angle_deg), rotation.channel);
}

std::string to_word(const Segment& segment) {
  std::string word = to_word(segment.length);
  if (segment.rabi_hz != 0 || segment.phase_deg != 0 || segment.z_hz == 0) {
    const std::optional<std::string_view> axis = axis_name(segment.phase_deg);
    word += fmt::format("~{}@{}", exact_frequency(segment.rabi_hz),
                        axis ? std::string(*axis) : fmt::format("{}", segment.phase_deg));
  }
  if (segment.z_hz != 0) word += fmt::format("~{}@z", exact_frequency(segment.z_hz));
  return on_channel(word, segment.channel);
}

std::string to_word(const Delay& delay) {
  std::string taus = delay.taus == 1 ? "tau" : fmt::format("{}tau", delay.taus);
  if (delay.seconds == 0) return taus;
  if (delay.taus == 0) return exact_time(delay.seconds);
  return fmt::format("{}+{}", taus, exact_time(delay.seconds));
}

}  // namespace baht

#include "baht/core/base/units.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "baht/core/base/angular.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"

namespace baht {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

struct Unit {
  std::string_view name;
  Quantity quantity;
  int exponent;
};

constexpr auto kUnits = std::to_array<Unit>({
    {"%", Quantity::kPureNumber, -2},
    {"s", Quantity::kTime, 0},
    {"ms", Quantity::kTime, -3},
    {"us", Quantity::kTime, -6},
    {"ns", Quantity::kTime, -9},
    {"ps", Quantity::kTime, -12},
    {"hz", Quantity::kFrequency, 0},
    {"khz", Quantity::kFrequency, 3},
    {"mhz", Quantity::kFrequency, 6},
    {"ghz", Quantity::kFrequency, 9},
    {"thz", Quantity::kFrequency, 12},
});

std::string_view what_to_write(Quantity quantity) {
  switch (quantity) {
    case Quantity::kTime:
      return "write a time such as 1.5us, with the unit s, ms, us, ns or ps";
    case Quantity::kFrequency:
      return "write a frequency such as 1.5MHz, with the unit Hz, kHz, MHz, GHz or THz, or an "
             "angular one such as 2pi*1.5MHz or 9.4rad/us";
    default:
      return "write a number with no unit, such as 2, 1e6 or 5%";
  }
}

/// Reads the values of one field, and words its refusals.
struct FieldReader {
  std::string_view typed;
  Quantity quantity;
  std::string_view field;

  [[noreturn]] void fail(std::string_view problem, std::string_view remedy = {}) const {
    refuse("{} {}: {}; {}", field, quote(typed), problem,
           remedy.empty() ? what_to_write(quantity) : remedy);
  }

  WrittenNumber number(std::string_view item) const {
    item = trimmed(item);
    if (item.empty()) fail("a value is missing");
    if (const std::optional<WrittenNumber> number = leading_rate(item)) {
      if (number->two_pi && quantity != Quantity::kFrequency) fail("2pi marks a frequency");
      return *number;
    }
    const std::string word = lower_case(item.substr(item[0] == '-' || item[0] == '+' ? 1 : 0));
    if (word.starts_with("nan") || word.starts_with("inf") || word.starts_with("∞")) {
      fail("the value must be finite");
    }
    fail(fmt::format("{} is not a number", quote(item)));
  }

  double value(const WrittenNumber& number, std::string_view unit) const {
    std::optional<double> result;
    if (quantity == Quantity::kFrequency) {
      const std::optional<RateUnit> rate = rate_unit(unit, number.two_pi);
      if (!rate) fail_on_unit(unit);
      result = number.hertz(*rate);
    } else {
      const std::optional<int> exponent = unit.empty() ? 0 : unit_exponent(unit, quantity);
      if (!exponent) fail_on_unit(unit);
      result = number.decimal.value(*exponent);
    }
    if (!result) fail("the value must be finite, and 0 or between 1e-308 and 1e308 in size");
    return *result;
  }

  [[noreturn]] void fail_on_unit(std::string_view unit) const {
    if (unit.find(',') != kNowhere) {
      fail("a comma cannot stand here", "write a decimal point, and no thousands separator");
    }
    if (unit.find("..") != kNowhere || (unit[0] == '.' && typed.find("..") != kNowhere)) {
      fail("a range cannot stand here");
    }
    if (unit_exponent(unit, Quantity::kTime)) fail(fmt::format("{} is a time", quote(unit)));
    if (quantity != Quantity::kFrequency) {
      if (rate_unit(unit)) fail(fmt::format("{} is a frequency", quote(unit)));
    } else if (rate_unit(unit)) {
      fail("2pi is given twice");
    } else if (unit.starts_with("mrad")) {
      fail("mrad could be meant as milli or as mega", "write Mrad/s, or the value in rad/s");
    } else if (unit.starts_with('/') || unit.starts_with("1/") || unit.ends_with("-1") ||
               unit.ends_with("⁻¹")) {
      fail(fmt::format("{} could count turns or radians", quote(unit)));
    }
    fail(fmt::format("the unit {} is not known here", quote(unit)));
  }

  /// The values of a list, or of a range's two ends.
  std::vector<double> values(const std::vector<WrittenNumber>& items) const {
    const bool shared_unit =
        std::all_of(items.begin(), items.end() - 1,
                    [](const WrittenNumber& item) { return item.decimal.rest.empty(); });
    const WrittenNumber& last = items.back();
    std::vector<double> result;
    result.reserve(items.size());
    for (const WrittenNumber& item : items) {
      const Decimal& decimal = item.decimal;
      result.push_back(value(item, shared_unit ? last.decimal.rest : decimal.rest));
      if (result.back() == 0) continue;
      // In "1us,2" the 2 is more likely a slip than two seconds; "1us,2e-6" is plainly SI.
      const bool unclear = !shared_unit && decimal.rest.empty() && decimal.exponent == 0;
      if (unclear && quantity != Quantity::kPureNumber) {
        fail(fmt::format("{} has no unit, but other values do", quote(decimal.mantissa)),
             "give every value a unit, or only the last");
      }
      if (shared_unit && item.two_pi != last.two_pi && radians_exponent(last.decimal.rest)) {
        fail("2pi could be meant for one value or for all", "write it before each, or before none");
      }
    }
    return result;
  }

  std::vector<double> list(std::string_view text) const {
    std::vector<WrittenNumber> items;
    for (std::size_t start = 0; start <= text.size();) {
      poll_stop();
      const std::size_t end = std::min(text.find(',', start), text.size());
      const std::string_view item = text.substr(start, end - start);
      // Nobody starts a list's entry with a spare zero: "1,000" and "0,05" are meant as one number.
      if (start > 0 && item.size() > 1 && item[0] == '0' && is_digit(item[1])) fail_on_unit(",");
      items.push_back(number(item));
      start = end + 1;
    }
    return values(items);
  }

  Range range(std::string_view text) const {
    constexpr std::string_view kForm =
        "write START..STOP/COUNT, such as 0..6/61, or 1..1000/31log for logarithmic steps";
    if (text.find(',') != kNowhere) {
      fail("a range cannot hold a comma", "write a decimal point, and give one range or one list");
    }
    const std::size_t dots = text.find("..");
    if (text.find("..", dots + 1) != kNowhere) fail("a range has two dots, once", kForm);
    // The count follows the last slash, since a unit may have one too.
    const std::size_t slash = text.rfind('/');
    if (slash == kNowhere || slash < dots || lower_case(text.substr(0, slash)).ends_with("rad"))
      fail("the range has no count of points", kForm);
    const std::vector<double> ends =
        values({number(text.substr(0, dots)), number(text.substr(dots + 2, slash - dots - 2))});

    std::string spacing = lower_case(trimmed(text.substr(slash + 1)));
    const bool logarithmic = spacing.ends_with("log");
    if (logarithmic) spacing.resize(spacing.size() - 3);
    const std::optional<std::uint64_t> count = read_count(trimmed(spacing));
    if (!count) fail("the count of points must be a whole number, at least 1", kForm);
    if (*count == std::numeric_limits<std::uint64_t>::max()) {
      fail("the count of points is past every limit", "ask for fewer");
    }
    return {.start = ends[0], .stop = ends[1], .count = *count, .logarithmic = logarithmic};
  }
};

std::size_t digits_at(std::string_view text, std::size_t start) {
  std::size_t end = start;
  while (end < text.size() && is_digit(text[end])) ++end;
  return end - start;
}

std::size_t sign_at(std::string_view text, std::size_t at) {
  return at < text.size() && (text[at] == '+' || text[at] == '-') ? 1 : 0;
}

/// A mantissa's digits with no sign, point or outer zeros, and the power of ten of the last one.
std::pair<std::string, std::int64_t> significant_digits(const Decimal& decimal) {
  std::string digits(decimal.mantissa.substr(sign_at(decimal.mantissa, 0)));
  std::int64_t exponent = decimal.exponent;
  if (const std::size_t point = digits.find('.'); point != kNowhere) {
    digits.erase(point, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - point);
  }
  digits.erase(0, digits.find_first_not_of('0'));
  for (; digits.ends_with('0'); ++exponent) digits.pop_back();
  return {digits, exponent};
}

/// A printed number as a mantissa in [1, 1000) and a power of ten, moving only the point so that no
/// digit changes. Nothing for 0, or if the power is outside `lowest` to `highest`.
std::optional<std::pair<std::string, int>> engineering(std::string_view printed, int lowest,
                                                       int highest) {
  const std::optional<Decimal> decimal = leading_decimal(printed);
  if (!decimal) return std::nullopt;
  auto [digits, last] = significant_digits(*decimal);
  const int first = static_cast<int>(last + std::ssize(digits) - 1);
  const int power = first - ((first % 3) + 3) % 3;
  if (digits.empty() || power < lowest || power > highest) return std::nullopt;
  const std::size_t before_point = 1 + first - power;
  if (digits.size() > before_point) {
    digits = fmt::format("{}.{}", digits.substr(0, before_point), digits.substr(before_point));
  } else {
    digits.resize(before_point, '0');
  }
  return std::pair(fmt::format("{}{}", printed[0] == '-' ? "-" : "", digits), power);
}

std::string_view si_prefix(int power) {
  constexpr std::array<std::string_view, 10> kPrefixes = {"f", "p", "n", "µ", "m",
                                                          "",  "k", "M", "G", "T"};
  return kPrefixes[(power + 15) / 3];
}

}  // namespace

std::optional<Decimal> leading_decimal(std::string_view text) {
  std::size_t end = sign_at(text, 0);
  std::size_t digits = digits_at(text, end);
  end += digits;
  if (end < text.size() && text[end] == '.') {
    const std::size_t fraction = digits_at(text, end + 1);
    digits += fraction;
    end += 1 + fraction;
  }
  if (digits == 0) return std::nullopt;

  Decimal decimal{.mantissa = text.substr(0, end), .rest = text.substr(end)};
  if (!decimal.rest.starts_with('e') && !decimal.rest.starts_with('E')) return decimal;
  const std::size_t start = end + 1 + sign_at(text, end + 1);
  const std::size_t length = digits_at(text, start);
  if (length == 0) return decimal;
  // No mantissa that fits in memory brings an exponent this large back into range.
  constexpr std::int64_t kHuge = 1'000'000'000'000'000;
  for (const char digit : text.substr(start, length)) {
    decimal.exponent = std::min(kHuge, decimal.exponent * 10 + (digit - '0'));
  }
  if (text[end + 1] == '-') decimal.exponent = -decimal.exponent;
  decimal.rest = text.substr(start + length);
  return decimal;
}

std::optional<double> Decimal::value(int shift) const {
  std::string_view text = mantissa.substr(mantissa.starts_with('+') ? 1 : 0);
  // Shifting the exponent rounds once; multiplying by a power of ten would round twice.
  std::string shifted;
  if (exponent + shift != 0) {
    text = shifted.append(text).append(1, 'e').append(std::to_string(exponent + shift));
  }
  double result = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), result).ec != std::errc()) {
    return std::nullopt;
  }
  return result == 0 ? 0.0 : result;
}

std::optional<std::uint64_t> Decimal::whole() const {
  auto [digits, last] = significant_digits(*this);
  if (digits.empty()) return 0;
  if (last < 0 || mantissa.starts_with('-')) return std::nullopt;
  digits.append(std::min<std::int64_t>(last, 20), '0');
  // from_chars leaves this alone if the digits do not fit.
  std::uint64_t result = std::numeric_limits<std::uint64_t>::max();
  std::from_chars(digits.data(), digits.data() + digits.size(), result);
  return result;
}

std::optional<std::uint64_t> read_count(std::string_view text) {
  const std::optional<Decimal> decimal = leading_decimal(text);
  if (!decimal || !decimal->rest.empty()) return std::nullopt;
  // "1.000" is a thousand in much of the world.
  if (decimal->exponent == 0 && decimal->mantissa.ends_with(".000")) return std::nullopt;
  const std::optional<std::uint64_t> count = decimal->whole();
  return count == 0U ? std::nullopt : count;
}

std::optional<int> unit_exponent(std::string_view unit, Quantity quantity) {
  if (unit == "mHz" && quantity == Quantity::kFrequency) return -3;
  if (unit.size() > std::string_view("msec").size()) return std::nullopt;
  std::string name = lower_case(unit);
  if (name.ends_with("sec")) name.resize(name.size() - 2);
  for (const Unit& known : kUnits) {
    if (known.quantity == quantity && known.name == name) return known.exponent;
  }
  return std::nullopt;
}

double parse_value(std::string_view text, Quantity quantity, std::string_view field) {
  const FieldReader reader{text, quantity, field};
  const std::string plain = plain_spelling(narrowed(text));
  const WrittenNumber number = reader.number(plain);
  return reader.value(number, number.decimal.rest);
}

std::variant<double, std::vector<double>, Range> parse_values(std::string_view text,
                                                              Quantity quantity,
                                                              std::string_view field) {
  const FieldReader reader{text, quantity, field};
  const std::string plain = plain_spelling(narrowed(text));
  if (plain.find("..") != kNowhere) return reader.range(plain);
  if (plain.find(',') != kNowhere) return reader.list(plain);
  return parse_value(text, quantity, field);
}

bool takes_prefix(std::string_view unit) {
  const std::string_view first = unit.substr(0, unit.find('/'));
  return !first.empty() && std::ranges::all_of(first, is_letter);
}

std::string typeset_unit(std::string_view unit) {
  constexpr std::string_view kRoot = "sqrt(Hz)";
  std::string text(unit);
  if (text.ends_with(kRoot)) text.replace(text.size() - kRoot.size(), kRoot.size(), "√Hz");
  if (text.ends_with("^2")) text.replace(text.size() - 2, 2, "²");
  return text;
}

std::string format_value(double value, std::string_view plain_unit, int digits) {
  const std::string unit = typeset_unit(plain_unit);
  std::string printed = fmt::format("{:.{}g}", value == 0 ? 0.0 : value, std::max(digits, 1));
  if (unit.empty()) return printed;
  if (!takes_prefix(unit)) return fmt::format("{} {}", printed, unit);
  // Nobody reads kiloseconds.
  if (const auto scaled = engineering(printed, -15, unit == "s" ? 0 : 12)) {
    return fmt::format("{} {}{}", scaled->first, si_prefix(scaled->second), unit);
  }
  return fmt::format("{} {}", printed, unit);
}

std::string exact_time(double seconds) {
  const std::string printed = fmt::format("{}", seconds);
  const auto scaled = engineering(printed, -12, 0);
  if (!scaled) return printed + "s";
  return fmt::format("{}{}s", scaled->first,
                     scaled->second == -6 ? "u" : si_prefix(scaled->second));
}

std::string exact_frequency(double hertz) {
  const std::string printed = fmt::format("{}", hertz);
  const auto scaled = engineering(printed, 0, 12);
  if (!scaled) return printed + "Hz";
  return fmt::format("{}{}Hz", scaled->first, si_prefix(scaled->second));
}

}  // namespace baht

#include "baht/core/formats/system/product.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"

namespace baht {
namespace {

std::optional<std::size_t> take_whole(std::string_view& text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc()) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return number;
}

/// Removes "x", "sz" or "i+" from the start of `text`.
std::optional<int> take_axis(std::string_view& text) {
  static constexpr auto kOperatorAxes = std::to_array<std::pair<std::string_view, int>>({
      {"x", 0},
      {"y", 1},
      {"z", 2},
      {"+", Factor::kRaise},
      {"⁺", Factor::kRaise},
      {"₊", Factor::kRaise},
      {"p", Factor::kRaise},
      {"-", Factor::kLower},
      {"⁻", Factor::kLower},
      {"₋", Factor::kLower},
      {"m", Factor::kLower},
  });
  // p and m need an S or an I before them, since alone they are too likely to be a typing error.
  if (text.starts_with('p') || text.starts_with('m')) return std::nullopt;
  if (text.starts_with('s') || text.starts_with('i')) text.remove_prefix(1);
  for (const auto& [name, axis] : kOperatorAxes) {
    if (!text.starts_with(name)) continue;
    text.remove_prefix(name.size());
    return axis;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Factor> read_product(std::string_view text, std::string_view field) {
  const std::string plain = lower_case(plain_spelling(narrowed(text)));
  std::string_view rest = plain;
  const auto skip_separators = [&] {
    rest.remove_prefix(std::min(rest.find_first_not_of(" *\n"), rest.size()));
  };
  std::vector<Factor> factors;
  skip_separators();
  do {
    const std::optional<int> axis = take_axis(rest);
    const std::optional<std::size_t> spin = take_whole(rest);
    std::optional<std::size_t> power = 1;
    if (rest.starts_with('^')) {
      rest.remove_prefix(1);
      power = take_whole(rest);
    }
    if (!axis || !spin || power.value_or(0) == 0) {
      refuse(
          "{} is {}, but each factor must be x, y, z, + or - and a spin's number, as in 'z0 z1' or "
          "'+0 -1'; a sum takes a term for each part",
          field, quote(text));
    }
    if (*power > kMostFactors - factors.size()) {
      refuse("{} is {}, which is past the limit of {} factors", field, quote(text), kMostFactors);
    }
    factors.insert(factors.end(), *power, {*spin, *axis});
    skip_separators();
  } while (!rest.empty());
  return factors;
}

}  // namespace baht

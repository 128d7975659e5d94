#include "baht/core/formats/product.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "baht/core/formats/spelling.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

std::optional<std::size_t> take_whole(std::string_view& text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc()) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return number;
}

}  // namespace

std::vector<Factor> read_product(std::string_view text, std::string_view field) {
  const std::string plain = lower_case(plain_spelling(text));
  std::string_view rest = plain;
  const auto skip_separators = [&] {
    rest.remove_prefix(std::min(rest.find_first_not_of(" *\n"), rest.size()));
  };
  std::vector<Factor> factors;
  skip_separators();
  do {
    if (rest.starts_with('s') || rest.starts_with('i')) rest.remove_prefix(1);
    const int axis = rest.empty() ? -1 : rest.front() - 'x';
    if (!rest.empty()) rest.remove_prefix(1);
    const std::optional<std::size_t> spin = take_whole(rest);
    std::optional<std::size_t> power = 1;
    if (rest.starts_with('^')) {
      rest.remove_prefix(1);
      power = take_whole(rest);
    }
    if (axis < 0 || axis > 2 || !spin || power.value_or(0) == 0) {
      refuse("{} is {}, but each factor must be x, y or z and a spin's number, as in 'z0 z1'",
             field, quote(text));
    }
    if (*power > kMostFactors - factors.size()) {
      refuse("{} is {}, which is past the limit of {} factors", field, quote(text), kMostFactors);
    }
    factors.insert(factors.end(), *power, {*spin, axis});
    skip_separators();
  } while (!rest.empty());
  return factors;
}

}  // namespace baht

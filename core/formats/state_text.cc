#include "baht/core/formats/state_text.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/notation/lexer.h"

namespace baht {
namespace {

std::vector<double> numbers_between(std::string_view text, char separator) {
  std::vector<double> numbers;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    numbers.push_back(parse_value(text.substr(start, end - start), Quantity::kPureNumber, "state"));
    start = end + 1;
  }
  return numbers;
}

}  // namespace

State read_state(std::string_view text) {
  const std::string word = plain_word(narrowed(text));
  if (word == "mixed") return Components{};
  for (std::size_t k = 0; k < 3; ++k) {
    const std::string axis(1, "xyz"[k]);
    if (word != axis && word != "+" + axis && word != "-" + axis) continue;
    Components vector{};
    vector[k] = word[0] == '-' ? -1 : 1;
    return vector;
  }
  if (std::ranges::count(word, '@') == 1) {
    const std::vector<double> degrees = numbers_between(word, '@');
    const double polar = std::remainder(degrees[0], 360) * std::numbers::pi / 180;
    const double azimuth = std::remainder(degrees[1], 360) * std::numbers::pi / 180;
    return Components{std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth),
                      std::cos(polar)};
  }
  if (std::ranges::count(word, ',') == 2) {
    const std::vector<double> parts = numbers_between(word, ',');
    return Components{parts[0], parts[1], parts[2]};
  }
  refuse(
      "state is {}, but it must be an axis such as +x, mixed, two angles such as 60@45, or a Bloch "
      "vector such as 0.6,0,0.8",
      quote(text));
}

}  // namespace baht

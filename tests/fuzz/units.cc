// Values with units, and lists and ranges of them.
#include "baht/core/base/units.h"

#include <cmath>

#include "tests/fuzz/property.h"

namespace baht::fuzz {
namespace {

void require_round_trip(double value, Quantity quantity, std::string_view unit) {
  const std::string text = format_value(value, unit, 17);
  require(std::isfinite(value), "a value is finite", text);
  // Values are shown with more prefixes than can be typed, such as THz.
  const auto back = unless_refused([&] { return parse_value(text, quantity, "field"); });
  require(!back || *back == value, "17 digits never read back as another value", text);
  if (quantity != Quantity::kTime) return;
  const std::string exact = exact_time(value);
  require(parse_value(exact, quantity, "field") == value, "an exact time reads back", exact);
}

void read_as(std::string_view text, Quantity quantity, std::string_view unit) {
  const auto one = unless_refused([&] { return parse_value(text, quantity, "field"); });
  if (one) require_round_trip(*one, quantity, unit);

  const auto many = unless_refused([&] { return parse_values(text, quantity, "field"); });
  if (!many) return;
  if (const auto* range = std::get_if<Range>(&*many)) {
    require(range->count > 0, "a range has points");
    for (const double end : {range->start, range->stop}) require_round_trip(end, quantity, unit);
  } else if (const auto* list = std::get_if<std::vector<double>>(&*many)) {
    require(!list->empty(), "a list has values");
    for (const double value : *list) require_round_trip(value, quantity, unit);
  } else {
    require(one == std::get<double>(*many), "both readers agree on a single value");
  }
}

}  // namespace
}  // namespace baht::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace baht::fuzz;
  read_as(as_text(data, size), baht::Quantity::kPureNumber, "");
  read_as(as_text(data, size), baht::Quantity::kTime, "s");
  read_as(as_text(data, size), baht::Quantity::kFrequency, "Hz");
  return 0;
}

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <bit>
#include <cmath>
#include <cstdlib>

#include "baht/core/base/error.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/formats/sequence_text.h"
#include "tests/formats/refusal.h"

namespace baht {
namespace {

int below(int end) { return *rc::gen::resize(100, rc::gen::inRange(0, end)); }

/// Round numbers, or any digits at any size that a step may have.
double any_number() {
  if (below(2) == 0) return 22.5 * (below(33) - 16);
  const auto value = std::bit_cast<double>(*rc::gen::resize(100, rc::gen::arbitrary<uint64_t>()));
  int exponent = 0;
  return std::isnormal(value) ? std::ldexp(std::frexp(value, &exponent), below(160) - 62) : 0;
}

Sequence any_sequence(int depth) {
  Sequence steps(1 + below(5));
  for (Step& step : steps) {
    const int kind = below(depth > 0 ? 4 : 3);
    if (kind == 0) step = Pulse{any_number(), any_number()};
    if (kind == 1) step = ZRotation{any_number()};
    if (kind == 2)
      step = Delay{below(2) * std::abs(any_number()), std::abs(any_number()) / 1e9 * below(2)};
    if (kind == 3) step = Group{any_sequence(depth - 1), 1U + below(1000)};
  }
  return steps;
}

TEST(Properties, PrintedNotationReadsBackExactly) {
  EXPECT_TRUE(rc::check([] {
    const Sequence sequence = any_sequence(3);
    const std::string text = to_notation(sequence);
    RC_LOG() << text;
    const bool same = read_sequence(text) == sequence;
    RC_ASSERT(same);
  }));
}

TEST(Properties, AUnitOnlyShiftsTheExponent) {
  EXPECT_TRUE(rc::check([] {
    const std::string number = fmt::format("{}.{}", below(1000), below(1'000'000'000));
    const double expected = std::strtod((number + "e-9").c_str(), nullptr);
    RC_ASSERT(parse_value(number + "ns", Quantity::kTime, "tau") == expected);
    RC_ASSERT(parse_value(format_value(expected, "s", 17), Quantity::kTime, "tau") == expected);
  }));
}

TEST(Properties, AnyJumbleIsRefusedOrReadsBack) {
  const std::vector<std::string> pieces = {"tau", "τ", "90", "0", "5", "x",  "-",
                                           "@",   ",", ".",  " ", "(", ")",  "*",
                                           "/",   "+", "ns", "e", "#", "\n", "\xff"};
  EXPECT_TRUE(rc::check([&] {
    for (int round = 0; round < 20; ++round) {
      std::string text;
      for (int i = below(8); i > 0; --i) text += pieces[below(static_cast<int>(pieces.size()))];
      Sequence sequence;
      try {
        sequence = read_sequence_file(text, "");
      } catch (const InvalidInput&) {
        continue;
      }
      const bool same = parse_notation(to_notation(sequence)) == sequence;
      RC_ASSERT(same);
    }
  }));
}

TEST(Properties, ANumberPastTheEnginesRangeIsRefusedAtItsToken) {
  for (const char* text : {"tau 5e208s", "tau 1e123x", "tau 1e-40tau"}) {
    EXPECT_EQ(refusal_of([&] { read_sequence(text); }).substr(0, 18), "line 1, column 5: ") << text;
  }
}

}  // namespace
}  // namespace baht

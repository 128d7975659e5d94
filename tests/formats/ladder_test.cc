// Ladder operators, against their matrix elements.
#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <map>

#include "baht/core/formats/system/product.h"
#include "baht/core/formats/system_file.h"
#include "tests/formats/refusal.h"

namespace baht::ladder_test {
namespace {

using testing::HasSubstr;
using Terms = std::vector<std::pair<double, std::string>>;
/// Amplitudes by the m of each spin.
using Ket = std::map<std::vector<double>, std::complex<double>>;

System system_of(const Terms& terms) {
  System system{.spins = {{2.5}, {1}}};
  for (const auto& [strength, product] : terms) {
    system.hamiltonian.terms.push_back({strength, read_product(product, "product")});
  }
  return system;
}

Ket applied(const Factor& factor, double spin, const Ket& ket) {
  using namespace std::complex_literals;
  const std::complex<double> up[] = {0.5, -0.5i, 0, 1, 0};
  const std::complex<double> down[] = {0.5, 0.5i, 0, 0, 1};
  Ket result;
  for (const auto& [levels, amplitude] : ket) {
    const double m = levels[factor.spin];
    if (factor.axis == 2) result[levels] += m * amplitude;
    for (const int step : {1, -1}) {
      std::vector<double> moved = levels;
      moved[factor.spin] += step;
      if (std::abs(m + step) > spin) continue;
      result[moved] += (step > 0 ? up : down)[factor.axis] * amplitude *
                       std::sqrt(spin * (spin + 1) - m * (m + step));
    }
  }
  return result;
}

void add_column(const System& system, const std::vector<double>& levels, double sign, Ket& sum) {
  for (const Term& term : system.hamiltonian.terms) {
    Ket ket = {{levels, sign * term.strength}};
    const auto& factors = std::get<std::vector<Factor>>(term.form);
    for (auto factor = factors.rbegin(); factor != factors.rend(); ++factor) {
      ket = applied(*factor, system.spins[factor->spin].spin, ket);
    }
    for (const auto& [moved, amplitude] : ket) sum[moved] += amplitude;
  }
}

TEST(Ladder, HasSeveralSpellings) {
  const std::vector<Factor> expected = {{0, Factor::kRaise}, {12, Factor::kLower}};
  for (const char* text :
       {"+0 -12", "S+0*I-12", "S+0S−12", "Sp0 Im12", "S⁺0 S₋12", "＋０　－１２"}) {
    EXPECT_TRUE(read_product(text, "p") == expected) << text;
  }
}

TEST(Ladder, WrittenOutInXAndYIsTheSameOperator) {
  for (const Terms& terms :
       std::vector<Terms>{{{3, "+0 -1"}, {3, "+1 -0"}},
                          {{2, "+0 +1"}, {1, "-0 -1"}, {5, "z0"}, {1, "-1 -0"}},
                          {{2, "+0 -0"}, {-3, "-1 +1 z1"}},
                          {{1, "+0 -0 z0 +1"}, {1, "-1 z0 +0 -0"}},
                          {{2, "z0 +0 y1"}, {2, "-0 z0 y1"}},
                          {{1, "+0^2 x0 -1 z1"}, {1, "x0 -0^2 z1 +1"}},
                          {{1, "+0 y0 -0 z0"}, {1, "z0 +0 y0 -0"}},
                          {{1, "+0^4"}, {1, "-0^4"}, {1, "+1^3"}, {1, "-1^3"}}}) {
    const System given = system_of(terms);
    const System plain = completed(given, {});
    EXPECT_TRUE(completed(plain, {}) == plain);
    for (const Term& term : plain.hamiltonian.terms) {
      for (const Factor& factor : std::get<std::vector<Factor>>(term.form))
        EXPECT_LE(factor.axis, 2);
    }
    for (int level = 0; level < 18; ++level) {
      const std::vector<double> levels = {level % 6 - 2.5, std::floor(level / 6.0) - 1};
      Ket difference;
      add_column(given, levels, 1, difference);
      add_column(plain, levels, -1, difference);
      for (const auto& entry : difference)
        EXPECT_LT(std::abs(entry.second), 1e-12) << terms[0].second;
    }
  }
}

TEST(Ladder, ASumThatIsNotHermitianSaysWhatIsMissing) {
  for (const auto& bad : std::vector<std::pair<Terms, std::string>>{
           {{{1, "z0"}, {1, "+0 -1"}},
            "terms[1].product '+0 -1' is not Hermitian; add its adjoint '-0 +1'"},
           {{{1, "z0 +0"}, {1, "z0 -0"}}, "add its adjoint '-0 z0'"},
           {{{1, "+0"}, {1.000001, "-0"}}, "strength 1 in all, and its adjoint '-0' has 1.000001"},
           {{{1, "+2"}, {1, "-2"}}, "terms[0].product names spin 2"},
           {{{1, "+0^9"}, {1, "-0^9"}}, "9 ladder operators of spin 0, but the limit is 8"}}) {
    EXPECT_THAT(refusal_of([&] { completed(system_of(bad.first), {}); }), HasSubstr(bad.second));
  }
  EXPECT_THAT(refusal_of([] { read_system_file("signal: S+0", "f"); }),
              HasSubstr("'f': signal.terms[0].product '+0' is not Hermitian"));
}

TEST(Ladder, ASumThatWouldGrowTooLongIsRefused) {
  System system = system_of({{1, "+0^4 -0^4 +1^4 -1^4 +2^4 -2^4 +3^4 -3^4"}});
  system.spins.resize(4);
  EXPECT_THAT(refusal_of([&] { completed(system, {}); }), HasSubstr("limit of 10000 terms"));
}

}  // namespace
}  // namespace baht::ladder_test

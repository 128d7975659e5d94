// Large spins: their operators, their eigenproblems, what they are said to cost, and stopping them.
#include <gmock/gmock.h>
#include <unistd.h>

#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/sensitivity.h"
#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/numerics/openblas_library.h"
#include "baht/core/operators/operators.h"
#include "baht/core/run/stream.h"
#include "tests/analysis/experiments.h"

namespace baht::large_spin_test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<Factor> word(const std::string& axes) {
  std::vector<Factor> factors;
  for (const char axis : axes) factors.push_back({0, axis - 'x'});
  return factors;
}

System one_spin(double spin, std::vector<Term> terms) {
  return completed({.spins = {{spin}}, .hamiltonian = {std::move(terms)}}, {});
}

TEST(LargeSpin, APowerOfSxHasThePowersOfMAsItsEigenvalues) {
  const Operators operators(one_spin(20, {{1e-60, word(std::string(63, 'x'))}}));
  const RealVector values = eigenvalues(operators.hamiltonian());
  for (int m = -20; m <= 20; ++m)
    EXPECT_NEAR(values[m + 20] / (1e-60 * std::pow(20, 63)), std::pow(m / 20.0, 63), 1e-13);
}

TEST(LargeSpin, MixedProductsObeyTheCommutationRules) {
  // [x, [x, y]] = y and [y, [y, z]] = z, and the squares add up to s(s + 1).
  std::vector<Term> terms = {{-1, word("y")}, {-1, word("z")}};
  for (const char* axes : {"xxy", "yxx", "yyz", "zyy", "xx", "yy", "zz"})
    terms.push_back({1, word(axes)});
  for (const char* axes : {"xyx", "yzy"}) terms.push_back({-2, word(axes)});
  const Operators operators(one_spin(3.5, terms));
  EXPECT_LT((operators.hamiltonian() - 3.5 * 4.5 * ComplexMatrix::Identity(8, 8)).norm(), 1e-12);
}

TEST(LargeSpin, AProductWhoseSquareOverflowsMustStillBeHermitian) {
  const System system = one_spin(300, {{1e-150, word(std::string(63, 'x') + "z")}});
  EXPECT_THAT([&] { Operators{system}; },
              ThrowsMessage<InvalidInput>(HasSubstr("terms[0].product is not Hermitian")));
}

TEST(LargeSpin, AnEntryJustPastTheLimitIsShownToBe) {
  const System system = one_spin(1024.0 / 8, {{1.0000001e40 / 0x1p70, word("zzzzzzzzzz")}});
  EXPECT_THAT([&] { Operators{system}; },
              ThrowsMessage<InvalidInput>(HasSubstr("an entry of 1.0000001e+40")));
}

TEST(LargeSpin, BuildingTheOperatorsCanBeStopped) {
  const System system =
      one_spin(127.5, std::vector<Term>(100, {1e-150, word(std::string(64, 'x'))}));
  int asked = 0;
  const StopScope scope([&] { return ++asked == 20; });
  EXPECT_THROW(Operators{system}, Stopped);
}

TEST(LargeSpin, ManyPowersAreALargeJobEvenForOneRowOfAHugeSweep) {
  Experiment experiment = experiment_of("tau", {{kTau, 1e-6}});
  experiment.sweep = {{kDetuning, Range{0, 1, 1'000'000'000}}};
  experiment.system =
      one_spin(31.5, std::vector<Term>(10'000, {1e-90, word(std::string(64, 'x'))}));
  // That is 10⁴ · 64 levels · 64² complex multiply-adds, of which no core does 10¹⁰ a second.
  EXPECT_GT(estimate(coupling(experiment), {.limit = 1}, {}, 1).seconds, kSmallSeconds);
}

TEST(LargeSpin, AnEnsembleIsCountedWithTheCachesThatItsDetuningsFill) {
  Experiment experiment = experiment_of("tau", {{kTau, 1e-6}, {kLinewidth, 1e4}});
  experiment.system = one_spin(127.5, {{1e3, word("x")}});
  // The cache of decompositions holds 64 MiB.
  EXPECT_GT(estimate(sensitivity(experiment), {}, {}, 1).bytes, 64 << 20);
}

TEST(LargeSpin, AChannelsSzCountsOnlyItsOwnLevels) {
  const System system{.spins = {{0.5}, {1}},
                      .channels = {{.name = "mw", .spins = {1}, .transition = {0, -1}}}};
  const RealVector z = Operators(completed(system, {})).channel_z(1);
  EXPECT_THAT(std::vector(z.begin(), z.end()), testing::ElementsAre(0, 0.5, -0.5, 0, 0.5, -0.5));
}

// A full matrix with the eigenvalues scale·(0, 1, 2, …): a diagonal one, reflected in a plane.
ComplexMatrix reflected_ramp(Index side, bool real, double scale) {
  ComplexVector normal(side);
  for (Index i = 0; i < side; ++i) {
    const auto x = static_cast<double>(i);
    normal[i] = {std::sin(x * x + 1), real ? 0 : std::cos(3 * x)};
  }
  normal.normalize();
  ComplexMatrix mirror = ComplexMatrix::Identity(side, side);
  multiply(mirror, normal, normal, Adjoint::kSecond, -2, 1);
  ComplexMatrix ramp = ComplexMatrix::Zero(side, side);
  for (Index i = 0; i < side; ++i) ramp(i, i) = static_cast<double>(i);
  return scale * hermitian_part(conjugated(mirror, ramp));
}

TEST(LargeEigenproblem, GivesAKnownSpectrumAndItsVectorsAtAnyScale) {
  for (const auto& [side, real, scale] :
       {std::tuple(257, false, 1.0), {272, true, 1e-200}, {290, false, 1e200}}) {
    const ComplexMatrix matrix = reflected_ramp(side, real, scale);
    const RealVector expected = RealVector::LinSpaced(side, 0, side - 1);
    const auto [values, vectors] = eigensystem(matrix);
    EXPECT_LT((values / scale - expected).norm(), 1e-10) << side;
    EXPECT_LT((eigenvalues(matrix) / scale - expected).norm(), 1e-10) << side;
    const ComplexMatrix diagonal = conjugated(vectors.adjoint(), matrix * (1 / scale));
    EXPECT_LT((diagonal - ComplexMatrix(expected.cast<Complex>().asDiagonal())).norm(), 1e-10);
  }
}

TEST(LargeEigenproblem, CanBeStoppedHalfWay) {
  const ComplexMatrix matrix = reflected_ramp(300, false, 1);
  int asked = 0;
  const StopScope scope([&] { return ++asked == 8; });
  EXPECT_THROW(eigenvalues(matrix), Stopped);
}

TEST(LargeSystemOfEquations, IsSolvedInEveryColumn) {
  const ComplexMatrix identity = ComplexMatrix::Identity(150, 150);
  const ComplexMatrix matrix = reflected_ramp(150, false, 1) + identity;
  EXPECT_LT((product(matrix, solve(matrix, identity)) - identity).norm(), 1e-11);
}

TEST(OpenBlas, ACpuThatItDoesNotKnowGetsTheKernelsOfItsWidestVectors) {
  using openblas::better_core;
  using enum openblas::VectorExtension;
  EXPECT_EQ(better_core("Prescott", kAvx512, false), "SkylakeX");
  EXPECT_EQ(better_core("Prescott", kAvx2, false), "Haswell");
  EXPECT_EQ(better_core("Katmai", kAvx, false), "Sandybridge");
  EXPECT_FALSE(better_core("Prescott", kSse, false));
  EXPECT_FALSE(better_core("Zen", kAvx2, false)) << "it knows this one";
  EXPECT_FALSE(better_core("Prescott", kAvx512, true)) << "the user asked for them";
}

TEST(OpenBlas, LoadingLeavesTheEnvironmentAsItWas) {
  const auto variables = [] {
    std::vector<std::string> all;
    for (char** entry = environ; *entry != nullptr; ++entry) all.emplace_back(*entry);
    return all;
  };
  const std::vector<std::string> before = variables();
  EXPECT_NE(openblas::symbol("zgemm_"), nullptr);
  EXPECT_EQ(variables(), before);
}

}  // namespace
}  // namespace baht::large_spin_test

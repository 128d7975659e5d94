#include "baht/core/analysis/convergence.h"

#include <numbers>

#include "tests/analysis/experiments.h"

namespace baht {
namespace {

using testing::ElementsAre;

TEST(Convergence, TheBoundsEndAtAThirdOfATurnAndAtOne) {
  const Table table = evaluate(
      convergence(swept(experiment_of("wahuha", {{kDetuning, -1e6}}),
                        {{kDuration, std::vector{0.345e-6, 0.347e-6, 0.999e-6, 1.001e-6}}})));
  EXPECT_DOUBLE_EQ(at(table, "norm_integral"), 0.345 * std::numbers::pi);
  EXPECT_THAT(table["within_paper_bound"].numbers, ElementsAre(1, 0, 0, 0));
  EXPECT_THAT(table["within_pi_bound"].numbers, ElementsAre(1, 1, 1, 0));
}

}  // namespace
}  // namespace baht

#include <Eigen/Geometry>
#include <complex>
#include <numbers>

#include "baht/core/analysis/response.h"
#include "tests/analysis/experiments.h"
#include "tests/analysis/timeline.h"
#include "tests/analysis/vector_widths.h"

namespace baht {
namespace {

// t²·|c(f)|² by Gauss's three-point rule, on panels in which nothing turns far.
double filter_by_quadrature(Experiment experiment) {
  using Eigen::Vector3d;
  constexpr double kTurn = 2 * std::numbers::pi;
  constexpr int kPanels = 32;
  const double frequency = *std::exchange(experiment.settings[kFrequency], std::nullopt);
  Eigen::Matrix3d so_far = Eigen::Matrix3d::Identity();
  Eigen::Vector3cd sum = Eigen::Vector3cd::Zero();
  double start = 0;
  for (const oracle::Event& event : oracle::timeline(experiment)) {
    const auto seconds = static_cast<double>(event.seconds);
    const double phase = event.phase_deg * kTurn / 360;
    const Vector3d turns =
        static_cast<double>(event.turns) *
            (event.about_z ? Vector3d(0, 0, 1) : Vector3d(std::cos(phase), std::sin(phase), 0)) +
        Vector3d(0, 0, *experiment.settings[kDetuning] * seconds);
    const auto after = [&](double part) {
      return Eigen::Matrix3d(
          Eigen::AngleAxisd(kTurn * part * turns.norm(),
                            turns.isZero(0) ? Vector3d(0, 0, 1) : turns.normalized()) *
          so_far);
    };
    for (int panel = 0; panel < kPanels && seconds > 0; ++panel) {
      for (const int node : {-1, 0, 1}) {
        const double part = (panel + 0.5 + node * std::sqrt(0.15)) / kPanels;
        const double weight = seconds / kPanels * (node == 0 ? 8 : 5) / 18;
        sum += std::polar(weight, kTurn * frequency * (start + part * seconds)) *
               after(part).row(2).transpose();
      }
    }
    so_far = after(1);
    start += seconds;
  }
  return sum.squaredNorm();
}

double filter_mismatch(const Experiment& experiment) {
  const Table table = evaluate(response(experiment));
  return std::abs(at(table, "filter_s2") - filter_by_quadrature(experiment)) /
         std::pow(at(table, "duration_s"), 2);
}

using ResponseKernel = EveryVectorWidth;
INSTANTIATE_TEST_SUITE_P(, ResponseKernel, ResponseKernel::targets(), ResponseKernel::name);

TEST_P(ResponseKernel, SequencesMadeOfMotifsMatchQuadrature) {
  for (const char* name :
       {"droid60", "cory48", "(tau 90x tau 180y tau 90x tau 90x tau 90x)*3 tau"}) {
    for (const double repeats : {1, 2}) {
      Experiment experiment = experiment_of(
          name, {{kDetuning, 1.3e6}, {kTau, 4e-8}, {kFrequency, 2.9e6}, {kRepeats, repeats}});
      EXPECT_LT(filter_mismatch(experiment), 1e-11) << name;
      experiment.settings[kRabi] = 25e6;
      experiment.settings[kAngleError] = 0.02;
      EXPECT_LT(filter_mismatch(experiment), 1e-11) << name;
    }
  }
}

TEST_P(ResponseKernel, RandomPulsesOfFiniteWidthMatchQuadrature) {
  EXPECT_TRUE(rc::check([] {
    Sequence steps = random::sequence(30, 0, random::whole(0, 1) == 0);
    steps.emplace_back(Delay{1});
    RC_ASSERT(filter_mismatch(experiment_of(steps, {{kDetuning, random::real(-3e6, 3e6)},
                                                    {kTau, 3e-8},
                                                    {kRabi, random::real(1e7, 5e7)},
                                                    {kFrequency, random::real(0, 1e7)}})) < 1e-9);
  }));
}

}  // namespace
}  // namespace baht

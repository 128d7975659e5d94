// Laws of physics that every backend must obey, on each system that it takes.
#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

#include "baht/core/backends/backend.h"
#include "baht/core/formats/system_file.h"
#include "tests/analysis/experiments.h"

namespace baht::laws_test {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;
using std::numbers::pi;

// In each of these the driven spins precess as one vector, so the same closed forms hold.
const std::array<const char*, 4> kSystems = {
    "{spins: [{spin: 1/2}]}", "{spins: [{spin: 3/2}]}",
    "{spins: [{spin: 1/2}, {spin: 1/2}], terms: [{strength: 2MHz, product: x0 x1},"
    " {strength: 2MHz, product: y0 y1}, {strength: 2MHz, product: z0 z1}]}",
    "{spins: [{spin: 1/2}, {spin: 1, driven: false}], terms: [{strength: 3MHz, product: x1 x1}]}"};

struct Subject {
  const Backend* backend;
  std::size_t system;
};

void PrintTo(const Subject& subject, std::ostream* out) {
  *out << subject.backend->name() << '_' << subject.system;
}

std::vector<Subject> subjects() {
  std::vector<Subject> all;
  for (const Backend* backend : backends()) {
    for (std::size_t i = 0; i < kSystems.size(); ++i) {
      if (!backend->objection({read_system_file(kSystems[i], ""), Task::kCoupling}))
        all.push_back({backend, i});
    }
  }
  return all;
}

// One point of an experiment, asked of one backend.
class Asked {
 public:
  Asked(const Subject& subject, Experiment experiment)
      : backend_(*subject.backend), experiment_(std::move(experiment)) {
    experiment_.system = read_system_file(kSystems[subject.system], "");
    compiled_ = std::make_shared<const CompiledExperiment>(experiment_, Limits{},
                                                           CompiledExperiment::Takes{.sine = true});
    compiled_->load(0, 1, batch_);
  }

  double duration_s() const { return point().duration_s(); }

  Vector3d coupling() const {
    Vector3d a;
    backend_.coupling(compiled_)->exact(batch_, {.x = &a.x(), .y = &a.y(), .z = &a.z()}, {});
    return a;
  }

  LinearResponse response() const {
    LinearResponse read;
    backend_.linear_response(compiled_, {})
        ->read(batch_, LinearResponseSolver::Need::kAll, false, {&read, 1}, {});
    return read;
  }

  Matrix3d rotation(double epsilon_hz = 0) const {
    Point with_signal = point();
    with_signal[kEpsilon] = epsilon_hz;
    return backend_.propagator(compiled_)->rotation(with_signal, {});
  }

  double misclosure() const { return backend_.propagator(compiled_)->misclosure(point(), {}); }

  std::vector<Vector3d> terms_hz(std::uint64_t order) const {
    std::vector<Vector3d> terms;
    const auto keep = [&](std::size_t, const MagnusTerm& term) {
      terms.emplace_back(term.components_hz.data());
    };
    backend_.magnus(compiled_, order, Method::kUnspecified)->expand(point(), {}, keep, {});
    return terms;
  }

  /// From +x: exactly, and to this order.
  std::pair<Vector3d, Vector3d> evolved(std::uint64_t order) const {
    TruncatedEvolution truncated{.order = order};
    const auto solver = backend_.dynamics(compiled_, order, Components{1, 0, 0});
    const ExactEvolution exact = solver->evolve(point(), {&truncated, 1}, {});
    return {Vector3d(exact.spin.data()), Vector3d(truncated.spin.data())};
  }

  Convergence convergence() const {
    return backend_.convergence(compiled_, experiment_, {})->at(point(), {});
  }

 private:
  Point point() const { return batch_.at(0); }

  const Backend& backend_;
  Experiment experiment_;
  CompiledPointer compiled_;
  PointBatch batch_;
};

class EveryBackend : public testing::TestWithParam<Subject> {
 protected:
  static Asked ask(std::string_view text,
                   std::initializer_list<std::pair<Parameter, double>> settings,
                   const Signal& signal = {}) {
    return {GetParam(), experiment_of(text, settings, signal)};
  }

  static Asked uneven(double repeats = 1) {
    return ask(
        "tau 70@10 2tau 40z 180y 0.5tau",
        {{kTau, 9e-8}, {kDetuning, 1.3e6}, {kRabi, 8e6}, {kAngleError, 0.03}, {kRepeats, repeats}});
  }
};
INSTANTIATE_TEST_SUITE_P(, EveryBackend, testing::ValuesIn(subjects()),
                         testing::PrintToStringParamName());

TEST_P(EveryBackend, FreePrecessionTurnsXTowardsY) {
  for (const double turns : {0.0, 1e-9, 0.25, 0.5, 1234.6}) {
    const Asked ramsey = ask("tau", {{kTau, 1e-6}, {kDetuning, turns * 1e6}});
    EXPECT_LT(
        (ramsey.rotation() - Eigen::AngleAxisd(2 * pi * turns, Vector3d::UnitZ()).matrix()).norm(),
        1e-11);
    EXPECT_LT((ramsey.coupling() - Vector3d::UnitZ()).norm(), 1e-13);
  }
}

TEST_P(EveryBackend, ADetunedPulseFollowsRabisFormula) {
  const double rate_hz = std::hypot(4e6, 3e6);
  const double flipped = std::pow(4e6 / rate_hz * std::sin(pi * rate_hz * 130e-9), 2);
  EXPECT_NEAR(ask("130ns~4MHz@x", {{kDetuning, 3e6}}).rotation()(2, 2), 1 - 2 * flipped, 1e-13);
}

TEST_P(EveryBackend, AnEchoCancelsADetuningAndASteadySignal) {
  const Asked echo = ask("hahn", {{kTau, 1e-6}, {kDetuning, 7.3e6}});
  EXPECT_LT((echo.rotation() - Matrix3d(Vector3d(1, -1, -1).asDiagonal())).norm(), 1e-12);
  EXPECT_LT(echo.coupling().norm(), 1e-13);
  EXPECT_NEAR(ask("hahn", {{kTau, 1e-6}, {kDetuning, 7.3e6}}, kAc).coupling().norm(), 1, 1e-13);
  EXPECT_NEAR(ask("cpmg", {{kTau, 1e-6}}).misclosure(), 0, 1e-12);
  EXPECT_GT(echo.misclosure(), 3);
}

TEST_P(EveryBackend, WahuhaHasItsKnownCouplingAndAverageHamiltonian) {
  const Asked wahuha = ask("wahuha", {{kDuration, 7e-7}, {kDetuning, 1e6}});
  const double c = std::cos(pi * 0.7 / 3);
  EXPECT_NEAR(wahuha.coupling().norm(), std::sqrt(1 + c * c + c * c * c * c) / 3, 1e-13);
  const std::vector<Vector3d> terms = wahuha.terms_hz(2);
  EXPECT_LT((terms[0] - Vector3d::Constant(1e6 / 3)).norm(), 1e-6);
  EXPECT_LT(terms[1].norm(), 1e-6);
  EXPECT_TRUE(wahuha.convergence().symmetries.mirror);
}

TEST_P(EveryBackend, AnEchoTrainPassesTwoOverPiOfItsSine) {
  const auto [x, y, z] = ask("xy8", {{kTau, 2.5e-7}, {kFrequency, 2e6}}).response().coupling;
  EXPECT_NEAR(std::sqrt(std::norm(x) + std::norm(y) + std::norm(z)), 2 / pi, 1e-13);
}

TEST_P(EveryBackend, RepeatsArePowersAndStayRotations) {
  const Matrix3d once = uneven().rotation();
  EXPECT_LT((uneven(3).rotation() - once * once * once).norm(), 1e-12);
  const Matrix3d many = uneven(1000).rotation();
  EXPECT_LT((many * many.transpose() - Matrix3d::Identity()).norm(), 1e-10);
  EXPECT_NEAR(many.determinant(), 1, 1e-10);
}

TEST_P(EveryBackend, TheCouplingIsTheSlopeOfTheRotation) {
  const Asked asked = uneven(2);
  const double step_hz = 10;
  const Matrix3d slope = (asked.rotation(step_hz) - asked.rotation(-step_hz)) /
                         (2 * step_hz * 2 * pi * asked.duration_s());
  const LinearResponse response = asked.response();
  for (int k = 0; k < 3; ++k) {
    EXPECT_LT((asked.coupling().cross(asked.rotation().col(k)) - slope.col(k)).norm(), 1e-8);
    EXPECT_NEAR(response.coupling[k].real(), asked.coupling()[k], 1e-13);
    for (int j = 0; j < 3; ++j) EXPECT_NEAR(response.slope[3 * j + k].real(), slope(j, k), 1e-8);
  }
}

TEST_P(EveryBackend, WithinItsRadiusTheSeriesTendsToTheExactEvolution) {
  const Asked asked = ask("tau 90x 2tau 50y tau", {{kDuration, 5e-8}, {kDetuning, 3e6}});
  ASSERT_GT(asked.convergence().radius_s, asked.duration_s());
  const auto [exact, first] = asked.evolved(1);
  EXPECT_LT((exact - asked.rotation().col(0)).norm(), 1e-13);
  EXPECT_GT((exact - first).norm(), 1e-3);
  EXPECT_LT((exact - asked.evolved(14).second).norm(), 1e-10);
}

TEST(ChooseBackend, TakesTheCheapestThatCanAndOtherwiseSaysWhy) {
  const System half = read_system_file(kSystems[0], "");
  const System larger = read_system_file(kSystems[1], "");
  EXPECT_EQ(choose_backend({half, Task::kCoupling}).name(), "spin_half");
  EXPECT_EQ(choose_backend({larger, Task::kCoupling}).name(), "dense");
  EXPECT_THAT(
      [&] {
        choose_backend({larger, Task::kMagnus, Method::kContour});
      },
      IsRefused("method is contour"));
  EXPECT_THAT(
      [&] {
        choose_backend({larger, Task::kTrajectory});
      },
      IsRefused("scores are for one spin 1/2"));
}

}  // namespace
}  // namespace baht::laws_test

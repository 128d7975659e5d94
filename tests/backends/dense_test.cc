// The any-dimension kernels, against the spin-½ ones, closed forms and plain matrix exponentials.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <numbers>

#include "baht/core/analysis/coupling.h"
#include "baht/core/backends/dense/backend.h"
#include "baht/core/backends/dense/propagation/backward.h"
#include "baht/core/backends/dense/propagation/forward.h"
#include "baht/core/backends/dense/propagation/sequence_propagator.h"
#include "baht/core/base/error.h"
#include "baht/core/operators/states.h"
#include "tests/analysis/experiments.h"
#include "tests/analysis/vector_widths.h"

namespace baht::kernel_test {
namespace {

using std::numbers::pi;

Term product_term(double strength, std::vector<Factor> factors) {
  return {strength, std::move(factors)};
}

Experiment on(Experiment experiment, System system) {
  experiment.system = std::move(system);
  return experiment;
}

Table coupled(const Experiment& experiment) { return evaluate(coupling(experiment)); }

// A spin ½ beside a spin that it does not feel. The largest takes the path through blocks.
System with_bystander() {
  const double spin = std::array{0.5, 1.0, 5.0}[random::whole(0, 2)];
  return {.spins = {{0.5}, {spin, false}}, .hamiltonian = {{product_term(3e5, {{1, 2}})}}};
}

System cluster(std::size_t spins) {
  System system{.spins = std::vector<Spin>(spins)};
  for (std::size_t i = 0; i < spins; ++i) {
    for (std::size_t j = 0; j < i; ++j)
      system.hamiltonian.terms.push_back({2e5 * std::sin(1.0 * (7 * i + j)), Dipolar{i, j}});
  }
  return system;
}

// With any of finite pulses, an angle error and a driven segment.
Experiment imperfect_experiment() {
  Experiment experiment = random::experiment(8, 1, 4);
  experiment.sequence.emplace_back(Pulse{90, 30});
  if (random::whole(0, 1) == 0) experiment.settings[kRabi] = random::real(2e8, 4e8);
  if (random::whole(0, 1) == 0) experiment.settings[kAngleError] = random::real(-0.1, 0.1);
  if (random::whole(0, 1) == 0)
    experiment.sequence.emplace_back(Segment{{1}, 2e6, random::real(0, 360), 4e5});
  *experiment.settings[kDuration] += 2e-6;
  return experiment;
}

Point first_point(const CompiledExperiment& setup) {
  PointBatch batch;
  setup.load(0, 1, batch);
  return batch.at(0);
}

// By a Taylor series and squaring, so with no eigensolver.
ComplexMatrix plain_exponential(const ComplexMatrix& turns) {
  const ComplexMatrix small = Complex(0, -2 * pi / 256) * turns;
  ComplexMatrix term = ComplexMatrix::Identity(turns.rows(), turns.rows());
  ComplexMatrix sum = term;
  for (int order = 1; order < 18; ++order) sum += term = product(term, small) / order;
  for (int i = 0; i < 8; ++i) sum = product(sum, sum);
  return sum;
}

// Calls `visit` with each step's propagator, and its length times the signal's sign.
template <class Visit>
void each_plain_step(const CompiledExperiment& setup, double epsilon_hz, const Visit& visit) {
  const Operators operators(setup.system());
  const Program& program = setup.program();
  const Point point = first_point(setup);
  const auto step = [&](std::uint32_t index, int sign) {
    const auto evolution = evolution_of(program.elements[index]);
    const double seconds = evolution ? point.seconds(evolution->length) : 0;
    const Rotation turn =
        evolution ? point.control(*evolution) : std::get<Rotation>(program.elements[index]);
    const ComplexMatrix field = operators.hamiltonian() + point.detuning_hz() * operators.spin(2) +
                                sign * epsilon_hz * operators.signal();
    visit(plain_exponential(operators.generator(turn) + seconds * field), sign * seconds);
  };
  for (std::uint64_t cycle = 0; cycle < point.cycles(program); ++cycle)
    unfold(program, program.cycle(), program.cycle().flips && cycle % 2 == 1 ? -1 : 1, step);
}

ComplexMatrix plain_propagator(const CompiledExperiment& setup, double epsilon_hz) {
  const auto side = static_cast<Index>(dimension(setup.system()));
  ComplexMatrix u = ComplexMatrix::Identity(side, side);
  each_plain_step(setup, epsilon_hz, [&](const ComplexMatrix& step, double /*signed_seconds*/) {
    u = product(step, u);
  });
  return u;
}

RC_GTEST_PROP(DenseCoupling, AgreesWithTheSpinHalfKernel, ()) {
  Experiment experiment = imperfect_experiment();
  if (random::whole(0, 1) == 0) experiment.settings[kEpsilon] = std::pow(10, random::real(-9, 5));
  const Table bare = coupled(experiment);
  const Table dense = coupled(on(experiment, with_bystander()));
  for (const char* column : {"alpha", "ax", "ay", "az", "alpha_gap", "alpha_aht"})
    RC_ASSERT(std::abs(at(bare, column) - at(dense, column)) < 1e-11);
}

RC_GTEST_PROP(DenseResponse, AgreesWithThatOfASpinHalf, ()) {
  const Experiment experiment = imperfect_experiment();
  const double frequency_hz = random::real(0, 3e6);
  const bool first_order = random::whole(0, 3) == 0;
  const auto read = [&](const Experiment& given) {
    const auto setup = std::make_shared<const baht::CompiledExperiment>(given, Limits{});
    PointBatch batch;
    setup->load(0, 1, batch);
    std::fill_n(batch[kFrequency], batch.padded_count(), frequency_hz);
    LinearResponse reading{};
    choose_backend(*setup, Task::kLinearResponse)
        .linear_response(setup, {Components{0.6, 0, 0.3}, {0, 0.6, 0.8}})
        ->read(batch, LinearResponseSolver::Need::kAll, first_order, {&reading, 1}, {});
    return reading;
  };
  const LinearResponse bare = read(experiment);
  const LinearResponse dense = read(on(experiment, with_bystander()));
  for (int k = 0; k < 3; ++k) RC_ASSERT(std::abs(bare.coupling[k] - dense.coupling[k]) < 1e-11);
  for (int k = 0; k < 9; ++k) {
    RC_ASSERT(std::abs(bare.rotation[k] - dense.rotation[k]) < 1e-11);
    RC_ASSERT(std::abs(bare.slope[k] - dense.slope[k]) < 1e-11);
  }
  RC_ASSERT(std::abs(bare.fringe - dense.fringe) < 1e-11);
  RC_ASSERT(std::abs(bare.fringe_slope - dense.fringe_slope) < 1e-11);
}

TEST(DenseCoupling, InteractingSpinsFollowPlainExponentials) {
  std::vector<System> systems(4, cluster(5));
  systems[1].signal = {{product_term(1, {{0, 2}}), product_term(0.5, {{1, 2}, {2, 2}})}};
  systems[2].signal = {{product_term(1, {{0, 0}})}};
  systems[3].hamiltonian.terms.push_back(product_term(1e5, {{0, 2}, {1, 1}}));
  for (const System& system : systems) {
    for (const bool finite : {false, true}) {
      Experiment experiment = on(
          experiment_of("tau 180x tau 90y 90x (tau 180y 30z)*3 2tau 50@20 tau",
                        {{kDetuning, 7e5}, {kDuration, 3e-6}, {kRepeats, 2}, {kEpsilon, 5e3}}, kAc),
          system);
      if (finite) experiment.settings[kRabi] = 2e7;
      const auto setup = std::make_shared<const baht::CompiledExperiment>(experiment, Limits{});
      const dense::SequencePropagator sequence_propagator(setup);
      const ComplexMatrix with = plain_propagator(*setup, 5e3);
      EXPECT_LT((sequence_propagator.propagator(first_point(*setup), true, {}) - with).norm(),
                1e-10);

      ComplexMatrix step = product(with, plain_propagator(*setup, 0), Adjoint::kSecond);
      step.diagonal().array() -= 1;
      ComplexMatrix power = step;
      ComplexMatrix logarithm = step;
      for (int order = 2; order < 30; ++order) logarithm += (power = -product(power, step)) / order;
      const Table table = coupled(experiment);
      const Operators& operators = sequence_propagator.operators();
      const double norm =
          2 * pi * 3e-6 * 5e3 * operators.spin(2).norm() * operators.signal().norm();
      for (int k = 0; k < 3; ++k) {
        EXPECT_NEAR(at(table, std::array{"ax", "ay", "az"}[k]),
                    -trace_of_product(logarithm, operators.spin(k)).imag() / norm, 1e-10);
      }
    }
  }
}

// Σ sign·(the delay's share)·W·V·W†, for ideal pulses and a signal that commutes with H₀.
ComplexMatrix plain_gain(const CompiledExperiment& setup) {
  const Operators operators(setup.system());
  const Point point = first_point(setup);
  ComplexMatrix gain = 0 * operators.signal();
  each_plain_step(setup, 0, [&](const ComplexMatrix& step, double signed_seconds) {
    gain = conjugated(step, gain) + signed_seconds / point.duration_s() * operators.signal();
  });
  return gain;
}

void expect_backward_gain(const dense::SequencePropagator& sequence_propagator,
                          const ComplexMatrix& gain) {
  const auto backward = dense::BackwardPropagation(sequence_propagator)(
      first_point(sequence_propagator.compiled()), {}, true, {});
  ASSERT_TRUE(backward);
  const Operators& operators = sequence_propagator.operators();
  for (int k = 0; k < 3; ++k) {
    EXPECT_NEAR(backward->traces[k], trace_of_product(gain, operators.spin(k)).real(),
                1e-12 * operators.coupling_norm());
  }
  EXPECT_LT((eigenvalues(backward->similar) - eigenvalues(gain)).norm(), 1e-11);
}

// Each has blocks on which the signal is a number, and a channel "rf".
std::vector<System> secular_systems() {
  std::vector<System> systems(4, cluster(5));
  systems[0].hamiltonian.terms.push_back(product_term(3e5, {{2, 2}}));
  // A complex H₀, whose blocks a 180° pulse on one spin does not keep.
  systems[0].hamiltonian.terms.push_back(product_term(2e5, {{0, 0}, {1, 1}}));
  systems[0].hamiltonian.terms.push_back(product_term(-2e5, {{0, 1}, {1, 0}}));
  systems[0].spins[3].driven = true;
  systems[0].channels = {{.name = "rf", .spins = {3}}};
  // Larger spins, and a dimension that fills no vector.
  systems[1] = cluster(3);
  systems[1].spins = {{1}, {0.5}, {2}};
  systems[1].channels = {{.name = "rf", .spins = {0}, .transition = {0, -1}}};
  // A bath that is not driven.
  systems[2] = {.spins = {{0.5}, {1}, {0.5}, {0.5}},
                .hamiltonian = {{product_term(4e5, {{0, 2}, {1, 0}}),
                                 product_term(3e5, {{1, 2}}),
                                 {2e5, Dipolar{2, 3}},
                                 product_term(5e5, {{0, 2}, {2, 2}})}},
                .channels = {{.name = "rf", .spins = {1, 2, 3}}}};
  // Blocks of one state, and a signal of its own.
  systems[3].hamiltonian.terms = {product_term(4e5, {{0, 2}, {1, 2}}),
                                  product_term(3e5, {{1, 2}, {4, 2}})};
  systems[3].signal = {{product_term(1, {{0, 2}}), product_term(0.5, {{1, 2}, {2, 2}})}};
  systems[3].channels = {{.name = "rf", .spins = {4}}};
  return systems;
}

using BackwardPropagation = EveryVectorWidth;
INSTANTIATE_TEST_SUITE_P(On, BackwardPropagation, EveryVectorWidth::targets(),
                         EveryVectorWidth::name);

TEST_P(BackwardPropagation, FollowsPlainExponentials) {
  // The references are slow and need no vectors, so every width shares them.
  static const auto cases = [] {
    std::vector<std::pair<std::shared_ptr<const baht::CompiledExperiment>, ComplexMatrix>> made;
    for (const System& system : secular_systems()) {
      for (const double angle_error : {0.0, 0.03}) {
        Experiment experiment =
            on(experiment_of("tau 180x tau 90y 90x (tau 180@70 30z)*3 2tau 130@20 tau 180y:rf tau "
                             "40z:rf 2tau 70x:rf tau 180x",
                             {{kDetuning, 7e5}, {kDuration, 3e-6}}, kAc),
               system);
        if (angle_error != 0) experiment.settings[kAngleError] = angle_error;
        const auto setup = std::make_shared<const baht::CompiledExperiment>(experiment, Limits{});
        made.emplace_back(setup, plain_gain(*setup));
      }
    }
    return made;
  }();
  for (const auto& [setup, gain] : cases)
    expect_backward_gain(dense::SequencePropagator(setup), gain);
}

TEST_P(BackwardPropagation, AgreesWithForwardPropagationOnSevenSpins) {
  const dense::SequencePropagator sequence_propagator(
      std::make_shared<const baht::CompiledExperiment>(
          on(experiment_of("droid60", {{kDetuning, 1e6}, {kDuration, 9e-6}}, kAc), cluster(7)),
          Limits{}));
  expect_backward_gain(sequence_propagator, dense::ForwardPropagation(sequence_propagator, {})(
                                                first_point(sequence_propagator.compiled()), {})
                                                .gain);
}

RC_GTEST_PROP(BackwardPropagations, AgreesWithForwardPropagationOnAnySequence, ()) {
  Experiment experiment = on(random::experiment(8, 1, 2), secular_systems()[random::whole(0, 3)]);
  if (random::whole(0, 3) == 0) experiment.settings[kAngleError] = random::real(-0.1, 0.1);
  if (random::whole(0, 3) == 0) experiment.sequence.emplace_back(Segment{{1}, 0, 0, 4e5});
  const dense::SequencePropagator sequence_propagator(
      std::make_shared<const baht::CompiledExperiment>(experiment, Limits{}));
  const Point point = first_point(sequence_propagator.compiled());
  const auto backward = dense::BackwardPropagation(sequence_propagator)(point, {}, false, {});
  RC_PRE(backward.has_value());
  const ComplexMatrix gain = dense::ForwardPropagation(sequence_propagator, {})(point, {}).gain;
  const Operators& operators = sequence_propagator.operators();
  for (int k = 0; k < 3; ++k) {
    RC_ASSERT(std::abs(backward->traces[k] - trace_of_product(gain, operators.spin(k))) <
              1e-12 * operators.coupling_norm());
  }
}

TEST(BackwardPropagations, KeepsItsDigitsAtNearlyFullFlips) {
  for (const double offset : {1e-13, 2.3e-13, 1e-11, 1e-7}) {
    const dense::SequencePropagator sequence_propagator(
        std::make_shared<const baht::CompiledExperiment>(
            on(experiment_of({Delay{1}, Pulse{90}, Delay{1}, Pulse{180 + offset, 25}, Delay{2},
                              Pulse{offset, 50}, Delay{1}, Pulse{60}},
                             {{kDetuning, 4e5}, {kDuration, 2e-6}}),
               cluster(5)),
            Limits{}));
    expect_backward_gain(sequence_propagator, plain_gain(sequence_propagator.compiled()));
  }
}

TEST(BackwardPropagations, StopsWhenAsked) {
  const dense::SequencePropagator sequence_propagator(
      std::make_shared<const baht::CompiledExperiment>(
          on(experiment_of("wahuha", {{kDuration, 1e-6}}), cluster(5)), Limits{}));
  std::stop_source source;
  source.request_stop();
  EXPECT_THROW(dense::BackwardPropagation{sequence_propagator}(
                   first_point(sequence_propagator.compiled()), {}, false, source.get_token()),
               Stopped);
}

TEST(DenseCoupling, AFreeSpinOfAnySizeHasWahuhasClosedForm) {
  const double c = std::cos(pi * 0.7 / 3);
  for (const double spin : {1.0, 1.5, 15.0}) {
    const Table table = coupled(
        on(experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, 7e-7}}), {.spins = {{spin}}}));
    EXPECT_NEAR(at(table, "alpha"), std::sqrt(1 + c * c + c * c * c * c) / 3, 1e-14);
    EXPECT_NEAR(at(table, "alpha_gap"), at(table, "alpha"), 1e-14);
  }
}

TEST(DenseCoupling, ZeroDurationIsTheLimit) {
  const Table table = coupled(on(experiment_of("wahuha", {{kDuration, 0}}), cluster(5)));
  EXPECT_NEAR(at(table, "alpha"), 1 / std::sqrt(3), 1e-14);
}

TEST(DenseCoupling, ABillionRepeatsDoNotDrift) {
  const Table table =
      coupled(on(experiment_of("droid60", {{kDetuning, 1e6}, {kTau, 1.3e-8}, {kRepeats, 1e9}}, kAc),
                 {.spins = {{1}}}));
  EXPECT_NEAR(at(table, "alpha"), 1 / std::sqrt(3), 1e-11);
}

TEST(DenseCoupling, APulseOnOneTransitionSwapsItsLevels) {
  // Sz = diag(1, 0, −1) is seen as diag(1, −1, 0) for half of the time.
  const Table table = coupled(
      on(experiment_of({Delay{1}, Pulse{180, 0, "low"}, Delay{1}}, {{kDuration, 1e-6}}),
         {.spins = {{1}}, .channels = {{.name = "Low", .spins = {0}, .transition = {0, -1}}}}));
  EXPECT_NEAR(at(table, "az"), 0.75, 1e-14);
  EXPECT_NEAR(at(table, "alpha_gap"), 0.75, 1e-14);
}

TEST(DenseCoupling, ASecondChannelRecouplesAnEcho) {
  const System pair{.spins = {{}, {}},
                    .hamiltonian = {{product_term(4e5, {{0, 2}, {1, 2}})}},
                    .channels = {{.name = "rf", .spins = {1}}}};
  const auto contrast = [&](const Sequence& steps) {
    const auto setup = std::make_shared<const baht::CompiledExperiment>(
        on(experiment_of(steps, {{kDetuning, 3e5}, {kDuration, 1e-6}}), pair), Limits{});
    PointBatch batch;
    setup->load(0, 1, batch);
    LinearResponse reading{};
    dense::DenseBackend()
        .linear_response(setup, {.readout = {1, 0, 0}})
        ->read(batch, LinearResponseSolver::Need::kAll, false, {&reading, 1}, {});
    return reading.fringe;
  };
  EXPECT_NEAR(contrast({Delay{1}, Pulse{180}, Delay{1}}), 1, 1e-14);
  EXPECT_NEAR(contrast({Delay{1}, Pulse{180}, Pulse{180, 0, "rf"}, Delay{1}}), std::cos(0.4 * pi),
              1e-14);
}

TEST(DenseCoupling, AGateActsAsThePulseThatItEquals) {
  const System system = completed(cluster(5), {});
  for (const double angle : {180, 70}) {
    const ComplexMatrix transposed =
        plain_exponential(Operators(system).generator({angle, 40})).transpose();
    const Unitary gate{{{transposed.data(), transposed.data() + transposed.size()}}};
    const auto ay = [&](const Step& step) {
      return at(coupled(on(experiment_of({Delay{1}, Pulse{90}, Delay{1}, step, Delay{2}},
                                         {{kDetuning, 4e5}, {kDuration, 2e-6}}),
                           system)),
                "ay");
    };
    EXPECT_NEAR(ay(gate), ay(Pulse{angle, 40}), 1e-12);
  }
}

TEST(DenseCoupling, APointsBitsDoNotDependOnTheSweep) {
  const Experiment base = on(experiment_of("wahuha", {{kDetuning, 1e6}}), cluster(5));
  const Table all = coupled(swept(base, {{kDuration, std::vector{1e-6, 2e-6, 3e-6}}}));
  const Table one = coupled(swept(base, {{kDuration, std::vector{3e-6}}}));
  EXPECT_EQ(at(all, "alpha", 2), at(one, "alpha"));
}

TEST(DenseCoupling, APointsBitsDoNotDependOnTheColumns) {
  const auto setup = std::make_shared<const baht::CompiledExperiment>(
      on(experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, 3e-6}}), cluster(5)), Limits{});
  PointBatch batch;
  setup->load(0, 1, batch);
  double alone = 0;
  double with_gap = 1;
  double gap = 0;
  dense::DenseBackend().coupling(setup)->exact(batch, {.alpha = &alone}, {});
  dense::DenseBackend().coupling(setup)->exact(batch, {.alpha = &with_gap, .gap = &gap}, {});
  EXPECT_EQ(alone, with_gap);
}

TEST(DenseCoupling, ManyPulsesOnManySpinsKeepTheirNorm) {
  const Table table = coupled(on(experiment_of("droid60", {{kDuration, 1e-6}}, kAc), cluster(7)));
  EXPECT_NEAR(at(table, "alpha_aht"), 1 / std::sqrt(3), 1e-14);
}

TEST(DenseCoupling, RefusesByName) {
  const auto with = [](const System& system, const Step& step = Pulse{90}) {
    return [=] { coupled(on(experiment_of({Delay{1}, step}, {{kDuration, 1e-6}}), system)); };
  };
  EXPECT_THAT(with({.spins = {{0.7}}}), IsRefused("system.spins[0].spin is 0.7"));
  EXPECT_THAT(with(cluster(11)), IsRefused("dimension of 2048"));
  EXPECT_THAT(with({.spins = {{1, false}}}), IsRefused("no driven spin"));
  EXPECT_THAT(with({.hamiltonian = {.matrix = Matrix{{0, 1, 2, 0}}}}),
              IsRefused("system.hamiltonian.matrix must be Hermitian"));
  EXPECT_THAT(with({.spins = {{1}}, .hamiltonian = {.matrix = Matrix{{0, 1, 1, 0}}}}),
              IsRefused("is 2 by 2, but the spins make a dimension of 3"));
  EXPECT_THAT(with({.hamiltonian = {{product_term(1, {{0, 0}, {0, 1}})}}}),
              IsRefused("terms[0].product is not Hermitian"));
  EXPECT_THAT(with({.hamiltonian = {{product_term(1, {{3, 0}})}}}), IsRefused("names spin 3"));
  EXPECT_THAT(with({.signal = Operator{{product_term(0, {{0, 0}})}}}), IsRefused("system.signal"));
  EXPECT_THAT(with({.spins = {{1}}, .channels = {{"a", {0}, {0.5, 1}}}}), IsRefused("m = 0.5"));
  EXPECT_THAT(with({.spins = {{1}}}, Unitary{{{1, 0, 0, 0, 1, 0, 0, 0, 0.9}}}),
              IsRefused("not unitary"));
  const Experiment strong =
      on(experiment_of("ramsey", {{kDuration, 1e-6}, {kEpsilon, 6e5}}), {.spins = {{1}}});
  EXPECT_THAT([&] { coupled(strong); }, IsRefused("must be below 500000"));
  EXPECT_THAT(
      [&] {
        density_of(completed({.spins = {{1}}}, {}), Matrix{{2, 0, 0, 0, -1, 0, 0, 0, 0}});
      },
      IsRefused("negative eigenvalue"));
}

}  // namespace
}  // namespace baht::kernel_test

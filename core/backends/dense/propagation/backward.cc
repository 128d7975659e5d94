#include "baht/core/backends/dense/propagation/backward.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/propagation/echo_trains.h"
#include "baht/core/base/error.h"

namespace baht::dense {
namespace {

// Once unfolding makes a sequence this many times longer, a ForwardPropagation's squaring gives D
// as fast. The traces alone have the same limit, so that their bits do not depend on what else is
// wanted.
constexpr double kMostUnfolding = 5;

std::vector<SpinLine> spin_lines(const Operators& operators) {
  const Index side = operators.dimension();
  std::vector<SpinLine> lines((side + kLine - 1) / kLine);
  for (Index i = 0; i < side; ++i) lines[i / kLine].z[i % kLine] = operators.spin(2)(i, i).real();
  Index propagator = side;
  for (const Index levels : operators.levels()) {
    propagator /= levels;
    for (Index i = 0; i + propagator < side; ++i) {
      const double entry = 2 * operators.spin(0)(i, i + propagator).real();
      if (entry == 0) continue;
      std::vector<SpinLine::Raising>& raising = lines[i / kLine].raising;
      if (raising.empty() || raising.back().offset != propagator) raising.push_back({propagator});
      raising.back().entries[i % kLine] = entry;
    }
  }
  return lines;
}

// A few lists as long as a row, and for each spin at worst its matrix and its sets of states.
double pulse_bytes(const System& system) {
  const auto side = static_cast<double>(dimension(system));
  double bytes = 64 * side;
  for (const Spin& spin : system.spins) bytes += 32 * side + 24 * std::pow(levels_of(spin), 2);
  return bytes;
}

std::size_t pulse_capacity(const System& system) {
  return static_cast<std::size_t>(std::clamp(0x1p25 / pulse_bytes(system), 8.0, 64.0));
}

// Takes a point's pulses and delays from the last to the first, and gathers them into passes.
class BackwardPass {
 public:
  BackwardPass(const EigensystemCache& cache, std::span<const SpinLine> spin, EchoTrains& trains,
               bool wants_similar, const std::stop_token& stop)
      : blocks_(cache.blocks()),
        trains_(trains),
        stop_(stop),
        side_(cache.operators().dimension()),
        back_(side_),
        spin_(spin) {
    if (wants_similar) similar_.emplace(side_);
    open(nullptr);
  }

  void add_pulse(const std::shared_ptr<const Factored>& pulse) {
    append(after_, pulse->first);
    if (pulse->mixers.empty() && pulse->larger.empty()) return;
    close();
    open(nullptr);
    for (const Factored::Larger& spin : pulse->larger)
      carry({{}, before_, spin.blocks, {&spin.matrix, 1}, after_});
    if (!pulse->mixers.empty()) open(pulse);
  }

  void add_delay(std::uint32_t element, int sign) {
    if (!trains_.only_permutes(after_)) {
      close();
      open(nullptr);
    }
    train_.push_back(trains_.permuted(element, after_));
    trains_.add_gain(element, sign, after_, gains_);
  }

  BackwardResult finish() {
    // The earliest train commutes with its own gain, and there is no other to carry through it.
    train_.clear();
    close();
    BackwardResult out{traces_, {}};
    if (similar_) {
      out.similar = ComplexMatrix::NullaryExpr(
          side_, side_, [&](Index i, Index j) { return similar_->at(i, j); });
    }
    return out;
  }

 private:
  void open(std::shared_ptr<const Factored> pulse) {
    pulse_ = std::move(pulse);
    before_ = pulse_ ? pulse_->last : std::vector<Complex>(side_, 1);
    train_.clear();
    after_ = identity_monomial(side_);
    gains_.assign(side_, 0);
  }

  void close() {
    if (!started_) {
      start();
    } else if (pulse_ || !train_.empty() || after_ != identity_monomial(side_)) {
      const auto packed = train_.empty() ? nullptr : trains_.packed(train_);
      Pass pass{.before = before_, .after = after_};
      if (pulse_) pass.mixers = pulse_->mixers;
      if (packed) {
        pass.blocks = blocks_;
        pass.matrices = *packed;
      }
      carry(pass);
    }
    std::vector<double> weights(side_);
    for (Index i = 0; i < side_; ++i) weights[after_.targets[i]] = gains_[i];
    const Components traces = spin_traces(back_, weights, spin_);
    for (int k = 0; k < 3; ++k) traces_[k] += traces[k];
    for (Index i = 0; i < side_ && similar_; ++i) similar_->row(i)[i] += weights[i];
  }

  // The first pass would multiply the identity, so it is written down.
  void start() {
    const auto matrices = train_.empty() ? nullptr : trains_.matrices(train_);
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      for (Index i = 0; const Index row : blocks_[b]) {
        for (Index j = 0; const Index column : blocks_[b]) {
          const Complex entry = matrices ? (*matrices)[b](i, j) : Complex(i == j ? 1 : 0);
          back_.set(after_.targets[row], column, after_.factors[row] * entry);
          ++j;
        }
        ++i;
      }
    }
    started_ = true;
  }

  void carry(const Pass& pass) {
    apply_pass(pass, back_, stop_);
    if (!similar_) return;
    apply_pass(pass, *similar_, stop_);
    similar_->take_adjoint();
    apply_pass(pass, *similar_, stop_);
  }

  const Blocks& blocks_;
  EchoTrains& trains_;
  const std::stop_token& stop_;
  Index side_;

  // X and X·D·X†, and the traces, up to the pass that is open.
  bool started_ = false;
  SplitMatrix back_;
  std::optional<SplitMatrix> similar_;
  std::span<const SpinLine> spin_;
  Components traces_{};

  // The open pass, and its gain before `after_`.
  std::shared_ptr<const Factored> pulse_;
  std::vector<Complex> before_;
  EchoTrain train_;
  Monomial after_;
  std::vector<double> gains_;
};

bool has_only_ideal_pulses(const Program& program) {
  return program.unitaries.empty() && std::ranges::all_of(program.elements, [](const Element& one) {
           const auto* evolution = std::get_if<Evolution>(&one);
           return evolution == nullptr || is_instant(*evolution) || !evolution->is_pulse();
         });
}

}  // namespace

BackwardPropagation::BackwardPropagation(const SequencePropagator& sequence_propagator)
    : sequence_propagator_(sequence_propagator),
      ideal_(has_only_ideal_pulses(sequence_propagator.compiled().program())),
      pulses_(pulse_capacity(sequence_propagator.compiled().system())) {}

bool BackwardPropagation::suits(double repeats) const {
  const Program& program = sequence_propagator_.compiled().program();
  return ideal_ && repeats * static_cast<double>(program.cycles) * program.cycle().unfolded <=
                       kMostUnfolding * static_cast<double>(program.operations());
}

std::optional<BackwardResult> BackwardPropagation::operator()(const Point& point,
                                                              const PropagationRequest& request,
                                                              bool wants_similar,
                                                              const std::stop_token& stop) const {
  const bool is_limit = request.epsilon_hz == 0 && request.frequency_hz == 0;
  if (!is_limit || request.wants_propagator || !suits(point[Parameter::kRepeats]))
    return std::nullopt;
  const EigensystemCache& cache = sequence_propagator_.cache();
  if (cache.signal_values().empty()) return std::nullopt;

  const Program& fused = cache.fused();
  std::vector<std::pair<std::uint32_t, int>> steps;
  for (std::uint64_t cycle = 0; cycle < point.cycles(cache.program()); ++cycle) {
    unfold_cycle(fused, cycle,
                 [&](std::uint32_t element, int sign) { steps.emplace_back(element, sign); });
  }
  std::ranges::reverse(steps);

  EchoTrains trains(cache, point, request, stop);
  const auto& spin = spin_.get([&] { return spin_lines(cache.operators()); });
  BackwardPass tracer(cache, spin, trains, wants_similar, stop);
  const auto add_pulse = [&](const std::vector<Rotation>& chain) {
    tracer.add_pulse(
        pulses_.get(chain, [&] { return factored_inverse(cache.operators().rotation(chain)); }));
  };
  const std::vector<Element>& elements = cache.program().elements;
  for (const auto& [element, sign] : steps) {
    if (stop.stop_requested()) throw Stopped();
    if (element >= elements.size()) {
      add_pulse(cache.chains()[element - elements.size()]);
    } else if (const Evolution evolution = *evolution_of(elements[element]);
               is_instant(evolution)) {
      add_pulse({point.control(evolution)});
    } else {
      tracer.add_delay(element, sign);
    }
  }
  return tracer.finish();
}

std::optional<double> BackwardPropagation::seconds_per_point() const {
  const CompiledExperiment& compiled = sequence_propagator_.compiled();
  const Program& program = compiled.program();
  const double repeats = compiled.grid().bounds(Parameter::kRepeats).second;
  const double fill = block_fill(compiled.system());
  if (fill == 1 || compiled.grid().given(Parameter::kEpsilon) || !suits(repeats))
    return std::nullopt;
  // A pass ends at each row of pulses that is not all flips.
  double passes = 0;
  double delays = 0;
  bool after_delay = true;
  unfold(program, program.cycle(), 1, [&](std::uint32_t element, int /*sign*/) {
    const auto* turn = std::get_if<Rotation>(&program.elements[element]);
    if (turn == nullptr && !is_instant(*evolution_of(program.elements[element]))) {
      ++delays;
      after_delay = true;
    } else if (turn == nullptr || (after_delay && std::fmod(turn->angle_deg, 180) != 0)) {
      ++passes;
      after_delay = false;
    }
  });
  const auto side = static_cast<double>(dimension(compiled.system()));
  double entry = 4e-9 + 1.5e-10 * fill * side;
  for (const Spin& spin : compiled.system().spins) {
    if (spin.spin > 0.5 && spin.driven == true) entry += 2e-9 + 3e-10 * spin.spin;
  }
  const double pass = side * side * entry;
  const double block_product = fill * fill * product_seconds(side);
  // Pulses that do not all stay in the cache are built again, as are those with an angle error.
  const TurnCounts turns = count_turns(compiled);
  const bool cached = turns.distinct <= static_cast<double>(pulse_capacity(compiled.system()));
  const auto varied = std::ranges::count_if(program.elements, [](const Element& element) {
    return std::holds_alternative<Evolution>(element);
  });
  const double rotations = (cached ? 0 : turns.operations) + static_cast<double>(varied);
  return repeats * static_cast<double>(program.cycles) *
             (3 * passes * pass + delays * (1e-6 + block_product / 2)) +
         static_cast<double>(program.elements.size()) * block_product + 2 * product_seconds(side) +
         rotations * rotation_seconds(compiled.system());
}

double BackwardPropagation::held_bytes() const {
  const System& system = sequence_propagator_.compiled().system();
  return suits(1) ? static_cast<double>(pulse_capacity(system)) * pulse_bytes(system) : 0;
}

double BackwardPropagation::working_bytes() const {
  if (!suits(1)) return 0;
  const CompiledExperiment& compiled = sequence_propagator_.compiled();
  const std::size_t side = dimension(compiled.system());
  // Flips of whole spins reorder the states in few ways, but those of transitions in ever new ones.
  const bool transitions =
      std::ranges::any_of(compiled.system().channels,
                          [](const Channel& channel) { return !channel.transition.empty(); });
  const double orders =
      std::min(kMostUnfolding * static_cast<double>(compiled.program().operations()) / 2,
               transitions ? HUGE_VAL : std::exp2(compiled.system().spins.size()));
  return EchoTrains::most_bytes(side) + 10 * matrix_bytes(side) +
         orders * static_cast<double>(sizeof(Index) * side);
}

}  // namespace baht::dense

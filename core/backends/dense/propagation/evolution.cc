#include "baht/core/backends/dense/propagation/evolution.h"

#include <numbers>

namespace baht::dense {
namespace {

// sin(πx)/(πx).
double sinc(double x) {
  return std::abs(x) < 1e-9 ? 1 : -phase(x / 2).imag() / (std::numbers::pi * x);
}

// Eigenvectors, and the turns that each makes over an evolution.
struct Eigenphases {
  const ComplexMatrix& vectors;
  RealVector turns;

  ComplexMatrix advanced(double part) const {
    ComplexMatrix out = vectors;
    for (Index j = 0; j < out.cols(); ++j) out.col(j) *= phase(part * turns[j]);
    return out;
  }
};

// ∫ U₁(1,x)·V·U₀(1,x)†·e^{2πi·cycles·(x − ½)} dx from 0 to 1. `signal` is V between the two
// eigenbases, where the integral is a sinc, which is finite at a degeneracy and on resonance.
ComplexMatrix integral(const Eigenphases& with, ComplexMatrix signal, const Eigenphases& without,
                       double cycles, const std::stop_token& stop) {
  for (Index j = 0; j < signal.cols(); ++j) {
    for (Index i = 0; i < signal.rows(); ++i) {
      if (signal(i, j) != 0.0) signal(i, j) *= sinc(with.turns[i] - without.turns[j] + cycles);
    }
  }
  const ComplexMatrix left = with.advanced(0.5);
  return product(product(left, signal, Adjoint::kNeither, stop),
                 &with == &without ? left : without.advanced(0.5), Adjoint::kSecond, stop);
}

// The part of the duration that a span takes, also as the duration tends to 0.
double share(const Program& program, const Point& point, const Duration& span) {
  if (point.duration_s() > 0) return point.seconds(span) / point.duration_s();
  return span.units / (program.cycle().length.units * static_cast<double>(point.cycles(program)));
}

}  // namespace

BlockPropagator evolve(const EigensystemCache& cache, const Point& point,
                       const PropagationRequest& request, const Evolution& evolution, int sign,
                       const std::stop_token& stop) {
  const double seconds = point.seconds(evolution.length);
  // A control that is all rates has one Hamiltonian in Hz, whatever its length.
  const bool in_hz = evolution.turn.angle_deg == 0 && evolution.turn.z_deg == 0;
  Evolution unit = evolution;
  if (in_hz) unit.length = {.seconds = 1};
  const double time = in_hz ? seconds : 1;
  const double signal_hz = sign * request.epsilon_hz;
  HamiltonianKey key{.weight = request.with_h0 ? (in_hz ? 1 : seconds) : 0,
                     .detuning_hz = point.detuning_hz(),
                     .signal_hz = request.wants_gain ? 0 : signal_hz,
                     .control = point.control(unit)};
  const Decomposition without = cache.decompose(key, stop);
  const bool full = without.blocks->size() == 1;
  const bool numbers = !full && !cache.signal_values().empty();
  std::optional<Decomposition> with;
  if (request.wants_gain && signal_hz != 0 && !numbers) {
    key.signal_hz = signal_hz;
    with = cache.decompose(key, stop);
  }

  const double cycles = request.frequency_hz * seconds;
  const Complex scale = share(cache.program(), point, evolution.length) * phase(-cycles / 2);
  BlockPropagator propagator{std::vector<BlockPropagator::Part>(without.blocks->size())};
  for (std::size_t b = 0; b < propagator.parts.size(); ++b) {
    const BlockEigensystem& modes = (*without.blocks)[b];
    const Eigenphases motion{modes.vectors, time * without.values(b)};
    auto& [source, back, gain] = propagator.parts[b];
    source = b;
    back = product(motion.advanced(-1), modes.vectors, Adjoint::kSecond, stop);
    if (!request.wants_gain) continue;
    if (numbers) {
      const double value = cache.signal_values()[b];
      const double turns = signal_hz * value * seconds;
      gain.setConstant(1, 1, value * phase(turns / 2) * sinc(turns + cycles));
    } else if (with) {
      const Eigenphases moved{(*with->blocks)[b].vectors, time * with->values(b)};
      const ComplexMatrix overlap = product(moved.vectors, modes.vectors, Adjoint::kFirst, stop);
      gain =
          integral(moved, product(overlap, modes.signal, Adjoint::kNeither, stop), motion, 0, stop);
    } else {
      gain = integral(motion, modes.signal, motion, cycles, stop);
    }
    gain *= scale;
  }
  return propagator;
}

}  // namespace baht::dense

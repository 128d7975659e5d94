#include "baht/core/backends/dense/propagation/eigensystem_cache.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "baht/core/base/stop.h"

namespace baht::dense {
namespace {

// Up to this dimension, one full product is faster than several small ones.
constexpr Index kSmallDimension = 20;

bool commutes_with_diagonal(const ComplexMatrix& matrix, const RealVector& diagonal) {
  poll_stop(1 + matrix.size() / 1024);
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (Index i = 0; i < j; ++i) {
      if (diagonal[i] != diagonal[j] && matrix(i, j) != 0.0) return false;
    }
  }
  return true;
}

std::vector<double> values_on(const Blocks& blocks, const ComplexMatrix& signal) {
  if (blocks.size() == 1 || !signal.isDiagonal(0)) return {};
  std::vector<double> values;
  for (const std::vector<Index>& block : blocks) {
    values.push_back(signal(block[0], block[0]).real());
    if (std::ranges::any_of(block, [&](Index i) { return signal(i, i) != values.back(); }))
      return {};
  }
  return values;
}

ComplexMatrix in_basis(const ComplexMatrix& matrix, const ComplexMatrix& vectors,
                       const std::stop_token& stop) {
  return product(vectors, product(matrix, vectors, Adjoint::kNeither, stop), Adjoint::kFirst, stop);
}

}  // namespace

std::size_t cache_capacity(std::size_t dimension) {
  constexpr std::size_t kBytes = std::size_t{1} << 26;
  return std::clamp<std::size_t>(kBytes / (32 * dimension * dimension), 8, 256);
}

double block_fill(const System& system) {
  const auto side = static_cast<double>(dimension(system));
  const auto driven = [&](std::size_t spin) { return system.spins[spin].driven == true; };
  const auto keeps_sz = [&](const Term& term) {
    if (const auto* pair = std::get_if<Dipolar>(&term.form))
      return driven(pair->first) == driven(pair->second);
    return std::ranges::none_of(
        std::get<std::vector<Factor>>(term.form),
        [&](const Factor& factor) { return factor.axis != 2 && driven(factor.spin); });
  };
  if (side <= kSmallDimension || system.signal || system.hamiltonian.matrix ||
      !std::ranges::all_of(system.hamiltonian.terms, keeps_sz))
    return 1;
  // How many states have each value of Sz.
  RealVector counts = RealVector::Ones(1);
  for (std::size_t i = 0; i < system.spins.size(); ++i) {
    const Index levels = levels_of(system.spins[i]);
    RealVector more = RealVector::Zero(counts.size() + levels - 1);
    for (Index level = 0; level < levels; ++level)
      more.segment(driven(i) ? level : 0, counts.size()) += counts;
    counts = std::move(more);
  }
  return counts.squaredNorm() / (side * side);
}

EigensystemCache::EigensystemCache(const CompiledExperiment& compiled)
    : program_(compiled.program()),
      operators_(compiled.system()),
      whole_(1, std::vector<Index>(operators_.dimension())),
      instants_(cache_capacity(operators_.dimension())),
      decompositions_(cache_capacity(operators_.dimension())) {
  std::iota(whole_[0].begin(), whole_[0].end(), 0);
  blocks_ = operators_.dimension() <= kSmallDimension ? whole_ : operators_.blocks();
  signal_values_ = values_on(blocks_, operators_.signal());
  for (std::uint32_t channel = 0; channel <= compiled.system().channels.size(); ++channel) {
    const RealVector z = operators_.channel_z(channel);
    axes_.push_back({z, commutes_with_diagonal(operators_.hamiltonian(), z),
                     commutes_with_diagonal(operators_.signal(), z)});
  }
  for (const ComplexMatrix& unitary : gates(compiled.program())) {
    std::optional<BlockPropagator> propagator = block_propagator_of(unitary, blocks_);
    gates_.push_back(propagator ? std::move(*propagator) : full_propagator(unitary.adjoint()));
  }
  fuse(compiled.program());
}

void EigensystemCache::fuse(const Program& program) {
  std::map<std::vector<Rotation>, std::uint32_t> known;
  fused_.passages = program.passages;
  for (LoopBody& passage : fused_.passages) {
    std::vector<Operation> operations;
    std::vector<Rotation> chain;
    const auto end_chain = [&] {
      if (chain.empty()) return;
      const auto [place, added] = known.try_emplace(chain, program.elements.size() + known.size());
      if (added) chains_.push_back(chain);
      operations.push_back({.index = place->second});
      chain.clear();
    };
    for (const Operation& operation : passage.operations) {
      poll_stop();
      if (const Rotation* turn = operation.passes == 0
                                     ? std::get_if<Rotation>(&program.elements[operation.index])
                                     : nullptr) {
        // A bound on the size of a key, and on the time between polls.
        constexpr std::size_t kLongestChain = 16;
        if (chain.size() == kLongestChain) end_chain();
        chain.push_back(*turn);
      } else {
        end_chain();
        operations.push_back(operation);
      }
    }
    end_chain();
    passage.operations = std::move(operations);
  }
}

std::shared_ptr<const IdealPulse> EigensystemCache::instant(
    const std::vector<Rotation>& chain) const {
  return instants_.get(chain, [&] {
    IdealPulse made{operators_.rotation(chain), std::nullopt};
    // Unless each spin's levels are only permuted, no block stays whole for long.
    if (operators_.dimension() <= kSmallDimension ||
        (blocks_.size() > 1 && std::ranges::all_of(made.rotation, is_monomial)))
      made.propagator = block_propagator_of(tensor(made.rotation), blocks_);
    return made;
  });
}

bool EigensystemCache::commutes(const HamiltonianKey& key, std::uint32_t channel) const {
  return key.weight == 0 ||
         (axes_[channel].keeps_hamiltonian && (key.signal_hz == 0 || axes_[channel].keeps_signal));
}

Decomposition EigensystemCache::decompose(HamiltonianKey key, const std::stop_token& stop) const {
  double shift = 0;
  if (key.weight == 0 || (key.control.angle_deg == 0 && commutes(key, 0)))
    shift = key.weight * std::exchange(key.detuning_hz, 0);
  const bool rephased = key.control.phase_deg != 0 && key.control.angle_deg != 0 &&
                        commutes(key, key.control.channel);
  return {decompositions_.get(
              key, [&] { return rephased ? rephase(key, stop) : diagonalise(key, stop); }),
          shift};
}

std::vector<BlockEigensystem> EigensystemCache::diagonalise(const HamiltonianKey& key,
                                                            const std::stop_token& stop) const {
  const ComplexMatrix matrix =
      key.weight * (operators_.hamiltonian(key.detuning_hz) + key.signal_hz * operators_.signal()) +
      operators_.generator(key.control);
  const bool driven = key.control.angle_deg != 0;
  std::vector<BlockEigensystem> all;
  for (const std::vector<Index>& block : driven ? whole_ : blocks_) {
    BlockEigensystem& modes =
        all.emplace_back(BlockEigensystem{eigensystem(matrix(block, block), stop), {}, {}});
    modes.m.resize(std::ssize(block));
    for (Index j = 0; j < modes.m.size(); ++j) {
      Index largest = 0;
      modes.vectors.col(j).cwiseAbs2().maxCoeff(&largest);
      modes.m[j] = axes_[0].z[block[largest]];
    }
    if (key.signal_hz == 0 && (driven || signal_values_.empty()))
      modes.signal = in_basis(operators_.signal()(block, block), modes.vectors, stop);
  }
  return all;
}

// A drive's phase is a turn about its z axis, so one real decomposition serves every phase.
std::vector<BlockEigensystem> EigensystemCache::rephase(const HamiltonianKey& key,
                                                        const std::stop_token& stop) const {
  HamiltonianKey along_x = key;
  along_x.control.phase_deg = 0;
  std::vector<BlockEigensystem> all = *decompose(along_x, stop).blocks;
  const Axis& axis = axes_[key.control.channel];
  const ComplexVector turned =
      axis.z.unaryExpr([&](double m) { return phase(m * key.control.phase_deg / 360); });
  BlockEigensystem& modes = all[0];
  modes.vectors.array().colwise() *= turned.array();
  if (key.signal_hz == 0 && !axis.keeps_signal)
    modes.signal = in_basis(operators_.signal(), modes.vectors, stop);
  return all;
}

}  // namespace baht::dense

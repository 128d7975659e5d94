// Any system of spins, as dense matrices. Each distinct Hamiltonian is diagonalised once, in blocks
// where it has them.
//
// Each solver is defined in the file of its name.
#pragma once

#include "baht/core/backends/backend.h"

namespace baht::dense {

class DenseBackend final : public Backend {
 public:
  std::string_view name() const override { return "dense"; }
  std::optional<std::string> objection(const Problem& problem) const override;
  double seconds_per_step(const Problem& problem) const override;
  std::optional<std::uint64_t> most_order() const override { return Limits::kSystemOrder; }

  std::unique_ptr<const CouplingSolver> coupling(CompiledPointer compiled) const override;
  std::unique_ptr<const LinearResponseSolver> linear_response(CompiledPointer compiled,
                                                              const Fringe& fringe) const override;
  std::unique_ptr<const MagnusSolver> magnus(CompiledPointer compiled, std::uint64_t order,
                                             Method method) const override;
  std::unique_ptr<const DynamicsSolver> dynamics(CompiledPointer compiled, std::uint64_t order,
                                                 const State& state) const override;
  std::unique_ptr<const ConvergenceSolver> convergence(CompiledPointer compiled,
                                                       const Experiment& experiment,
                                                       const Limits& limits) const override;
  std::unique_ptr<const PropagatorSolver> propagator(CompiledPointer compiled) const override;
};

}  // namespace baht::dense

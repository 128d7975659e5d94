// One bare spin ½, whose propagator is a rotation. Sweep points lie in the lanes of vector kernels.
//
// Each solver is defined in the file of its name.
#pragma once

#include "baht/core/backends/backend.h"

namespace baht::spin_half {

class SpinHalfBackend final : public Backend {
 public:
  std::string_view name() const override { return "spin_half"; }
  std::optional<std::string> objection(const Problem& problem) const override {
    if (is_bare_spin_half(problem.system)) return std::nullopt;
    return "system is given, but this is for one spin 1/2; leave it out";
  }
  double seconds_per_step(const Problem&) const override { return 3e-10; }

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
  const TrajectorySolver& trajectories() const override;
};

/// Refuses frames whose signals are all 0.
void require_signal(const Program& program);

}  // namespace baht::spin_half

#include "baht/core/backends/backend.h"

#include <stdexcept>

#include "baht/core/base/error.h"

namespace baht {
namespace {

[[noreturn]] void no_solver(const Backend& backend) {
  throw std::logic_error(
      fmt::format("the backend {} took a task that it has no solver for", backend.name()));
}

}  // namespace

std::unique_ptr<const CouplingSolver> Backend::coupling(CompiledPointer) const { no_solver(*this); }

std::unique_ptr<const LinearResponseSolver> Backend::linear_response(CompiledPointer,
                                                                     const Fringe&) const {
  no_solver(*this);
}

std::unique_ptr<const MagnusSolver> Backend::magnus(CompiledPointer, std::uint64_t, Method) const {
  no_solver(*this);
}

std::unique_ptr<const DynamicsSolver> Backend::dynamics(CompiledPointer, std::uint64_t,
                                                        const State&) const {
  no_solver(*this);
}

std::unique_ptr<const ConvergenceSolver> Backend::convergence(CompiledPointer, const Experiment&,
                                                              const Limits&) const {
  no_solver(*this);
}

std::unique_ptr<const PropagatorSolver> Backend::propagator(CompiledPointer) const {
  no_solver(*this);
}

const TrajectorySolver& Backend::trajectories() const { no_solver(*this); }

const Backend& choose_backend(const Problem& problem) {
  const Backend* cheapest = nullptr;
  for (const Backend* backend : backends()) {
    if (backend->objection(problem)) continue;
    if (cheapest == nullptr ||
        backend->seconds_per_step(problem) < cheapest->seconds_per_step(problem))
      cheapest = backend;
  }
  if (cheapest == nullptr) refuse("{}", backends().back()->objection(problem).value());
  return *cheapest;
}

}  // namespace baht

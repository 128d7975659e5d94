// A way to propagate spins, and the one function that picks one.
//
// An analysis says what it needs, takes a solver from the backend that is chosen, and never learns
// which that was. A solver belongs to one compiled experiment, and any thread may call it. Making
// one costs little, since it happens before the job is admitted: operators are built on first use.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "baht/core/backends/convergence.h"
#include "baht/core/backends/coupling.h"
#include "baht/core/backends/linear_response.h"
#include "baht/core/backends/magnus.h"
#include "baht/core/backends/propagator.h"
#include "baht/core/backends/trajectory.h"
#include "baht/core/model/magnus_method.h"

namespace baht {

/// One for each kind of solver.
enum class Task {
  kCoupling,
  kLinearResponse,
  kMagnus,
  kDynamics,
  kConvergence,
  kPropagator,
  kTrajectory
};

/// What the choice of a backend rests on.
struct Problem {
  /// Completed.
  const System& system;
  Task task;
  Method method = Method::kUnspecified;
  /// Whether the sequence is toggling frames given directly.
  bool has_frames = false;
};

using CompiledPointer = std::shared_ptr<const CompiledExperiment>;

/// Holds no state. It overrides the solvers of the tasks that it takes; the others throw a
/// std::logic_error.
class Backend {
 public:
  virtual ~Backend() = default;

  virtual std::string_view name() const = 0;
  /// Nothing if it takes the problem. Otherwise the refusal, should no other backend take it.
  virtual std::optional<std::string> objection(const Problem& problem) const = 0;
  /// What one step of a sequence costs at one point, roughly.
  virtual double seconds_per_step(const Problem& problem) const = 0;
  /// The highest Magnus order that it reaches, if it has a limit of its own.
  virtual std::optional<std::uint64_t> most_order() const { return std::nullopt; }

  virtual std::unique_ptr<const CouplingSolver> coupling(CompiledPointer compiled) const;
  /// Refuses a state that does not fit the system, at the latest when it is first used.
  virtual std::unique_ptr<const LinearResponseSolver> linear_response(CompiledPointer compiled,
                                                                      const Fringe& fringe) const;
  virtual std::unique_ptr<const MagnusSolver> magnus(CompiledPointer compiled, std::uint64_t order,
                                                     Method method) const;
  /// For truncations up to `order`. It refuses a state as `linear_response` does.
  virtual std::unique_ptr<const DynamicsSolver> dynamics(CompiledPointer compiled,
                                                         std::uint64_t order,
                                                         const State& state) const;
  /// `compiled` is of `experiment`, which the solver may compile again with other fields.
  virtual std::unique_ptr<const ConvergenceSolver> convergence(CompiledPointer compiled,
                                                               const Experiment& experiment,
                                                               const Limits& limits) const;
  virtual std::unique_ptr<const PropagatorSolver> propagator(CompiledPointer compiled) const;
  virtual const TrajectorySolver& trajectories() const;
};

/// All that there are, the most general last.
std::span<const Backend* const> backends();

/// The cheapest of those that take the problem. If none does, the most general one's objection is
/// the refusal.
const Backend& choose_backend(const Problem& problem);

inline const Backend& choose_backend(const CompiledExperiment& compiled, Task task,
                                     Method method = Method::kUnspecified) {
  return choose_backend({compiled.system(), task, method, compiled.program().has_frames});
}

}  // namespace baht

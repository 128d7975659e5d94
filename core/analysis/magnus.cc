#include "baht/core/analysis/magnus.h"

#include "baht/core/analysis/closure.h"
#include "baht/core/analysis/magnus_columns.h"
#include "baht/core/analysis/series_rules.h"
#include "baht/core/compile/signs.h"

namespace baht {

Job magnus(const Experiment& experiment, const MagnusOptions& options, const Limits& limits) {
  if (has_unasked_signs(experiment) && !gives(experiment, Parameter::kEpsilon))
    return magnus(without_signs(experiment), options, limits);
  const auto compiled = std::make_shared<const CompiledExperiment>(experiment, limits);
  const Backend& backend = choose_backend(*compiled, Task::kMagnus, options.method);
  check_series(*compiled, backend, experiment.signal, options.order, limits);
  const auto columns = std::make_shared<const TermColumns>(compiled, options);
  const std::shared_ptr solver = backend.magnus(compiled, options.order, options.method);
  const auto compute = [compiled, columns, solver](const Point& point, const Rows& rows) {
    const auto write_term = [&](std::size_t order, const MagnusTerm& term) {
      columns->write(order, term, rows.from(order - 1));
    };
    if (const auto divergence =
            solver->expand(point, columns->wanted(rows), write_term, rows.stop()))
      rows.note(divergence_warning(*compiled, *divergence));
  };
  const Analysis analysis{.columns = columns->columns(),
                          .inner = Dimension{"order", options.order},
                          .workload = solver->workload() + columns->workload(options.order),
                          .compute = each_point(options.order, compute)};
  return sweep(compiled, with_closure_note(compiled, analysis));
}

}  // namespace baht

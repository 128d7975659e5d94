#include "baht/core/backends/dense/backend.h"

#include <fmt/core.h>

namespace baht::dense {

std::optional<std::string> DenseBackend::objection(const Problem& problem) const {
  if (problem.method != Method::kUnspecified) {
    return fmt::format("method is {}, which is for one spin 1/2 with no system; leave it out",
                       problem.method == Method::kContour ? "contour" : "permutation");
  }
  if (problem.has_frames)
    return "system is given, but frames given directly are those of one spin 1/2; use pulses";
  if (problem.task == Task::kTrajectory)
    return "system is given, but scores are for one spin 1/2; leave it out";
  return std::nullopt;
}

double DenseBackend::seconds_per_step(const Problem& problem) const {
  return 2 * product_seconds(static_cast<double>(dimension(problem.system)));
}

}  // namespace baht::dense

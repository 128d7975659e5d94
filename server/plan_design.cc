#include "baht/core/design/optimize.h"
#include "baht/core/design/search.h"
#include "baht/server/decode.h"
#include "baht/server/plan.h"

namespace baht::server {
namespace {

Effort decode_effort(const v1::Effort& effort) {
  Effort decoded{.seed = effort.seed(),
                 .first_round = effort.first_round(),
                 .known = {effort.known().begin(), effort.known().end()}};
  if (effort.has_rounds()) decoded.rounds = effort.rounds();
  return decoded;
}

Candidate candidate_of(const v1::Sequence& sequence) {
  return {[sequence](const Limits& limits) { return decode(sequence, limits); },
          sequence.ByteSizeLong()};
}

}  // namespace

Job plan(const v1::ScoreRequest& request, const Limits& limits) {
  std::vector<Candidate> candidates;
  if (request.experiment().has_sequence())
    candidates.push_back(candidate_of(request.experiment().sequence()));
  for (const v1::Sequence& sequence : request.candidates())
    candidates.push_back(candidate_of(sequence));
  return score(decode_conditions(request.experiment(), request.sweep(), limits),
               std::move(candidates), limits);
}

Job plan(const v1::OptimizeRequest& request, const Limits& limits) {
  OptimizeOptions options{.shortest_delay_s = request.shortest_delay_s(),
                          .effort = decode_effort(request.effort()),
                          .closed = request.closed()};
  if (request.has_max_residual()) options.max_residual = request.max_residual();
  return optimize(decode(request.experiment(), request.sweep(), limits), options, limits);
}

Job plan(const v1::SearchRequest& request, const Limits& limits) {
  SearchOptions options{.frames = request.frames(), .effort = decode_effort(request.effort())};
  if (request.has_keep()) options.keep = request.keep();
  Experiment experiment = decode_conditions(request.experiment(), request.sweep(), limits);
  if (request.experiment().has_sequence())
    experiment.sequence = decode(request.experiment().sequence(), limits);
  return search(std::move(experiment), options, limits);
}

}  // namespace baht::server

#include "baht/core/design/score.h"

#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/score.pb.h"

namespace baht::server {
namespace {

Candidate candidate_of(const v1::Sequence& sequence) {
  return {[sequence](const Limits& limits) { return decode(sequence, limits); },
          sequence.ByteSizeLong()};
}

Job score_job(const v1::ScoreRequest& request, const Limits& limits) {
  std::vector<Candidate> candidates;
  if (request.experiment().has_sequence())
    candidates.push_back(candidate_of(request.experiment().sequence()));
  for (const v1::Sequence& sequence : request.candidates())
    candidates.push_back(candidate_of(sequence));
  return score(decode_conditions(request.experiment(), request.sweep(), limits),
               std::move(candidates), limits);
}

}  // namespace

AnalysisRpc score_rpc() { return make_rpc<v1::ScoreResponse>("Score", score_job); }

}  // namespace baht::server

#include "baht/core/design/search.h"

#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/server/requests/decode_effort.h"
#include "baht/v1/search.pb.h"

namespace baht::server {
namespace {

Job search_job(const v1::SearchRequest& request, const Limits& limits) {
  SearchOptions options{.frames = request.frames(), .effort = decode_effort(request.effort())};
  if (request.has_keep()) options.keep = request.keep();
  Experiment experiment = decode_conditions(request.experiment(), request.sweep(), limits);
  if (request.experiment().has_sequence())
    experiment.sequence = decode(request.experiment().sequence(), limits);
  return search(std::move(experiment), options, limits);
}

}  // namespace

AnalysisRpc search_rpc() { return make_rpc<v1::SearchResponse>("Search", search_job); }

}  // namespace baht::server

#include "baht/core/analysis/sequences.h"

#include "baht/server/requests/analysis_rpc.h"
#include "baht/v1/catalogue.pb.h"

namespace baht::server {
namespace {

Job sequences_job(const v1::SequencesRequest&, const Limits&) { return sequences(); }

}  // namespace

AnalysisRpc sequences_rpc() { return make_rpc<v1::SequencesResponse>("Sequences", sequences_job); }

}  // namespace baht::server

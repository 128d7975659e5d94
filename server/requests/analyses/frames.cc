#include "baht/core/analysis/frames.h"

#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/frames.pb.h"

namespace baht::server {
namespace {

Job frames_job(const v1::FramesRequest& request, const Limits& limits) {
  return frames(decode(request.experiment(), request.sweep(), limits), limits);
}

}  // namespace

AnalysisRpc frames_rpc() { return make_rpc<v1::FramesResponse>("Frames", frames_job); }

}  // namespace baht::server

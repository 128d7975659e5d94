#include "baht/core/analysis/magnus.h"

#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/magnus.pb.h"

namespace baht::server {
namespace {

Method decode_method(v1::Method method) {
  switch (method) {
    case v1::METHOD_CONTOUR:
      return Method::kContour;
    case v1::METHOD_PERMUTATION:
      return Method::kPermutation;
    default:
      return Method::kUnspecified;
  }
}

Job magnus_job(const v1::MagnusRequest& request, const Limits& limits) {
  MagnusOptions options{.matrices = request.matrices(),
                        .method = decode_method(request.method()),
                        .products = request.products()};
  if (request.has_order()) options.order = request.order();
  return magnus(decode(request.experiment(), request.sweep(), limits), options, limits);
}

}  // namespace

AnalysisRpc magnus_rpc() { return make_rpc<v1::MagnusResponse>("Magnus", magnus_job); }

}  // namespace baht::server

#include "baht/server/plan.h"

#include "baht/core/analysis/convergence.h"
#include "baht/core/analysis/convert.h"
#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/frames.h"
#include "baht/core/analysis/magnus.h"
#include "baht/core/analysis/sequences.h"
#include "baht/core/analysis/spectrum.h"
#include "baht/core/model/error.h"
#include "baht/server/decode.h"

namespace baht::server {
namespace {

template <class Request>
Experiment experiment_of(const Request& request, const Limits& limits) {
  return decode(request.experiment(), request.sweep(), limits);
}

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

FileFormat decode_format(v1::FileFormat format) {
  switch (format) {
    case v1::FILE_FORMAT_QASM:
      return FileFormat::kQasm;
    case v1::FILE_FORMAT_OPEN_CONTROLS:
      return FileFormat::kOpenControls;
    default:
      return FileFormat::kNotation;
  }
}

}  // namespace

Job plan(const v1::CouplingRequest& request, const Limits& limits) {
  return coupling(experiment_of(request, limits), limits);
}

Job plan(const v1::MagnusRequest& request, const Limits& limits) {
  MagnusOptions options{.matrices = request.matrices(),
                        .method = decode_method(request.method()),
                        .products = request.products()};
  if (request.has_order()) options.order = request.order();
  return magnus(experiment_of(request, limits), options, limits);
}

Job plan(const v1::ConvergenceRequest& request, const Limits& limits) {
  return convergence(experiment_of(request, limits), {.verdict = request.verdict()}, limits);
}

Job plan(const v1::DynamicsRequest& request, const Limits& limits) {
  DynamicsOptions options;
  if (!request.order().empty())
    options.order.assign(request.order().begin(), request.order().end());
  if (request.has_state()) options.state = decode(request.state());
  const std::string& observable = request.observable();
  if (request.spectrum()) {
    return spectrum(experiment_of(request, limits), options, observable.empty() ? "sx" : observable,
                    limits);
  }
  if (!observable.empty())
    refuse("observable is {}, but it only applies with spectrum", quote(observable));
  return dynamics(experiment_of(request, limits), options, limits);
}

Job plan(const v1::FramesRequest& request, const Limits& limits) {
  return frames(experiment_of(request, limits), limits);
}

Job plan(const v1::ConvertRequest& request, const Limits& limits) {
  if (request.experiment().has_system()) {
    refuse("system is given, but a sequence's file does not hold it; leave it out");
  }
  return convert(decode(request.experiment(), {}, limits), decode_format(request.to()), limits);
}

Job plan(const v1::SequencesRequest&, const Limits&) { return sequences(); }

}  // namespace baht::server

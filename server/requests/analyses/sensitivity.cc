#include "baht/core/analysis/sensitivity.h"

#include "baht/core/base/error.h"
#include "baht/core/formats/state_text.h"
#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/sensitivity.pb.h"

namespace baht::server {
namespace {

Lineshape decode_lineshape(v1::Lineshape lineshape) {
  return lineshape == v1::LINESHAPE_LORENTZIAN ? Lineshape::kLorentzian : Lineshape::kGaussian;
}

Detection decode_detection(const v1::Detection& message) {
  Detection detection{.dead_time_s = message.dead_time_s()};
  if (message.has_gamma_hz_per_t()) detection.gamma_hz_per_t = message.gamma_hz_per_t();
  if (message.has_decay_s()) detection.decay_s = message.decay_s();
  if (message.has_decay_exponent()) detection.decay_exponent = message.decay_exponent();
  if (message.has_contrast()) detection.contrast = message.contrast();
  if (message.has_photons()) detection.photons = message.photons();
  return detection;
}

Components decode_readout(const std::string& text) {
  try {
    return std::get<Components>(read_state(text));
  } catch (const InvalidInput&) {
    refuse(
        "readout is {}, but it must be an axis such as +y, two angles such as 90@45, or a vector "
        "such as 0.6,0,0.8",
        quote(text));
  }
}

Job sensitivity_job(const v1::SensitivityRequest& request, const Limits& limits) {
  Experiment experiment = decode(request.experiment(), request.sweep(), limits);
  const v1::Ensemble& ensemble = request.ensemble();
  decode_parameters(ensemble, experiment.settings);
  SensitivityOptions options{.ensemble = {decode_lineshape(ensemble.lineshape()),
                                          decode(ensemble.lines_hz()), ensemble.drive_spread()},
                             .detection = decode_detection(request.detection())};
  if (request.has_state()) options.fringe.state = decode(request.state());
  if (!request.readout().empty()) options.fringe.readout = decode_readout(request.readout());
  return sensitivity(experiment, options, limits);
}

}  // namespace

AnalysisRpc sensitivity_rpc() {
  return make_rpc<v1::SensitivityResponse>("Sensitivity", sensitivity_job);
}

}  // namespace baht::server

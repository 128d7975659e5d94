#include "baht/core/analysis/coherence.h"
#include "baht/core/analysis/response.h"
#include "baht/core/analysis/sensitivity.h"
#include "baht/core/formats/noise_text.h"
#include "baht/core/formats/state_text.h"
#include "baht/core/model/error.h"
#include "baht/server/decode.h"
#include "baht/server/plan.h"

namespace baht::server {
namespace {

std::vector<double> values_of(const google::protobuf::RepeatedField<double>& field) {
  return {field.begin(), field.end()};
}

Noise decode_noise(const v1::Noise& noise, std::vector<std::string>& notes) {
  const auto gamma =
      noise.has_gamma_hz_per_t() ? std::optional(noise.gamma_hz_per_t()) : std::nullopt;
  if (gamma && !noise.has_file()) {
    refuse(
        "gamma_hz_per_t is given, but only a file of noise in tesla has a use for it; leave it "
        "out");
  }
  switch (noise.form_case()) {
    case v1::Noise::kWhiteHz2PerHz:
      return WhiteNoise{noise.white_hz2_per_hz()};
    case v1::Noise::kLorentzian:
      return LorentzianNoise{noise.lorentzian().rms_hz(), noise.lorentzian().correlation_s()};
    case v1::Noise::kPowerLaw: {
      const v1::PowerLawNoise& law = noise.power_law();
      return PowerLawNoise{law.density_hz2_per_hz(), law.reference_hz(), law.exponent(),
                           law.low_hz(),
                           law.has_high_hz() ? std::optional(law.high_hz()) : std::nullopt};
    }
    case v1::Noise::kTable:
      return NoiseTable{values_of(noise.table().frequencies_hz()),
                        values_of(noise.table().densities_hz2_per_hz())};
    case v1::Noise::kFile:
      return read_noise_file(noise.file().content(), noise.file().name(), gamma, notes);
    case v1::Noise::kText:
      return read_noise(noise.text());
    case v1::Noise::FORM_NOT_SET:
      break;
  }
  refuse("noise is empty; give white_hz2_per_hz, lorentzian, power_law, table, file or text");
}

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

}  // namespace

Job plan(const v1::ResponseRequest& request, const Limits& limits) {
  const Experiment experiment = decode(request.experiment(), request.sweep(), limits);
  if (!request.has_noise()) return response(experiment, limits);
  std::vector<std::string> notes;
  Job job = coherence(experiment, decode_noise(request.noise(), notes), limits);
  job.notes.insert(job.notes.begin(), notes.begin(), notes.end());
  return job;
}

Job plan(const v1::SensitivityRequest& request, const Limits& limits) {
  Experiment experiment = decode(request.experiment(), request.sweep(), limits);
  const v1::Ensemble& ensemble = request.ensemble();
  if (ensemble.has_linewidth_hz()) {
    experiment.settings[Parameter::kLinewidth] = ensemble.linewidth_hz();
  }
  SensitivityOptions options{.ensemble = {decode_lineshape(ensemble.lineshape()),
                                          values_of(ensemble.lines_hz()), ensemble.drive_spread()},
                             .detection = decode_detection(request.detection())};
  if (request.has_state()) options.fringe.state = decode(request.state());
  if (!request.readout().empty()) options.fringe.readout = decode_readout(request.readout());
  return sensitivity(experiment, options, limits);
}

}  // namespace baht::server

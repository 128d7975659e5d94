#include "baht/core/analysis/response.h"

#include "baht/core/analysis/coherence.h"
#include "baht/core/base/error.h"
#include "baht/core/formats/noise_text.h"
#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/response.pb.h"

namespace baht::server {
namespace {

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
      return NoiseTable{decode(noise.table().frequencies_hz()),
                        decode(noise.table().densities_hz2_per_hz())};
    case v1::Noise::kFile:
      return read_noise_file(noise.file().content(), noise.file().name(), gamma, notes);
    case v1::Noise::kText:
      return read_noise(noise.text());
    case v1::Noise::FORM_NOT_SET:
      break;
  }
  refuse("noise is empty; give white_hz2_per_hz, lorentzian, power_law, table, file or text");
}

Job response_job(const v1::ResponseRequest& request, const Limits& limits) {
  const Experiment experiment = decode(request.experiment(), request.sweep(), limits);
  if (!request.has_noise()) return response(experiment, limits);
  std::vector<std::string> notes;
  Job job = coherence(experiment, decode_noise(request.noise(), notes), limits);
  job.notes.insert(job.notes.begin(), notes.begin(), notes.end());
  return job;
}

}  // namespace

AnalysisRpc response_rpc() { return make_rpc<v1::ResponseResponse>("Response", response_job); }

}  // namespace baht::server

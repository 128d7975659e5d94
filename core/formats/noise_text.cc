#include "baht/core/formats/noise_text.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"
#include "baht/core/base/text.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/noise/table.h"
#include "baht/core/formats/notation/lexer.h"

namespace baht {

Noise read_noise(std::string_view text) {
  using enum Quantity;
  const std::size_t colon = std::min(text.find(':'), text.size());
  std::string form = plain_word(text.substr(0, colon));
  std::erase_if(form, [](char c) { return c == '-' || c == '_'; });
  std::vector<std::string_view> parts;
  for (std::size_t at = colon; at < text.size() && parts.size() <= 5;) {
    const std::size_t end = std::min(text.find(',', at + 1), text.size());
    parts.push_back(text.substr(at + 1, end - at - 1));
    at = end;
  }
  if (form == "white" && parts.size() == 1) {
    return WhiteNoise{parse_value(parts[0], kPureNumber, "noise.white_hz2_per_hz")};
  }
  if (form == "lorentzian" && parts.size() == 2) {
    return LorentzianNoise{parse_value(parts[0], kFrequency, "noise.lorentzian.rms_hz"),
                           parse_value(parts[1], kTime, "noise.lorentzian.correlation_s")};
  }
  if (form == "powerlaw" && (parts.size() == 4 || parts.size() == 5)) {
    PowerLawNoise noise{parse_value(parts[0], kPureNumber, "noise.power_law.density_hz2_per_hz"),
                        parse_value(parts[1], kFrequency, "noise.power_law.reference_hz"),
                        parse_value(parts[2], kPureNumber, "noise.power_law.exponent"),
                        parse_value(parts[3], kFrequency, "noise.power_law.low_hz")};
    if (parts.size() == 5) {
      noise.high_hz = parse_value(parts[4], kFrequency, "noise.power_law.high_hz");
    }
    return noise;
  }
  refuse(
      "noise is {}, but it must be white:DENSITY, lorentzian:RMS,CORRELATION, "
      "power-law:DENSITY,REFERENCE,EXPONENT,LOW[,HIGH], or a file with a table",
      quote(text));
}

NoiseTable read_noise_file(std::string_view bytes, std::string_view name) {
  std::vector<std::string> notes;
  return read_noise_file(bytes, name, std::nullopt, notes);
}

NoiseTable read_noise_file(std::string_view bytes, std::string_view name,
                           std::optional<double> gamma_hz_per_t, std::vector<std::string>& notes) {
  if (gamma_hz_per_t) {
    require(*gamma_hz_per_t, Domain::kAny, "gamma_hz_per_t");
    if (std::abs(*gamma_hz_per_t) < 1e-30) {
      refuse("gamma_hz_per_t is {}, but it must be at least 1e-30 in size", *gamma_hz_per_t);
    }
  }
  try {
    return read_noise_table(decode_text(bytes), gamma_hz_per_t, notes);
  } catch (const InvalidInput& error) {
    refuse("{}: {}", name.empty() ? "noise.file" : quote(name, 200), error.what());
  }
}

}  // namespace baht

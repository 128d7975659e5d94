#include "baht/core/model/noise.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"

namespace baht {
namespace {

using Pieces = std::vector<NoisePiece>;
using Shape = NoisePiece::Shape;

constexpr double kEndless = std::numeric_limits<double>::infinity();
constexpr double kSteepest = 10;
constexpr double kDensest = 1e100;

Pieces split(const WhiteNoise& noise) {
  require(noise.density_hz2_per_hz, Domain::kNotNegative, "noise.white_hz2_per_hz");
  return {{.high_hz = kEndless, .level = noise.density_hz2_per_hz}};
}

Pieces split(const LorentzianNoise& noise) {
  require(noise.rms_hz, Domain::kNotNegative, "noise.lorentzian.rms_hz");
  require(noise.correlation_s, Domain::kPositive, "noise.lorentzian.correlation_s");
  return {{.shape = Shape::kLorentzian,
           .high_hz = kEndless,
           .level = 4 * noise.rms_hz * noise.rms_hz * noise.correlation_s,
           .scale_hz = 1 / (2 * std::numbers::pi * noise.correlation_s)}};
}

void check(const PowerLawNoise& noise) {
  require(noise.density_hz2_per_hz, Domain::kNotNegative, "noise.power_law.density_hz2_per_hz");
  require(noise.reference_hz, Domain::kPositive, "noise.power_law.reference_hz");
  require(noise.exponent, Domain::kAny, "noise.power_law.exponent");
  require(noise.low_hz, Domain::kNotNegative, "noise.power_law.low_hz");
  if (std::abs(noise.exponent) > kSteepest) {
    refuse("noise.power_law.exponent is {}, but it must not exceed {} in size", noise.exponent,
           kSteepest);
  }
  if (noise.exponent >= 1 && noise.low_hz == 0) {
    refuse(
        "noise.power_law.low_hz is 0, but with an exponent of {} the variance is then infinite; "
        "give a low cut-off, such as 1 over the time for which you average",
        noise.exponent);
  }
  if (noise.high_hz) {
    require(*noise.high_hz, Domain::kPositive, "noise.power_law.high_hz");
    if (*noise.high_hz <= noise.low_hz) {
      refuse("noise.power_law.high_hz is {}, but it must be above low_hz, which is {}",
             *noise.high_hz, noise.low_hz);
    }
  } else if (noise.exponent < 0) {
    refuse("noise.power_law.exponent is {}, so the noise rises without end; give high_hz",
           noise.exponent);
  }
}

Pieces split(const PowerLawNoise& noise) {
  check(noise);
  NoisePiece piece{.low_hz = noise.low_hz,
                   .high_hz = noise.high_hz.value_or(kEndless),
                   .level = noise.density_hz2_per_hz};
  if (noise.exponent != 0 && piece.level > 0) {
    piece.shape = Shape::kPowerLaw;
    piece.scale_hz = noise.reference_hz;
    piece.slope = noise.exponent;
  }
  const double peak_hz = noise.exponent > 0 ? piece.low_hz : noise.high_hz.value_or(0);
  if (peak_hz > 0 && piece.density(peak_hz) > kDensest) {
    refuse("noise.power_law.exponent is {}, which takes S past the limit of {:g} at {} Hz",
           noise.exponent, kDensest, peak_hz);
  }
  return {piece};
}

void check(const NoiseTable& table) {
  const std::vector<double>& frequencies = table.frequencies_hz;
  if (frequencies.size() < 2 || frequencies.size() > NoiseTable::kMostRows) {
    refuse("noise.table.frequencies_hz has {} values, but it must have from 2 to {}",
           frequencies.size(), NoiseTable::kMostRows);
  }
  if (table.densities_hz2_per_hz.size() != frequencies.size()) {
    refuse("noise.table.densities_hz2_per_hz has {} values, but there are {} frequencies",
           table.densities_hz2_per_hz.size(), frequencies.size());
  }
  const bool falls = frequencies[1] < frequencies[0];
  for (std::size_t i = 0; i < frequencies.size(); ++i) {
    if (const auto found = fault(frequencies[i], Domain::kNotNegative)) {
      refuse("noise.table.frequencies_hz[{}] {}", i, *found);
    }
    if (i > 0 &&
        !(falls ? frequencies[i] < frequencies[i - 1] : frequencies[i] > frequencies[i - 1])) {
      refuse("noise.table.frequencies_hz[{}] is {}, but it must be {} the one before, {}", i,
             frequencies[i], falls ? "below" : "above", frequencies[i - 1]);
    }
    // The wings of a computed line may be as small as a double can be.
    const double density = table.densities_hz2_per_hz[i];
    if (const auto found = fault(density, density > 0 ? Domain::kAny : Domain::kNotNegative)) {
      refuse("noise.table.densities_hz2_per_hz[{}] {}", i, *found);
    }
  }
}

Pieces split(const NoiseTable& given) {
  check(given);
  const NoiseTable table = rising(given);
  Pieces pieces;
  for (std::size_t i = 1; i < table.frequencies_hz.size(); ++i) {
    const double last = table.densities_hz2_per_hz[i];
    NoisePiece piece{.low_hz = table.frequencies_hz[i - 1],
                     .high_hz = table.frequencies_hz[i],
                     .level = table.densities_hz2_per_hz[i - 1]};
    if (piece.low_hz == 0 || piece.level == 0 || last == 0 || last == piece.level) {
      piece.slope = last - piece.level;
    } else {
      piece.shape = Shape::kPowerLaw;
      piece.scale_hz = piece.low_hz;
      piece.slope =
          (std::log(piece.level) - std::log(last)) / std::log(piece.high_hz / piece.low_hz);
    }
    pieces.push_back(piece);
  }
  return pieces;
}

}  // namespace

NoiseTable rising(NoiseTable table) {
  if (!std::ranges::is_sorted(table.frequencies_hz)) {
    std::ranges::reverse(table.frequencies_hz);
    std::ranges::reverse(table.densities_hz2_per_hz);
  }
  return table;
}

double NoisePiece::density(double frequency_hz) const {
  if (shape == Shape::kLine) return level + slope * ((frequency_hz - low_hz) / (high_hz - low_hz));
  const double ratio = frequency_hz / scale_hz;
  if (shape == Shape::kLorentzian) return level / (1 + ratio * ratio);
  // The power alone could overflow.
  return std::exp(std::log(level) - slope * std::log(ratio));
}

double NoisePiece::smooth_for_hz(double frequency_hz) const {
  if (shape == Shape::kLine) return kEndless;
  if (shape == Shape::kLorentzian) return std::max(frequency_hz, scale_hz);
  return frequency_hz * std::clamp(std::expm1(6 / std::abs(slope)), 1e-15, 1.0);
}

std::vector<NoisePiece> pieces_of(const Noise& noise) {
  Pieces pieces = std::visit([](const auto& form) { return split(form); }, noise);
  const double low_hz = pieces.front().low_hz;
  if (low_hz > 0) pieces.insert(pieces.begin(), NoisePiece{.high_hz = low_hz});
  return pieces;
}

}  // namespace baht

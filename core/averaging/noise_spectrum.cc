#include "baht/core/averaging/noise_spectrum.h"

#include <cmath>

namespace baht {
namespace {

double peak_in(const NoisePiece& piece, double from_hz) {
  // An endless piece does not rise.
  return std::max(piece.density(from_hz),
                  std::isinf(piece.high_hz) ? 0 : piece.density(piece.high_hz));
}

double tail_in(const NoisePiece& piece, double from_hz) {
  const double end = std::isinf(piece.high_hz) ? 1e13 * from_hz : piece.high_hz;
  double sum = 0;
  while (from_hz < end) {
    const double to = std::min(from_hz + std::min(piece.smooth_for_hz(from_hz), from_hz), end);
    for (const QuadratureNode& node : gauss_legendre()) {
      const double frequency = from_hz + (to - from_hz) * node.at;
      sum += (to - from_hz) * node.weight * piece.density(frequency) / (frequency * frequency);
    }
    from_hz = to;
  }
  return sum;
}

}  // namespace

NoiseSpectrum::NoiseSpectrum(const Noise& noise)
    : pieces_(pieces_of(noise)), later_peaks_(pieces_.size()), later_tails_(pieces_.size()) {
  for (std::size_t i = pieces_.size() - 1; i > 0; --i) {
    later_peaks_[i - 1] = std::max(later_peaks_[i], peak_in(pieces_[i], pieces_[i].low_hz));
    later_tails_[i - 1] = later_tails_[i] + tail_in(pieces_[i], pieces_[i].low_hz);
  }
}

std::size_t NoiseSpectrum::index(double frequency_hz) const {
  return static_cast<std::size_t>(
      std::ranges::upper_bound(pieces_, frequency_hz, {}, &NoisePiece::high_hz) - pieces_.begin());
}

double NoiseSpectrum::peak_from(double frequency_hz) const {
  const std::size_t i = index(frequency_hz);
  return std::max(peak_in(pieces_[i], frequency_hz), later_peaks_[i]);
}

double NoiseSpectrum::tail_from(double frequency_hz) const {
  const std::size_t i = index(frequency_hz);
  return tail_in(pieces_[i], frequency_hz) + later_tails_[i];
}

}  // namespace baht

// A noise spectrum that is ready to be integrated against a filter function.
#pragma once

#include <algorithm>
#include <vector>

#include "baht/core/model/noise.h"
#include "baht/core/numerics/quadrature.h"

namespace baht {

class NoiseSpectrum {
 public:
  /// Refuses a bad field.
  explicit NoiseSpectrum(const Noise& noise);

  std::size_t pieces() const { return pieces_.size(); }
  /// S is 0 past this. It may be infinite.
  double end_hz() const { return pieces_.back().high_hz; }
  /// The piece that goes on from `frequency_hz`, which must be below the end, as for the next two.
  const NoisePiece& piece_at(double frequency_hz) const { return pieces_[index(frequency_hz)]; }
  /// The largest S from a frequency above 0 on.
  double peak_from(double frequency_hz) const;
  /// ∫ S/f² df from a frequency above 0 on.
  double tail_from(double frequency_hz) const;

  /// Calls `visit(frequency, weight, S)` for the nodes of a rule from `low_hz` to `high_hz`, for S
  /// times an even function with lags up to `band_s`.
  template <class Visit>
  void each_node(double low_hz, double high_hz, double band_s, Visit&& visit) const {
    for (std::size_t i = index(low_hz); i < pieces_.size() && pieces_[i].low_hz < high_hz; ++i) {
      const NoisePiece& piece = pieces_[i];
      const double end = std::min(piece.high_hz, high_hz);
      double from = std::max(piece.low_hz, low_hz);
      if (from == 0 && piece.shape == NoisePiece::Shape::kPowerLaw) {
        // S is not smooth at 0, but this close to it the function is constant.
        from = std::min(1e-10 / band_s, end);
        visit(0.0, from, piece.density(from) / (1 - piece.slope));
      }
      while (from < end) {
        const double to =
            std::min(from + std::min(piece.smooth_for_hz(from), kPanelPeriods / band_s), end);
        for (const QuadratureNode& node : gauss_legendre()) {
          const double frequency = from + (to - from) * node.at;
          visit(frequency, (to - from) * node.weight, piece.density(frequency));
        }
        from = to;
      }
    }
  }

 private:
  std::size_t index(double frequency_hz) const;

  std::vector<NoisePiece> pieces_;
  /// For each piece, of all that follow it.
  std::vector<double> later_peaks_;
  std::vector<double> later_tails_;
};

}  // namespace baht

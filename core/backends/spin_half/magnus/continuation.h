// The toggling-frame propagator W(λ), continued to complex λ, with the samples in the vector lanes.
#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "baht/core/backends/spin_half/magnus/toggling_frames.h"

namespace baht::spin_half {

using Complex = std::complex<double>;
using Sample = Quaternion<Complex>;

/// Consecutive frames, laid out for the vector kernel. The sine and cosine of each distinct length
/// are found once a sample.
struct FrameRun {
  static constexpr std::size_t kMostSlots = 32;
  /// |f|, and for a driven frame also d·d and d·f.
  struct Slot {
    double length = 0;
    double drive_squared = 0;
    double overlap = 0;
    bool operator==(const Slot&) const = default;
  };
  /// With r = |d + λf|, a driven frame is cos r·parts[0] + (sin r / r)·(parts[1] + λ·parts[2]).
  using Parts = std::array<std::array<double, 4>, 3>;
  struct Factor {
    std::array<double, 3> axis;
    std::uint32_t slot;
  };
  std::vector<Slot> slots;
  std::vector<Factor> factors;
  /// For each driven factor in turn.
  std::vector<Parts> parts;
};

/// The product of all runs at each λ. Throws Stopped once a stop is requested.
std::vector<Sample> multiply_legs(std::span<const FrameRun> runs, std::span<const Complex> lambdas,
                                  const std::stop_token& stop);

class Continuation {
 public:
  Continuation(const TogglingFrames& toggling, std::stop_token stop);

  std::vector<Sample> operator()(std::span<const Complex> lambdas) const;

 private:
  // One step of the power by squaring: the passes so far double, then perhaps gain one.
  struct Doubling {
    Eigen::Matrix3d turn;
    bool one_more;
  };

  Sample repeated(const Sample& unit) const;

  std::vector<FrameRun> unit_, tail_;
  std::vector<Doubling> doublings_;
  Eigen::Matrix3d one_turn_, whole_turn_;
  std::stop_token stop_;
};

/// `count` + 1 points on the upper half of a circle, from +radius to −radius; `count` is a power
/// of two up to 512. The lower half is
/// their mirror image, since W(λ̄) has the conjugate components of W(λ).
std::vector<Complex> half_circle(double radius, std::size_t count);

}  // namespace baht::spin_half

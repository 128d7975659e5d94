// Tells which toggling frames of a large system match or cancel, without keeping their matrices.
// Each is projected onto a few fixed random vectors, and the projections are compared.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

namespace baht::dense {

/// X†AX for a fixed 3-column X of random numbers: linear in A, and different for different A.
using Fingerprint = Eigen::Matrix<double, 9, 1>;

/// One stretch of time in the toggling frame.
struct FingerprintedFrame {
  /// The field at its start and at its end, times its length.
  Fingerprint start;
  Fingerprint end;
  /// The control that turns the field meanwhile. It is 0 for a straight frame.
  Fingerprint turn = Fingerprint::Zero();
  double seconds = 0;
  /// The step that it comes from, and how many times that step's field it has become.
  std::uint64_t step = 0;
  double weight = 1;

  bool straight() const { return turn.isZero(0); }
};

struct FingerprintedFrames {
  std::vector<FingerprintedFrame> frames;
  /// The relative difference that rounding can explain.
  double tolerance = 0;
};

bool is_mirror(const FingerprintedFrames& frames);
bool is_rapid_echo(const FingerprintedFrames& frames);

/// The product of some frames is B·Cᵖ·B⁻¹, with C that of `core` and B that of `conjugator`. Each
/// is in time order.
struct ReducedFingerprints {
  std::vector<FingerprintedFrame> core;
  std::uint64_t periods = 1;
  std::vector<FingerprintedFrame> conjugator;
};

/// Cancels what cancels and finds the shortest period. Noise in the logarithm of Cᵖ grows as if the
/// radius were p times smaller than it is, so this is what keeps high orders accurate.
ReducedFingerprints reduce(const FingerprintedFrames& frames);

}  // namespace baht::dense

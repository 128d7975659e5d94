// A program laid out for the vector kernels: neighbouring rotations are fused, and each distinct
// stretch of time has a slot in a table, so that its sine and cosine are computed once a point.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "baht/core/compile/control_rotation.h"
#include "baht/core/compile/program.h"

namespace baht::spin_half {

/// An evolution, with the direction of its drive worked out.
struct TiltedEvolution {
  Evolution evolution;
  double phase_cos = 1;
  double phase_sin = 0;
  /// Whether it is a plain pulse at the Rabi frequency. The detuning tips all those alike.
  bool at_rabi = false;
  /// Whether the signal acts during it.
  bool senses = true;
  bool operator==(const TiltedEvolution&) const = default;
};

TiltedEvolution make_tilt(const Evolution& evolution);

struct KernelProgram {
  /// A rotation matrix, row by row.
  using Matrix = std::array<double, 9>;

  enum class Kind : std::uint8_t {
    /// A rotation and a delay, with the shear below or above 45°.
    kShallow,
    kSteep,
    /// A delay alone.
    kPlain,
    /// The matrix `turns[slot]` alone.
    kTurn,
    /// The evolution `tilts[slot]` alone.
    kTilt,
    /// `pulses[slot]` alone.
    kPulse,
  };

  /// A rotation that is the same at every point, then a delay.
  ///
  /// The rotation is split into turns about z, x and z. The last commutes with the delay and joins
  /// the next frame's first, which is done as a shear that leaves x and y too long by a known
  /// factor. That makes 10 multiply-adds a frame, where a plain matrix would make 13.
  struct Frame {
    /// x ← x − shear·y and y ← y + shear·x; past 45°, x ← shear·x − y and y ← shear·y + x.
    double shear = 0;
    /// y ← cosine·y + y_from_z·z and z ← cosine·z + z_from_y·y.
    double cosine = 1, y_from_z = 0, z_from_y = 0;
    Kind kind = Kind::kPlain;
    std::int16_t sign = 0;
    std::uint16_t slot = 0;
  };

  /// A turn about z, then a pulse about x at the Rabi frequency. It is applied where it stands,
  /// which for a pulse that does not recur is quicker than making its matrix.
  struct Pulse {
    double cos_before = 1, sin_before = 0;
    double turns = 0;
  };

  /// Frames that share a table, then a last matrix, then a loop over an earlier loop body.
  struct Run {
    /// Few enough that the table stays in the first-level cache.
    static constexpr std::size_t kMostSlots = 16;
    /// Each shear lengthens by up to √2, which must not overflow.
    static constexpr std::size_t kMostFrames = 512;

    std::vector<Wait> waits;
    std::vector<TiltedEvolution> tilts;
    std::vector<Matrix> turns;
    std::vector<Pulse> pulses;
    std::vector<Frame> frames;
    /// Does the rotation that is left, and restores the length of x and y.
    Matrix closing;
    std::optional<Operation> loop;
  };

  struct LoopBody {
    std::vector<Run> runs;
    bool flips = false;
  };

  std::vector<LoopBody> passages;
  /// As in the program.
  double cycles = 1;
  Duration cycle_length;
  bool all_in_units = true;
  double most_signal = 1;
  double rounding_angle = 0;
  bool has_pulses_at_rabi = false;
};

KernelProgram::Matrix to_matrix(const RotationMatrix& rotation);

KernelProgram make_kernel_program(const Program& program);

}  // namespace baht::spin_half

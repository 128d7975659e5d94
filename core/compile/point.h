// The values of all parameters at one place in a grid, with the timing resolved.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "baht/core/compile/program.h"

namespace baht {

/// The parameter kTau holds the unit of a Duration, whether or not the sequence uses tau.
struct Point : PerParameter<double> {
  double detuning_hz() const { return (*this)[Parameter::kDetuning]; }
  double duration_s() const { return (*this)[Parameter::kDuration]; }
  double epsilon_hz() const { return (*this)[Parameter::kEpsilon]; }
  /// A gap that is 0 up to rounding is 0.
  double seconds(const Duration& span) const {
    const double free = span.units * (*this)[Parameter::kTau];
    const double sum = free + span.seconds + span.turns / (*this)[Parameter::kRabi];
    return sum > 1e-12 * free ? sum : 0;
  }
  /// All that an evolution's control turns here, with the angle error.
  Rotation control(const Evolution& evolution) const {
    const double degrees = 360 * seconds(evolution.length);
    Rotation turn = evolution.turn;
    turn.angle_deg =
        (turn.angle_deg + evolution.rabi_hz * degrees) * (1 + (*this)[Parameter::kAngleError]);
    turn.z_deg += evolution.z_hz * degrees;
    return turn;
  }
  std::uint64_t cycles(const Program& program) const {
    return static_cast<std::uint64_t>((*this)[Parameter::kRepeats]) * program.cycles;
  }
};

/// Consecutive points, a parameter at a time, so that a kernel can load them into vector lanes.
/// The last point is copied into the places after `count`, up to a multiple of kPadding.
struct PointBatch {
  static constexpr std::size_t kCapacity = 256;
  static constexpr std::size_t kPadding = 32;

  alignas(64) std::array<std::array<double, kCapacity>, kParameterCount> values;
  std::size_t count = 0;

  double* operator[](Parameter parameter) {
    return values[static_cast<std::size_t>(parameter)].data();
  }
  const double* operator[](Parameter parameter) const {
    return values[static_cast<std::size_t>(parameter)].data();
  }
  std::size_t padded_count() const { return (count + kPadding - 1) / kPadding * kPadding; }

  Point at(std::size_t index) const {
    Point point;
    for (std::size_t p = 0; p < kParameterCount; ++p) point.values[p] = values[p][index];
    return point;
  }
};

}  // namespace baht

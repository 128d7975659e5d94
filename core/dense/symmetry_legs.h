// Toggling frames as a few numbers each, which is enough to tell which of them match or cancel.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

namespace baht::dense {

/// X†AX for a fixed 3-column X of random numbers: linear in A, and different for different A.
using Print = Eigen::Matrix<double, 9, 1>;

/// One stretch of time in the toggling frame.
struct Leg {
  /// The field at its start and at its end, times its length.
  Print start;
  Print end;
  /// The control that turns the field meanwhile. It is 0 for a straight leg.
  Print turn = Print::Zero();
  double seconds = 0;
  /// The step that it comes from, and how many times that step's field it has become.
  std::uint64_t step = 0;
  double weight = 1;

  bool straight() const { return turn.isZero(0); }
};

struct Legs {
  std::vector<Leg> legs;
  /// The relative difference that rounding can explain.
  double tolerance = 0;
};

bool is_mirror(const Legs& legs);
bool is_rapid_echo(const Legs& legs);

/// The product of some legs is B·Cᵖ·B⁻¹, with C that of `core` and B that of `conjugator`. Each
/// is in time order.
struct Reduction {
  std::vector<Leg> core;
  std::uint64_t periods = 1;
  std::vector<Leg> conjugator;
};

/// Cancels what cancels and finds the shortest period. Noise in the logarithm of Cᵖ grows as if the
/// radius were p times smaller than it is, so this is what keeps high orders accurate.
Reduction reduce(const Legs& legs);

}  // namespace baht::dense

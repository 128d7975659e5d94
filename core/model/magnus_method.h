// The ways to find the terms of a Magnus series.
#pragma once

namespace baht {

enum class Method {
  /// Power series for low orders of ideal pulses, and for any system. Otherwise the contour.
  kUnspecified,
  /// Cauchy's formula on a circle just inside the true radius, for one bare spin ½.
  kContour,
  /// The sum over permutations, for low orders on one bare spin ½.
  kPermutation,
};

}  // namespace baht

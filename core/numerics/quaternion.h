// The 2×2 matrix w − i(xσx + yσy + zσz). Matrices multiply as these quaternions do.
//
// With real parts and w² + x² + y² + z² = 1 it is a propagator of a spin ½, and (cos θ, n sin θ)
// turns Bloch vectors by 2θ about n. With complex parts it is one for a complex Hamiltonian.
#pragma once

#include <Eigen/Core>
#include <array>

namespace baht {

template <class T>
using Vector3 = Eigen::Matrix<T, 3, 1>;

// Eigen's own dot and cross products conjugate, which would make a result not analytic.
template <class T>
T dot(const Vector3<T>& a, const Vector3<T>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class T>
Vector3<T> cross(const Vector3<T>& a, const Vector3<T>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// The sign in the product of two of 1, −iσx, −iσy and −iσz. Its index is their exclusive or.
inline constexpr std::array<std::array<int, 4>, 4> kUnitSigns = {
    {{1, 1, 1, 1}, {1, -1, 1, -1}, {1, -1, -1, 1}, {1, 1, -1, -1}}};

template <class T>
struct Quaternion {
  T w = 1;
  Vector3<T> v = Vector3<T>::Zero();

  /// `earlier`, then this.
  Quaternion operator*(const Quaternion& earlier) const {
    return {w * earlier.w - dot(v, earlier.v), w * earlier.v + earlier.w * v + cross(v, earlier.v)};
  }

  Quaternion inverse() const { return {w, -v}; }

  /// The vector of U (a·σ) U⁻¹.
  Vector3<T> turn(const Vector3<T>& a) const {
    const Vector3<T> twice = T(2) * cross(v, a);
    return a + w * twice + cross(v, twice);
  }

  /// Restores a determinant that rounding has moved from 1.
  void normalize() {
    const T scale = (T(3) - w * w - dot(v, v)) * T(0.5);
    w *= scale;
    v *= scale;
  }
};

}  // namespace baht

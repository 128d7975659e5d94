#include "baht/core/model/matrix.h"

#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"
#include "baht/core/base/stop.h"

namespace baht {

std::size_t checked_side(const Matrix& matrix, std::string_view field) {
  const std::size_t size = matrix.entries.size();
  const auto side = static_cast<std::size_t>(std::lround(std::sqrt(size)));
  if (side < 2 || side * side != size) {
    refuse("{} has {} entries, but it must be a square matrix of at least 2 by 2", field, size);
  }
  for (std::size_t i = 0; i < size; ++i) {
    poll_stop();
    for (const double part : {matrix.entries[i].real(), matrix.entries[i].imag()}) {
      if (const auto found = fault(part, Domain::kAny))
        refuse("{}[{}][{}] {}", field, i / side, i % side, *found);
    }
  }
  return side;
}

void require_unitary(const Matrix& matrix, std::string_view field) {
  const std::size_t side = checked_side(matrix, field);
  for (const double pitch : {0.7548776662466927, 0.5698402909980532}) {
    std::vector<std::complex<double>> there(side);
    std::vector<std::complex<double>> change(side);
    for (std::size_t k = 0; k < side; ++k)
      change[k] = std::polar(1.0, 7 * pitch * static_cast<double>(k * k + k));
    for (std::size_t i = 0; i < side * side; ++i)
      there[i / side] += matrix.entries[i] * change[i % side];
    for (std::size_t i = 0; i < side * side; ++i)
      change[i % side] -= conj(matrix.entries[i]) * there[i / side];
    for (const std::complex<double> part : change) {
      if (std::abs(part) > 1e-9) {
        // Rounded up, so that it never shows as the limit itself.
        refuse(
            "{} is not unitary: times its adjoint it is off the identity by about {:.3g}, and 1e-9 "
            "is allowed",
            field, std::ceil(std::abs(part) * 1e11) / 1e11);
      }
    }
  }
}

}  // namespace baht

// The one place that names every backend.
#include <array>

#include "baht/core/backends/dense/backend.h"
#include "baht/core/backends/spin_half/backend.h"

namespace baht {

std::span<const Backend* const> backends() {
  static const spin_half::SpinHalfBackend kSpinHalf;
  static const dense::DenseBackend kDense;
  static const auto kAll = std::to_array<const Backend*>({&kSpinHalf, &kDense});
  return kAll;
}

}  // namespace baht

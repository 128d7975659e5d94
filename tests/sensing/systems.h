// Spin systems for which the sensing tests have closed forms.
#pragma once

#include <string_view>

#include "baht/core/formats/system/product.h"
#include "baht/core/model/system.h"

namespace baht {

inline Term term_of(double strength_hz, std::string_view product) {
  return {strength_hz, read_product(product, "product")};
}

/// A sensor beside an undriven spin 1, whose level m shifts the line by m times the coupling.
inline System with_nitrogen(double hyperfine_hz) {
  return {.spins = {{}, {.spin = 1, .driven = false}},
          .hamiltonian = {{term_of(hyperfine_hz, "z0 z1"), term_of(-4.945e6, "z1 z1")}}};
}

}  // namespace baht

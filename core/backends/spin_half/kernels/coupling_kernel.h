// The coupling vector a = (1/t) ∫ s(u) R(t,u) ẑ du of a spin ½, for a vanishing signal.
//
// One 3-vector is carried through the sequence: a rotation turns it, and a delay turns it about z
// and adds s·τ·ẑ. Points lie in the vector lanes, and several vectors are interleaved to hide the
// latency. The instruction set is chosen at run time; results from different ones can differ in the
// last digit.
#pragma once

#include <array>

#include "baht/core/backends/spin_half/kernels/harmonics.h"
#include "baht/core/backends/spin_half/kernels/kernel_program.h"
#include "baht/core/compile/point.h"

namespace baht::spin_half {

struct CouplingBatch {
  alignas(64) std::array<double, PointBatch::kCapacity> alpha, x, y, z;
};

void couple(const KernelProgram& layout, const PointBatch& points, CouplingBatch& out);

/// The same, from the program's Fourier series wherever that holds. Without the vector, only alpha
/// need be set. Which way a point takes depends on it alone, and so do its bits.
void couple(const KernelProgram& layout, const CouplingHarmonics& harmonics,
            const PointBatch& points, bool with_vector, CouplingBatch& out);

}  // namespace baht::spin_half

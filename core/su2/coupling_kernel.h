// The coupling vector a = (1/t) ∫ s(u) R(t,u) ẑ du of a spin ½, for a vanishing signal.
//
// One 3-vector is carried through the sequence: a rotation turns it, and a delay turns it about z
// and adds s·τ·ẑ. Points lie in the vector lanes, and several vectors are interleaved to hide the
// latency. The instruction set is chosen at run time; results from different ones can differ in the
// last digit.
#pragma once

#include <array>

#include "baht/core/model/point.h"
#include "baht/core/su2/harmonics.h"
#include "baht/core/su2/tape.h"

namespace baht::su2 {

struct CouplingBatch {
  alignas(64) std::array<double, PointBatch::kCapacity> alpha, x, y, z;
};

void couple(const Tape& tape, const PointBatch& points, CouplingBatch& out);

/// The same, from the program's Fourier series wherever that holds. Without the vector, only alpha
/// need be set. Which way a point takes depends on it alone, and so do its bits.
void couple(const Tape& tape, const CouplingHarmonics& harmonics, const PointBatch& points,
            bool with_vector, CouplingBatch& out);

}  // namespace baht::su2

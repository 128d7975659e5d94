// The supplement's numerical check that rapid echoes cancel every Magnus term.
#pragma once

#include "baht/cli/paper/reproduced_figure.h"
#include "baht/client/client.h"

namespace baht::cli::paper {

/// Orders 1 to 5 of 10⁴ seeded random rapid-echo sequences of 20 frames, by the permutation
/// formula, which uses no symmetry.
///
/// Two controls show that the check can fail. With one sign flipped the other pairs still cancel,
/// so only order 1 remains, at a tenth of a frame's norm. With two flipped, every order remains.
ReproducedFigure echo_check(const client::Client& client);

}  // namespace baht::cli::paper

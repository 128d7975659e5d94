// The paper's four figures, all at a detuning of 1 MHz.
#pragma once

#include "baht/cli/paper/reproduced_figure.h"
#include "baht/client/client.h"

namespace baht::cli::paper {

/// WAHUHA's frames and effective field, and its exact and first-order fringes with their spectra.
ReproducedFigure breakdown(const client::Client& client);

/// The fidelity of orders 1 and 3, and the norms of the Magnus terms, for WAHUHA.
ReproducedFigure series(const client::Client& client);

/// WAHUHA's exact coupling to a static signal.
ReproducedFigure dc_coupling(const client::Client& client);

/// The frames of XY8, WAHUHA+Echo and DROID-60, and their exact coupling to a square wave.
ReproducedFigure ac_coupling(const client::Client& client);

}  // namespace baht::cli::paper

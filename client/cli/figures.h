// The figure that shows each command's result.
#pragma once

#include "baht/cli/plot/figure.h"

namespace baht::cli {

// Each takes a whole result with all its number columns. Its dimensions are those of more than one
// value, and there are no more of them than the command's Plotting allows.
plot::Figure coupling_figure(const client::Table& result);
plot::Figure magnus_figure(const client::Table& result);
plot::Figure convergence_figure(const client::Table& result);
plot::Figure dynamics_figure(const client::Table& result);
plot::Figure response_figure(const client::Table& result);
plot::Figure sensitivity_figure(const client::Table& result);
plot::Figure frames_figure(const client::Table& result);

}  // namespace baht::cli

// Runs gnuplot. No file name and no shell take part: the script and the image pass through memory.
#pragma once

#include <string>
#include <string_view>

namespace baht::cli::plot {

/// Throws std::runtime_error, saying how to install it, unless gnuplot is on PATH.
void require_gnuplot();

/// What `script` writes to standard output. Throws std::runtime_error with gnuplot's complaint.
std::string run_gnuplot(std::string_view script);

}  // namespace baht::cli::plot

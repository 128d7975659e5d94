#include "baht/cli/verdict.h"

#include <fmt/core.h>

#include <cmath>

namespace baht::cli {
namespace {

/// A smaller difference between two coupling factors is rounding.
constexpr double kNoise = 1e-12;

}  // namespace

void Verdict::add(const client::Table& table, const TableStyle& style) {
  const auto& converges = table["converges"].flags;
  const auto& kinds = table["radius_kind"].texts;
  const auto& exact = table["alpha"].numbers;
  const auto& first_order = table["alpha_aht"].numbers;
  const auto& integrals = table["norm_integral"].numbers;
  std::size_t worst = table.rows;
  for (std::size_t row = 0; row < table.rows; ++row) {
    converging_ += converges[row] ? 1 : 0;
    undecided_ += !converges[row] && kinds[row] != "exact" ? 1 : 0;
    double error = std::abs(exact[row] - first_order[row]);
    if (error < kNoise) error = 0;
    // Among equals, the point that asks most of the series speaks for the others.
    if (error > worst_error_ || (error == worst_error_ && integrals[row] > worst_integral_)) {
      worst_error_ = error;
      worst_integral_ = integrals[row];
      worst = row;
    }
  }
  points_ += table.rows;
  if (worst == table.rows) return;
  worst_point_ = point_name(table, worst, style);
  worst_verdict_ = table["verdict"].texts[worst];
}

std::string Verdict::text() const {
  if (points_ <= 1) return worst_verdict_ + "\n";
  std::string text =
      converging_ == points_
          ? fmt::format("The series converges at all {} points", points_)
          : fmt::format("The series converges at {} of {} points", converging_, points_);
  if (undecided_ > 0) text += fmt::format(", and may do so at {} more", undecided_);
  return fmt::format("{}. {} at {}:\n{}\n", text,
                     worst_error_ > 0 ? "First-order theory is most wrong"
                                      : "The first-order alpha is right at every point, as",
                     worst_point_, worst_verdict_);
}

}  // namespace baht::cli

// The words that end the readable table of `convergence`.
#pragma once

#include <cstdint>
#include <string>

#include "baht/cli/table_style.h"

namespace baht::cli {

/// Sums up a result of any length in bounded memory.
class Verdict {
 public:
  /// Takes the result's next rows.
  void add(const client::Table& table, const TableStyle& style);

  /// The verdict of a single point. For a sweep, how often the series converges, and the verdict of
  /// the point where the first order is most wrong. Each paragraph ends with a line feed.
  std::string text() const;

 private:
  std::uint64_t points_ = 0;
  std::uint64_t converging_ = 0;
  /// Points where convergence is neither shown nor ruled out.
  std::uint64_t undecided_ = 0;
  double worst_error_ = -1;
  double worst_integral_ = 0;
  std::string worst_point_;
  std::string worst_verdict_;
};

}  // namespace baht::cli

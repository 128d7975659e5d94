// The words that end a sweep of `sensitivity`.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <string>

#include "baht/cli/table_style.h"

namespace baht::cli {

/// Finds the most sensitive point of a result of any length, in bounded memory.
class BestPoint {
 public:
  /// Takes the result's next rows.
  void add(const client::Table& table, const TableStyle& style);

  /// Names the point, and what first-order theory promises there, a sentence a line. Empty unless
  /// the rows had the sensitivity and every swept parameter.
  std::string text() const;

 private:
  /// The values of one swept time or count.
  struct Extent {
    double least = std::numeric_limits<double>::infinity();
    double most = 0;
    double best = 0;
  };

  bool seen_ = false;
  double best_ = std::numeric_limits<double>::infinity();
  std::string words_;
  std::map<std::string, Extent> extents_;
};

}  // namespace baht::cli

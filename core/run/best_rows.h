// The best few of any number of rows, in memory proportional to the few.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace baht {

/// Rows must come in the order of their indices, since of equal rows the earlier is the better.
/// Values are never NaN.
class BestRows {
 public:
  BestRows(std::size_t count, bool largest_first) : count_(count), sign_(largest_first ? 1 : -1) {}

  /// Considers consecutive rows.
  void add(std::uint64_t first_row, std::span<const double> values);

  /// Takes over the candidates of `later`, which saw later rows. That one is left empty, but knows
  /// what its next rows have to beat.
  void absorb(BestRows& later);

  /// The indices of the best rows, the best first.
  std::vector<std::uint64_t> ranked();

 private:
  struct Candidate {
    double score;
    std::uint64_t row;

    bool operator<(const Candidate& other) const {
      return score != other.score ? score > other.score : row < other.row;
    }
  };

  void consider(Candidate candidate);
  void prune();
  void raise_bar(double score);

  std::size_t count_;
  double sign_;
  std::vector<Candidate> candidates_;
  /// A new row with no more than this score is not among the best.
  std::optional<double> bar_;
};

}  // namespace baht

#include "baht/core/run/best_rows.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace baht {

void BestRows::add(std::uint64_t first_row, std::span<const double> values) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  // On a rising curve every row beats those before it. A look at the last rows spares the rest.
  if (count_ <= values.size() / 4) {
    double least = kInfinity;
    for (const double value : values.last(count_)) least = std::min(least, sign_ * value);
    if (least > -kInfinity) raise_bar(std::nextafter(least, -kInfinity));
  }
  for (auto next = values.begin(); next != values.end(); ++next) {
    if (bar_) {
      next = std::find_if(next, values.end(),
                          [sign = sign_, bar = *bar_](double value) { return sign * value > bar; });
      if (next == values.end()) break;
    }
    consider({sign_ * *next, first_row + static_cast<std::uint64_t>(next - values.begin())});
  }
}

void BestRows::absorb(BestRows& later) {
  candidates_.insert(candidates_.end(), later.candidates_.begin(), later.candidates_.end());
  if (candidates_.size() >= 2 * count_) prune();
  later.candidates_.clear();
  if (bar_) later.raise_bar(*bar_);
}

std::vector<std::uint64_t> BestRows::ranked() {
  std::sort(candidates_.begin(), candidates_.end());
  std::vector<std::uint64_t> rows(std::min(count_, candidates_.size()));
  for (std::size_t rank = 0; rank < rows.size(); ++rank) rows[rank] = candidates_[rank].row;
  return rows;
}

void BestRows::consider(Candidate candidate) {
  candidates_.push_back(candidate);
  if (candidates_.size() >= 2 * count_) prune();
}

void BestRows::prune() {
  const auto last = candidates_.begin() + static_cast<std::ptrdiff_t>(count_ - 1);
  std::nth_element(candidates_.begin(), last, candidates_.end());
  raise_bar(last->score);
  candidates_.resize(count_);
}

void BestRows::raise_bar(double score) { bar_ = std::max(bar_.value_or(score), score); }

}  // namespace baht

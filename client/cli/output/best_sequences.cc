#include "baht/cli/output/best_sequences.h"

#include <fmt/core.h>

namespace baht::cli {

void BestSequences::append(const v1::Chunk& chunk) {
  pending_.append(chunk);
  const std::size_t rest = pending_.rows % places_;
  const std::size_t end = pending_.rows - rest;
  if (end == 0) return;
  count_ += end / places_;
  table_ = {};
  for (const client::Column& from : pending_.columns) {
    table_.columns.push_back({from.name, from.unit, from.kind});
  }
  for (std::size_t row = end - places_; row < end; ++row) {
    if (!pending_["source"].texts[row].empty()) keep(row);
  }
  table_.notes = pending_.notes;
  pending_.rows = end;
  pending_.drop_rows();
  pending_.rows = rest;
}

std::string BestSequences::status() const {
  if (table_.rows == 0) return "";
  return fmt::format("round {}: alpha {:.4f}, residual {:.4f}", count_,
                     table_["alpha_min"].numbers[0], table_["dipolar_residual_max"].numbers[0]);
}

void BestSequences::keep(std::size_t row) {
  auto from = pending_.columns.begin();
  for (client::Column& to : table_.columns) {
    if (to.kind == client::ColumnKind::kText) {
      to.texts.push_back(from->texts[row]);
    } else if (to.kind == client::ColumnKind::kFlag) {
      to.flags.push_back(from->flags[row]);
    } else {
      to.numbers.push_back(from->numbers[row]);
    }
    ++from;
  }
  ++table_.rows;
}

}  // namespace baht::cli

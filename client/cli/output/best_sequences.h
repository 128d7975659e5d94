// The best sequences so far of `optimize` or `search`: the rows of the last complete round.
#pragma once

#include <cstddef>
#include <string>

#include "baht/client/table.h"

namespace baht::cli {

class BestSequences {
 public:
  /// Each round has `places` rows.
  explicit BestSequences(std::size_t places) : places_(places) {}

  /// Takes the stream's next chunk.
  void append(const v1::Chunk& chunk);

  /// The number of complete rounds so far.
  std::size_t count() const { return count_; }
  /// Without the rows that only fill a place.
  const client::Table& table() const { return table_; }
  /// A few words for the progress bar.
  std::string status() const;

 private:
  void keep(std::size_t row);

  std::size_t places_;
  std::size_t count_ = 0;
  client::Table pending_;
  client::Table table_;
};

}  // namespace baht::cli

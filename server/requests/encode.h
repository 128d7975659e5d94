// From the engine's rows to the API's chunks, none much larger than 1 MiB.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "baht/core/run/stream.h"
#include "baht/v1/table.pb.h"

namespace baht::server {

/// Encodes one result.
class ChunkEncoder {
 public:
  /// Calls `send` each time that it has filled `message`, whose memory serves every chunk. The
  /// dimensions go into the first.
  ChunkEncoder(const std::vector<Dimension>& dimensions, v1::Chunk& message,
               std::function<void()> send);

  /// Sends the rows as one message or more. Refuses a row whose text no message can hold.
  void write(const Chunk& chunk);

 private:
  void describe(const Table& table);
  void send_start_of_matrices(const Table& table, std::size_t row, std::vector<std::size_t>& sent);
  void send(std::size_t rows);

  v1::Chunk& message_;
  std::function<void()> send_;
};

}  // namespace baht::server

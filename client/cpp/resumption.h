// Joins the streams of several attempts at one call into the stream of an undisturbed one.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "baht/v1/table.pb.h"

namespace baht::client {

/// A range of rows resumes at its first incomplete row. With `top`, the offset says which rows
/// compete, so the call starts again. Either way, values that come a second time are dropped.
class Resumption {
 public:
  explicit Resumption(v1::Selection selection) : selection_(std::move(selection)) {}

  /// Turns the next chunk of the current attempt into the next one of the joined stream. Throws
  /// Error if it belongs to another result than the chunks before it.
  void join(v1::Chunk& chunk);

  /// Begins another attempt, and returns the selection that it must ask for.
  v1::Selection resume();

  /// Whether every row has come, so that a failure now loses nothing.
  bool complete() const { return shape_ && rows_ >= wanted_rows(); }

  /// The rows and the progress so far. It grows whenever the call gets further than before.
  std::pair<std::uint64_t, double> reach() const { return {rows_, progress_}; }

 private:
  struct ValueCount {
    /// The values passed on, and how many of them this attempt has yet to repeat.
    std::uint64_t values = 0;
    std::uint64_t to_repeat = 0;
    /// With `top`, digests of the values passed on and of those repeated.
    std::uint64_t digest = 0;
    std::uint64_t repeated_digest = 0;
  };

  void check_shape(v1::Chunk& chunk);
  template <class Values>
  void drop_repeated(Values& values, ValueCount& tally) const;
  std::uint64_t wanted_rows() const;

  const v1::Selection selection_;
  /// The first chunk's total, axes and columns, without values.
  std::optional<v1::Chunk> shape_;
  std::vector<ValueCount> tallies_;
  std::set<std::string> notes_;
  std::uint64_t rows_ = 0;
  double progress_ = 0;

  /// Of the current attempt: whether it has sent a chunk, the rows that lie before its next one,
  /// and the part of the work that it was spared.
  bool answered_ = false;
  std::uint64_t position_ = 0;
  double head_start_ = 0;
};

}  // namespace baht::client

#include "baht/core/run/stream.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <set>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/compile/point.h"
#include "baht/core/run/best_rows.h"
#include "baht/core/run/pipeline.h"
#include "baht/core/run/row_buffer.h"

namespace baht {
namespace {

using Clock = std::chrono::steady_clock;

// Work below this is done sooner than a worker could be woken and waited for.
constexpr double kInlineSeconds = 1e-3;
// Long enough to hide the handover, and short enough to stop and to take turns promptly.
constexpr double kBlockSeconds = 3e-3;
constexpr double kBlockBytes = 1 << 20;
constexpr double kWindowBytes = 64 << 20;
constexpr double kSlotsPerThread = 4;
// What the ranking reads at a time stays in the first-level cache.
constexpr std::uint64_t kRankedPoints = 4 * PointBatch::kCapacity;
constexpr std::chrono::milliseconds kReportPeriod{100};

/// The number of points in a block. Whole batches, or failing that whole vectors, waste no lanes.
std::uint64_t block_points(double seconds_per_point, double bytes_per_point) {
  const auto fitting = static_cast<std::uint64_t>(kBlockBytes / std::max(bytes_per_point, 1.0));
  const auto timely = static_cast<std::uint64_t>(kBlockSeconds / std::max(seconds_per_point, 1e-9));
  const std::uint64_t points =
      std::min(fitting, timely >= 8 ? std::max(timely, PointBatch::kPadding) : timely);
  for (const std::uint64_t unit : {PointBatch::kCapacity, PointBatch::kPadding}) {
    if (points >= unit) return points / unit * unit;
  }
  return std::max<std::uint64_t>(points, 1);
}

/// The same for a job's consecutive points, however long they take.
std::uint64_t block_points(const Job& job, double bytes_per_point) {
  const std::uint64_t points = block_points(job.seconds_per_point, bytes_per_point);
  return std::max<std::uint64_t>(points - points % job.points_together, job.points_together);
}

double seconds_for(const Job& job, double points) {
  const auto together = static_cast<double>(job.points_together);
  return job.start_seconds + std::ceil(points / together) * together * job.seconds_per_point;
}

/// A range of rows, cut every so many whole points.
class BlockPlan {
 public:
  BlockPlan(RowRange rows, std::size_t rows_per_point, std::uint64_t points)
      : rows_(rows),
        origin_(rows.first - rows.first % rows_per_point),
        step_(points * rows_per_point) {}

  std::uint64_t count() const { return (rows_.end - origin_ + step_ - 1) / step_; }
  RowRange operator[](std::uint64_t index) const {
    const std::uint64_t start = origin_ + index * step_;
    return {std::max(start, rows_.first), std::min(start + step_, rows_.end)};
  }

 private:
  RowRange rows_;
  std::uint64_t origin_;
  std::uint64_t step_;
};

double row_bytes(const Job& job, const Part& part) {
  std::size_t bytes = 0;
  for (const std::size_t index : part.columns) {
    const ColumnInfo& info = job.columns[index];
    bytes +=
        info.kind == ColumnKind::kText ? 2 * sizeof(std::string) : sizeof(double) * info.width();
  }
  return static_cast<double>(bytes);
}

double slots_for(double bytes_per_slot, int threads) {
  return std::clamp(std::floor(kWindowBytes / bytes_per_slot), 2.0, kSlotsPerThread * threads);
}

void merge_notes(std::vector<std::string>& to, const std::vector<std::string>& from) {
  for (const std::string& note : from) {
    if (std::ranges::find(to, note) == to.end()) to.push_back(note);
  }
}

/// One run of a job.
///
/// With `top` it makes two passes: one that computes only the ranking's column, and one that
/// computes the winners in full. That is sound because a point's bits do not depend on its block.
class Stream {
 public:
  Stream(const Job& job, Part part, Workers& workers, const Consumer& consumer)
      : job_(job),
        part_(std::move(part)),
        workers_(workers),
        consumer_(consumer),
        next_row_(part_.top ? 0 : part_.rows.first) {
    take_notes(job.notes);
  }

  void run() {
    if (part_.rows.size() == 0) return report();
    if (part_.top) return send_rows(best_rows());
    send_range();
  }

 private:
  void send_range() {
    const double bytes = bytes_per_row() * rows_per_point();
    const std::uint64_t points = block_points(job_, bytes);
    const BlockPlan blocks(part_.rows, job_.rows_per_point, points);
    Pipeline pipeline = schedule(blocks.count(), selected_points(), bytes * as_double(points));
    std::vector<RowBuffer> buffers(pipeline.slots, RowBuffer(job_, part_.columns));
    pipeline.compute = [&](std::uint64_t block, std::size_t slot, const std::stop_token& stop) {
      buffers[slot].compute(blocks[block], stop);
    };
    pipeline.collect = [&](std::uint64_t, std::size_t slot) { send(buffers[slot].table()); };
    baht::run(pipeline);
  }

  std::vector<std::uint64_t> best_rows() {
    struct Slot {
      RowBuffer buffer;
      BestRows best;
      std::vector<std::string> notes;
    };
    const double bytes = sizeof(double) * rows_per_point();
    const std::uint64_t at_once = std::min(kRankedPoints, block_points(0, bytes));
    const BlockPlan blocks(part_.rows, job_.rows_per_point, block_points(job_, 0));
    Pipeline pipeline = schedule(blocks.count(), selected_points(), bytes * as_double(at_once));
    BestRows best(*part_.top, job_.ranking->largest_first);
    std::vector<Slot> slots(pipeline.slots, {RowBuffer(job_, {job_.ranking->column}), best});
    pipeline.compute = [&](std::uint64_t block, std::size_t slot, const std::stop_token& stop) {
      const BlockPlan pieces(blocks[block], job_.rows_per_point, at_once);
      for (std::uint64_t piece = 0; piece < pieces.count(); ++piece) {
        const Table& table = slots[slot].buffer.compute(pieces[piece], stop);
        slots[slot].best.add(pieces[piece].first, table.columns.front().numbers);
        merge_notes(slots[slot].notes, table.notes);
      }
    };
    pipeline.collect = [&](std::uint64_t block, std::size_t slot) {
      best.absorb(slots[slot].best);
      take_notes(std::exchange(slots[slot].notes, {}));
      rows_done_ += blocks[block].size();
    };
    baht::run(pipeline);
    return best.ranked();
  }

  void send_rows(const std::vector<std::uint64_t>& rows) {
    // A point by itself takes as long as a vector of them.
    constexpr double kAlone = PointBatch::kPadding;
    const std::uint64_t size = block_points(job_.seconds_per_point * kAlone, bytes_per_row());
    const BlockPlan blocks({0, rows.size()}, 1, size);
    Pipeline pipeline = schedule(blocks.count(), as_double(rows.size()) * kAlone,
                                 bytes_per_row() * (as_double(size) + rows_per_point()));
    std::vector<RowBuffer> buffers(pipeline.slots, RowBuffer(job_, part_.columns));
    std::vector<Table> tables(pipeline.slots);
    pipeline.compute = [&](std::uint64_t block, std::size_t slot, const std::stop_token& stop) {
      tables[slot] = empty_table(job_, part_.columns);
      for (std::uint64_t rank = blocks[block].first; rank < blocks[block].end; ++rank) {
        const Table& one = buffers[slot].compute({rows[rank], rows[rank] + 1}, stop);
        append_rows(tables[slot], one, 0, 1);
        merge_notes(tables[slot].notes, one.notes);
      }
    };
    pipeline.collect = [&](std::uint64_t, std::size_t slot) { send(tables[slot]); };
    baht::run(pipeline);
  }

  /// A pipeline that lacks only its `compute` and `collect`.
  Pipeline schedule(std::uint64_t blocks, double points, double bytes_per_slot) {
    Pipeline pipeline{.blocks = blocks, .tick = [this] { tick(); }};
    const double seconds = seconds_for(job_, points);
    // A stop token takes a second thread to set it, so only short blocks may run on this one.
    const bool overtakes =
        seconds < kSmallSeconds && job_.seconds_per_point < 10 * kBlockSeconds && workers_.busy();
    if (seconds < kInlineSeconds || overtakes) return pipeline;
    pipeline.slots =
        std::min(blocks, static_cast<std::uint64_t>(slots_for(bytes_per_slot, workers_.threads())));
    pipeline.workers = &workers_;
    return pipeline;
  }

  void tick() {
    if (consumer_.gone && consumer_.gone()) throw Stopped();
    if (Clock::now() - last_sent_ >= kReportPeriod) report();
  }

  void report() {
    Table nothing = empty_table(job_, part_.columns);
    send(nothing);
  }

  void send(Table& table) {
    take_notes(table.notes);
    table.notes = std::exchange(unsent_notes_, {});
    rows_done_ += table.rows;
    const std::uint64_t work = part_.rows.size() + part_.top.value_or(0);
    consumer_.write({.table = table,
                     .offset = next_row_,
                     .total_rows = part_.total_rows,
                     .progress = work == 0 ? 1 : as_double(rows_done_) / as_double(work)});
    next_row_ += table.rows;
    last_sent_ = Clock::now();
  }

  void take_notes(const std::vector<std::string>& notes) {
    for (const std::string& note : notes) {
      if (known_notes_.insert(note).second) unsent_notes_.push_back(note);
    }
  }

  double bytes_per_row() const { return row_bytes(job_, part_); }

  double rows_per_point() const { return as_double(job_.rows_per_point); }
  double selected_points() const {
    return as_double(BlockPlan(part_.rows, job_.rows_per_point, 1).count());
  }
  static double as_double(std::uint64_t count) { return static_cast<double>(count); }

  const Job& job_;
  const Part part_;
  Workers& workers_;
  const Consumer& consumer_;
  std::uint64_t next_row_;
  std::uint64_t rows_done_ = 0;
  Clock::time_point last_sent_ = Clock::now();
  std::set<std::string> known_notes_;
  std::vector<std::string> unsent_notes_;
};

}  // namespace

Cost estimate(const Job& job, const Selection& selection, const Limits& limits, int threads) {
  const Part part = select(job, selection, limits);
  const auto points = static_cast<double>(BlockPlan(part.rows, job.rows_per_point, 1).count());
  const auto top = static_cast<double>(part.top.value_or(0));
  const double point_bytes = row_bytes(job, part) * static_cast<double>(job.rows_per_point);
  const double block_bytes = std::max(point_bytes, kBlockBytes);
  const double slots = slots_for(block_bytes, threads);
  // Two more blocks are on their way out, as a message and as its bytes.
  const double window = std::min((slots + 2) * block_bytes, 3 * points * point_bytes);
  return {seconds_for(job, points + top * static_cast<double>(job.points_together)),
          job.held_bytes + std::min<double>(threads, points) * job.working_bytes + window +
              32 * (slots + 1) * top};
}

void stream(const Job& job, const Selection& selection, const Limits& limits, Workers& workers,
            const Consumer& consumer) {
  // For blocks that run on this thread, which have no stop token.
  const StopScope scope([&consumer] { return consumer.gone && consumer.gone(); });
  Stream(job, select(job, selection, limits), workers, consumer).run();
}

Table evaluate(const Job& job, const Selection& selection) {
  static Workers workers;
  Table result = empty_table(job, select(job, selection, {}).columns);
  stream(job, selection, {}, workers, {.write = [&result](const Chunk& chunk) {
           append_rows(result, chunk.table, 0, chunk.table.rows);
           merge_notes(result.notes, chunk.table.notes);
         }});
  return result;
}

}  // namespace baht

#include "baht/client/resumption.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "baht/client/error.h"

namespace baht::client {
namespace {

[[noreturn]] void refuse_to_join(const std::string& what) {
  throw Error(StatusCode::kDataLoss, "the parts of the result differ in their " + what +
                                         ", so they cannot be joined; replicas should have the "
                                         "same version and CPU type");
}

v1::Chunk shape_of(const v1::Chunk& chunk) {
  v1::Chunk shape;
  shape.set_total_rows(chunk.total_rows());
  *shape.mutable_dimensions() = chunk.dimensions();
  for (const v1::Column& column : chunk.columns()) {
    v1::Column& empty = *shape.add_columns();
    empty.set_name(column.name());
    empty.set_unit(column.unit());
    empty.set_kind(column.kind());
    empty.set_matrix_dimension(column.matrix_dimension());
  }
  return shape;
}

std::uint64_t values_a_row(const v1::Column& column) {
  const std::uint64_t side = column.matrix_dimension();
  return column.kind() == v1::COLUMN_KIND_MATRIX ? 2 * side * side : 1;
}

template <class Iterator>
std::uint64_t digest(std::uint64_t state, Iterator first, Iterator last) {
  constexpr std::uint64_t kMultiplier = 0x9E3779B97F4A7C15;
  for (; first != last; ++first) {
    state = (state ^ std::hash<std::iter_value_t<Iterator>>()(*first)) * kMultiplier + 1;
  }
  return state;
}

}  // namespace

std::uint64_t Resumption::wanted_rows() const {
  const std::uint64_t total = shape_->total_rows();
  if (selection_.has_top()) return total;
  const std::uint64_t rest = total - std::min(total, selection_.offset());
  return selection_.has_limit() ? std::min(rest, selection_.limit()) : rest;
}

void Resumption::check_shape(v1::Chunk& chunk) {
  if (!shape_) {
    shape_ = shape_of(chunk);
    tallies_.resize(static_cast<std::size_t>(chunk.columns_size()));
  } else if (!answered_) {
    if (chunk.total_rows() != shape_->total_rows()) refuse_to_join("number of rows");
    if (shape_of(chunk).SerializeAsString() != shape_->SerializeAsString()) {
      refuse_to_join("columns or axes");
    }
    chunk.clear_dimensions();
  }
  answered_ = true;
  if (chunk.columns_size() != shape_->columns_size()) refuse_to_join("columns");
}

template <class Values>
void Resumption::drop_repeated(Values& values, ValueCount& tally) const {
  if (tally.to_repeat > 0) {
    const auto count = static_cast<int>(std::min<std::uint64_t>(tally.to_repeat, values.size()));
    tally.to_repeat -= static_cast<std::uint64_t>(count);
    if (selection_.has_top()) {
      // A last digit that differs could change the ranking, and so lose or double a row.
      tally.repeated_digest = digest(tally.repeated_digest, values.begin(), values.begin() + count);
      if (tally.to_repeat == 0 && tally.repeated_digest != tally.digest) {
        refuse_to_join("best rows");
      }
    }
    values.erase(values.begin(), values.begin() + count);
  }
  tally.values += static_cast<std::uint64_t>(values.size());
  if (selection_.has_top()) tally.digest = digest(tally.digest, values.begin(), values.end());
}

void Resumption::join(v1::Chunk& chunk) {
  check_shape(chunk);
  const std::uint64_t origin = selection_.has_top() ? 0 : selection_.offset();
  if (chunk.offset() != origin + position_) refuse_to_join("offsets");
  position_ += chunk.rows();
  chunk.set_offset(origin + rows_);
  chunk.set_rows(position_ - std::min(position_, rows_));
  rows_ += chunk.rows();

  auto tally = tallies_.begin();
  for (v1::Column& column : *chunk.mutable_columns()) {
    if (column.kind() == v1::COLUMN_KIND_TEXT) {
      drop_repeated(*column.mutable_texts(), *tally++);
    } else if (column.kind() == v1::COLUMN_KIND_FLAG) {
      drop_repeated(*column.mutable_flags(), *tally++);
    } else {
      drop_repeated(*column.mutable_numbers(), *tally++);
    }
  }

  for (auto note = chunk.mutable_notes()->begin(); note != chunk.mutable_notes()->end();) {
    note = notes_.insert(*note).second ? note + 1 : chunk.mutable_notes()->erase(note);
  }
  progress_ = std::max(progress_, chunk.progress() + head_start_ * (1 - chunk.progress()));
  chunk.set_progress(progress_);
}

v1::Selection Resumption::resume() {
  v1::Selection rest = selection_;
  if (!shape_) return rest;
  answered_ = false;
  position_ = selection_.has_top() ? 0 : rows_;
  head_start_ = static_cast<double>(position_) / static_cast<double>(wanted_rows());
  auto column = shape_->columns().begin();
  for (ValueCount& tally : tallies_) {
    tally.to_repeat = tally.values - position_ * values_a_row(*column++);
    tally.repeated_digest = 0;
  }
  rest.set_offset(rest.offset() + position_);
  if (rest.has_limit()) rest.set_limit(rest.limit() - position_);
  return rest;
}

}  // namespace baht::client

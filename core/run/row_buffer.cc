#include "baht/core/run/row_buffer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "baht/core/base/error.h"

namespace baht {
namespace {

// A sum of magnitudes is NaN only if one of them is, and unlike a search it vectorises.
bool has_nan(const std::vector<double>& values) {
  std::array<double, 8> sums{};
  std::size_t i = 0;
  for (; i + sums.size() <= values.size(); i += sums.size()) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += std::abs(values[i + lane]);
  }
  double sum = std::accumulate(sums.begin(), sums.end(), 0.0);
  for (; i < values.size(); ++i) sum += std::abs(values[i]);
  return std::isnan(sum);
}

void refuse_nan(const Column& column, std::uint64_t first_row) {
  if (!has_nan(column.numbers)) return;
  const auto found = std::ranges::find_if(column.numbers, [](double x) { return std::isnan(x); });
  const auto index = static_cast<std::size_t>(found - column.numbers.begin());
  refuse("{} in row {} is beyond the range of a double; use less extreme values", column.info.name,
         first_row + index / column.info.width());
}

template <class T>
void keep(std::vector<T>& values, std::size_t first, std::size_t count) {
  values.resize(first + count);
  values.erase(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(first));
}

}  // namespace

Table empty_table(const Job& job, const std::vector<std::size_t>& columns) {
  Table table;
  for (const std::size_t index : columns) table.columns.push_back({.info = job.columns[index]});
  return table;
}

RowBuffer::RowBuffer(const Job& job, std::vector<std::size_t> columns)
    : job_(&job), columns_(std::move(columns)), table_(empty_table(job, columns_)) {
  block_.numbers.resize(job.columns.size());
  block_.texts.resize(job.columns.size());
}

Table& RowBuffer::compute(RowRange rows, const std::stop_token& stop) {
  if (stop.stop_requested()) throw Stopped();
  const std::size_t per_point = job_->rows_per_point;
  block_.first_point = rows.first / per_point;
  block_.points = (rows.end - 1) / per_point + 1 - block_.first_point;
  block_.notes.clear();
  block_.stop = stop;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    Column& column = table_.columns[c];
    if (column.info.kind == ColumnKind::kText) {
      column.texts.assign(block_.points * per_point, {});
      block_.texts[columns_[c]] = column.texts.data();
    } else {
      column.numbers.resize(block_.points * per_point * column.info.width());
      block_.numbers[columns_[c]] = column.numbers.data();
    }
  }

  job_->fill(block_);

  const std::size_t skipped = rows.first % per_point;
  table_.rows = rows.size();
  table_.notes.swap(block_.notes);
  for (Column& column : table_.columns) {
    if (column.info.kind == ColumnKind::kText) {
      keep(column.texts, skipped, table_.rows);
    } else {
      keep(column.numbers, skipped * column.info.width(), table_.rows * column.info.width());
      refuse_nan(column, rows.first);
    }
  }
  return table_;
}

}  // namespace baht

#include "baht/core/run/selection.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "baht/core/base/error.h"

namespace baht {
namespace {

std::size_t column_named(const Job& job, const std::string& name) {
  std::string known;
  for (std::size_t index = 0; index < job.columns.size(); ++index) {
    if (job.columns[index].name == name) return index;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", job.columns[index].name);
  }
  refuse("columns has {}, but each must be one of {}", quote(name), known);
}

std::vector<std::size_t> columns_named(const Job& job, const std::vector<std::string>& names) {
  std::vector<std::size_t> columns(names.empty() ? job.columns.size() : 0);
  std::iota(columns.begin(), columns.end(), 0);
  for (const std::string& name : names) {
    const std::size_t index = column_named(job, name);
    if (std::ranges::count(columns, index) > 0) {
      refuse("columns has {} twice, but each can be sent only once", quote(name));
    }
    columns.push_back(index);
  }
  return columns;
}

void check_top(const Job& job, std::uint64_t top, const Limits& limits) {
  if (!job.ranking)
    refuse("top is {}, but this analysis does not rank its rows; leave it out", top);
  if (top == 0) refuse("top is 0, but it must be at least 1");
  if (top > limits.top) refuse("top is {}, past the limit of {} rows", top, limits.top);
}

}  // namespace

Part select(const Job& job, const Selection& selection, const Limits& limits) {
  constexpr std::uint64_t kMostRows = std::numeric_limits<std::int64_t>::max();
  if (job.rows_per_point > 0 && job.points > kMostRows / job.rows_per_point) {
    refuse("the result has {} points of {} rows each, past the limit of {} rows", job.points,
           job.rows_per_point, kMostRows);
  }
  const std::uint64_t total = job.points * job.rows_per_point;
  // An offset at the very end is how a stream resumes that broke after its last row.
  if (selection.offset > total) {
    refuse("offset is {}, but it must not exceed the result's {} rows", selection.offset, total);
  }
  if (selection.limit == 0U) refuse("limit is 0, but it must be at least 1; leave it out for all");
  const std::uint64_t count = std::min(selection.limit.value_or(total), total - selection.offset);
  Part part{.columns = columns_named(job, selection.columns),
            .rows = {selection.offset, selection.offset + count},
            .total_rows = total};
  if (selection.top) {
    check_top(job, *selection.top, limits);
    part.total_rows = std::min(*selection.top, count);
    part.top = part.total_rows;
  }
  return part;
}

}  // namespace baht

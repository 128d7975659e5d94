#include "baht/core/run/sweep.h"

#include <algorithm>
#include <utility>

#include "baht/core/base/error.h"

namespace baht {
namespace {

ColumnInfo column_of(Parameter parameter) {
  const ParameterInfo& entry = info(parameter);
  return {std::string(entry.name), std::string(entry.unit),
          entry.domain == Domain::kCount ? ColumnKind::kInteger : ColumnKind::kNumber};
}

std::optional<Parameter> derived_time(const CompiledExperiment& compiled) {
  if (!compiled.grid().given(Parameter::kDuration)) return Parameter::kDuration;
  if (compiled.program().uses_tau) return Parameter::kTau;
  return std::nullopt;
}

void spread(const double* values, std::size_t count, std::size_t copies, double* out) {
  if (copies == 1) {
    std::copy_n(values, count, out);
    return;
  }
  for (std::size_t i = 0; i < count; ++i) std::fill_n(out + i * copies, copies, values[i]);
}

}  // namespace

void Rows::note(const std::string& text) const {
  if (std::find(block_.notes.begin(), block_.notes.end(), text) == block_.notes.end()) {
    block_.notes.push_back(text);
  }
}

BatchFunction each_point(std::size_t rows_per_point, PointFunction compute) {
  return [rows_per_point, compute = std::move(compute)](const PointBatch& batch, const Rows& rows) {
    for (std::size_t i = 0; i < batch.count; ++i) {
      if (rows.stop().stop_requested()) throw Stopped();
      compute(batch.at(i), rows.from(i * rows_per_point));
    }
  };
}

Job sweep(std::shared_ptr<const CompiledExperiment> compiled, Analysis analysis) {
  const Workload& work = analysis.workload;
  Job job{
      .points = compiled->grid().points(),
      .rows_per_point = analysis.inner ? analysis.inner->size : 1,
      .seconds_per_point = work.seconds_per_point,
      .held_bytes = work.held_bytes + 400 * static_cast<double>(compiled->program().operations()),
      .working_bytes = work.working_bytes +
                       5000 * static_cast<double>(compiled->program().passages.size()) +
                       200 * static_cast<double>(compiled->program().elements.size()),
      .ranking = analysis.ranking,
      .notes = compiled->notes()};
  job.start_seconds = work.start_seconds;
  job.points_together = work.points_together;
  std::vector<std::pair<std::size_t, Parameter>> parameters;
  const auto add_parameter = [&](Parameter parameter) {
    parameters.emplace_back(job.columns.size(), parameter);
    job.columns.push_back(column_of(parameter));
  };
  for (const Axis& axis : compiled->grid().axes()) {
    add_parameter(axis.parameter);
    const auto* range = std::get_if<Range>(&axis.points);
    job.dimensions.push_back(
        {job.columns.back().name, size(axis), range != nullptr && range->logarithmic});
  }
  if (analysis.inner) job.dimensions.push_back(*analysis.inner);
  const std::size_t first_own = job.columns.size();
  if (job.ranking) job.ranking->column += first_own;
  job.columns.insert(job.columns.end(), analysis.columns.begin(), analysis.columns.end());
  if (const auto time = derived_time(*compiled); time && analysis.timed) add_parameter(*time);

  std::vector<std::size_t> widths;
  widths.reserve(job.columns.size());
  for (const ColumnInfo& column : job.columns) widths.push_back(column.width());
  job.fill = [compiled = std::move(compiled), compute = std::move(analysis.compute), parameters,
              widths, first_own, rows_per_point = job.rows_per_point](Block& block) {
    PointBatch batch;
    for (std::size_t done = 0; done < block.points; done += batch.count) {
      if (block.stop.stop_requested()) throw Stopped();
      compiled->load(block.first_point + done, std::min(block.points - done, PointBatch::kCapacity),
                     batch);
      const std::size_t row = done * rows_per_point;
      for (const auto& [column, parameter] : parameters) {
        if (double* out = block.numbers[column]) {
          spread(batch[parameter], batch.count, rows_per_point, out + row);
        }
      }
      compute(batch, Rows(block, widths, first_own, row));
    }
  };
  return job;
}

void refuse_if_given(const Grid& grid, Parameter parameter, std::string_view name) {
  if (grid.given(parameter)) {
    refuse("{} is given, but it has no effect on {}; leave it out", info(parameter).name, name);
  }
}

}  // namespace baht

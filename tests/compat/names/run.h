// The names of 1.0.0's jobs and results. See main.cc.
#pragma once

namespace run_names {

using namespace baht;

#ifdef CORE_RUN_TABLE_H
USE void use_table() {
  use<ColumnKind>(ColumnKind::kNumber, ColumnKind::kInteger, ColumnKind::kFlag, ColumnKind::kText,
                  ColumnKind::kMatrix);
  const ColumnInfo heading{.name = "a", .unit = "s", .kind = {}, .matrix_dimension = 2};
  use<std::size_t>(heading.width());
  const Column column{.info = heading, .numbers = {1.5}, .texts = {"text"}};
  Table table{.rows = 1, .columns = {column}, .notes = {"note"}};
  use<const Column&>(table["a"]);
  use<Dimension>(Dimension{.name = "a", .size = 1, .logarithmic = true});
  append_rows(table, table, 0, 1);
}
#endif

#ifdef CORE_RUN_JOB_H
USE void use_job(double* numbers, std::string* texts) {
  const Block block{.first_point = 0,
                    .points = 1,
                    .numbers = {numbers},
                    .texts = {texts},
                    .notes = {"note"},
                    .stop = std::stop_token{}};
  block.set(0, 0, 1.5);
  block.set_text(0, 0, "text");
  use<Job>(Job{.columns = {ColumnInfo{}},
               .dimensions = {Dimension{}},
               .points = 1,
               .rows_per_point = 1,
               .seconds_per_point = 1.5,
               .held_bytes = 1.5,
               .working_bytes = 1.5,
               .ranking = Ranking{.column = 0, .largest_first = true},
               .notes = {"note"},
               .fill = [](Block&) {}});
}
#endif

#ifdef CORE_RUN_ROW_BUFFER_H
USE void use_row_buffer(const Job& job) {
  const RowRange rows{.first = 0, .end = 1};
  use<std::uint64_t>(rows.size());
  use<Table>(empty_table(job, {0}));
  RowBuffer buffer(job, {0});
  use<Table&>(buffer.compute(rows, std::stop_token{}), buffer.table());
}
#endif

#ifdef CORE_RUN_SELECTION_H
USE void use_selection(const Job& job) {
  const Selection selection{
      .columns = {"a"}, .offset = 0, .limit = std::nullopt, .top = std::nullopt};
  use<Part>(select(job, selection, Limits{}),
            Part{.columns = {0}, .rows = RowRange{}, .top = std::nullopt, .total_rows = 1});
}
#endif

#ifdef CORE_RUN_WORKERS_H
USE void use_workers() {
  Workers workers;
  use<const Workers&>(Workers(1), Workers(1, Workers::Priority::kNormal),
                      Workers(1, Workers::Priority::kBackground));
  use<int>(workers.threads());
  use<bool>(workers.busy());
  workers.enqueue([] {});
}
#endif

#ifdef CORE_RUN_STREAM_H
USE void use_stream(const Job& job, const Table& table, Workers& workers) {
  use<Chunk>(Chunk{.table = table, .offset = 0, .total_rows = 1, .progress = 0.5});
  use<Cost>(Cost{.seconds = kSmallSeconds, .bytes = 1.5}, estimate(job, Selection{}, Limits{}, 1));
  stream(job, Selection{}, Limits{}, workers,
         Consumer{.write = [](const Chunk&) {}, .gone = [] { return false; }});
  use<Table>(evaluate(job), evaluate(job, Selection{}));
}
#endif

}  // namespace run_names

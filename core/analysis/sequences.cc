#include "baht/core/analysis/sequences.h"

#include "baht/core/formats/notation/catalogue.h"

namespace baht {

Job sequences() {
  Job job;
  for (const char* name : {"name", "pulses", "description", "notation"}) {
    job.columns.push_back({.name = name, .kind = ColumnKind::kText});
  }
  job.rows_per_point = catalogue().size();
  job.dimensions = {{.name = "name", .size = job.rows_per_point}};
  job.seconds_per_point = 1e-5;
  job.fill = [](Block& block) {
    for (std::size_t row = 0; row < block.points * catalogue().size(); ++row) {
      const CatalogueEntry& entry = catalogue()[row];
      std::size_t column = 0;
      for (const auto text : {entry.name, entry.pulses, entry.description, entry.notation}) {
        block.set_text(column++, row, std::string(text));
      }
    }
  };
  return job;
}

}  // namespace baht

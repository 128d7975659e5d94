#include "baht/cli/output/whole_table.h"

#include <utf8.h>

#include <algorithm>

#include "baht/cli/output/console.h"
#include "baht/v1/table.pb.h"

namespace baht::cli {

std::vector<std::string> require_columns(v1::Selection& selection,
                                         const std::vector<std::string>& names) {
  std::vector<std::string> added;
  const auto& chosen = selection.columns();
  for (const std::string& name : names) {
    if (chosen.empty() || std::find(chosen.begin(), chosen.end(), name) != chosen.end()) continue;
    selection.add_columns(name);
    added.emplace_back(name);
  }
  return added;
}

std::string short_label(const std::string& text) {
  constexpr std::size_t kMostLabelBytes = 32;
  std::string label = utf8::replace_invalid(text);
  if (label.size() <= kMostLabelBytes) return label;
  label.resize(kMostLabelBytes - 1);
  label.resize(utf8::find_invalid(label.begin(), label.end()) - label.begin());
  return label + "…";
}

std::vector<std::string>& texts_in(client::Table& table, std::string_view name) {
  return std::ranges::find(table.columns, name, &client::Column::name)->texts;
}

void put_long_texts_last(client::Table& table) {
  std::ranges::stable_partition(table.columns, [](const client::Column& column) {
    return column.name != "sequence" && column.name != "refusal";
  });
}

void write_whole_table(client::Table table, const std::vector<std::string>& unwanted,
                       OutputFormat format) {
  std::erase_if(table.columns, [&](const client::Column& column) {
    return std::ranges::count(unwanted, column.name) > 0;
  });
  table.total_rows = table.rows;
  const std::unique_ptr<ResultWriter> writer = make_writer(format);
  std::string text;
  writer->write(table, text);
  table.drop_rows();
  writer->finish(table, text);
  write_result(text);
}

}  // namespace baht::cli

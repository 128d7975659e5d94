// Runs every case in cases/*.jsonl through the command line. cases/README.md gives the format.
#include <gmock/gmock.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using Record = std::vector<std::string>;

/// The records of RFC 4180 text in which each ends with a line feed.
std::vector<Record> read_csv(const std::string& text) {
  std::vector<Record> records;
  Record record(1);
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') {
      quoted = !quoted;
      if (quoted && i > 0 && text[i - 1] == '"') record.back() += '"';
    } else if (!quoted && text[i] == ',') {
      record.emplace_back();
    } else if (!quoted && text[i] == '\n') {
      records.push_back(std::exchange(record, Record(1)));
    } else {
      record.back() += text[i];
    }
  }
  return records;
}

void expect_cell(const std::string& cell, const json& wanted) {
  if (wanted.is_string()) {
    EXPECT_THAT("+" + cell + "+", HasSubstr("+" + wanted.get<std::string>() + "+"));
    return;
  }
  char* end = nullptr;
  const double value = std::strtod(cell.c_str(), &end);
  ASSERT_TRUE(!cell.empty() && *end == '\0') << "'" << cell << "' is not a number";
  EXPECT_NEAR(value, wanted.at(0).get<double>(), wanted.at(1).get<double>());
}

void expect_rows(const Outcome& outcome, const json& rows) {
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::vector<Record> records = read_csv(outcome.out);
  ASSERT_EQ(records.size(), 1 + rows.size());
  const Record& header = records.front();
  for (std::size_t row = 1; row < records.size(); ++row) {
    ASSERT_EQ(records[row].size(), header.size());
    for (const auto& [name, wanted] : rows[row - 1].items()) {
      SCOPED_TRACE("row " + std::to_string(row) + ", column " + name);
      const auto column = std::ranges::find(header, name);
      ASSERT_TRUE(column != header.end());
      expect_cell(records[row][column - header.begin()], wanted);
    }
  }
}

void expect_refusal(const Outcome& outcome, const Record& words) {
  EXPECT_EQ(outcome.status, 2) << outcome.err;
  EXPECT_EQ(outcome.out, "");
  std::string message = outcome.err;
  for (char& c : message) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  EXPECT_TRUE(std::ranges::any_of(
      words, [&](const std::string& word) { return message.find(word) != message.npos; }))
      << outcome.err << "has none of " << testing::PrintToString(words);
}

void run_case(const json& item) {
  for (const auto& [key, value] : item.items()) {
    ASSERT_THAT(key, testing::AnyOf("args", "files", "rows", "refused"));
  }
  Launch launch{.words = item.at("args").get<Record>()};
  launch.words.insert(launch.words.end(), {"--format", "csv"});
  if (item.contains("files")) item.at("files").get_to(launch.files);
  const Outcome outcome = run_baht(launch);
  if (item.contains("refused")) {
    expect_refusal(outcome, item.at("refused").get<Record>());
  } else {
    expect_rows(outcome, item.at("rows"));
  }
}

Record case_files() {
  Record names;
  for (const auto& entry : std::filesystem::directory_iterator(BAHT_CASES_FOLDER)) {
    if (entry.path().extension() == ".jsonl") names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

using Cases = testing::TestWithParam<std::string>;

TEST_P(Cases, GiveTheExpectedRowsOrRefusals) {
  const std::string path = BAHT_CASES_FOLDER "/" + GetParam() + ".jsonl";
  std::ifstream file(path);
  int number = 0;
  for (std::string line; std::getline(file, line);) {
    const json item = json::parse(line);
    const testing::ScopedTrace trace(path.c_str(), ++number, item.at("args").dump());
    run_case(item);
  }
  EXPECT_GT(number, 0);
}

INSTANTIATE_TEST_SUITE_P(Files, Cases, testing::ValuesIn(case_files()),
                         [](const auto& file) { return file.param; });

TEST(Json, HoldsTheFirstMagnusTermOfFreeEvolutionAsAMatrix) {
  const Outcome outcome = run_baht(
      {{"magnus", "ramsey", "--detuning=1MHz", "--duration=1us", "--order=1", "--format=json"}});
  const json result = json::parse(outcome.out);
  EXPECT_EQ(result.at("units").at("norm_hz").get<std::string>(), "Hz");
  const json& real = result.at("rows").at(0).at("matrix_hz").at("real");
  EXPECT_NEAR(real.at(0).at(0).get<double>(), 0.5e6, 1e-6);
  EXPECT_NEAR(real.at(1).at(1).get<double>(), -0.5e6, 1e-6);
}

}  // namespace
}  // namespace baht::test

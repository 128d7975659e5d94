// The output formats, fed with tables made by hand.
#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <random>

#include "baht/cli/output/writer.h"

namespace baht::cli {
namespace {

using client::Column;
using client::ColumnKind;
using client::Table;
using testing::HasSubstr;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Column numbers(std::string name, std::string unit, std::vector<double> values) {
  return {.name = std::move(name), .unit = std::move(unit), .numbers = std::move(values)};
}

Column texts(std::vector<std::string> values) {
  return {.name = "text", .kind = ColumnKind::kText, .texts = std::move(values)};
}

std::string written(OutputFormat format, std::size_t rows, std::vector<Column> columns,
                    const TableStyle& style = {}) {
  Table table{.rows = rows, .total_rows = rows, .columns = std::move(columns)};
  const auto writer = make_writer(format, style);
  std::string out;
  writer->write(table, out);
  table.drop_rows();
  writer->finish(table, out);
  return out;
}

TEST(Csv, NumbersReadBackExactly) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 20'000; ++i) {
    const auto value = std::bit_cast<double>(random());
    if (std::isnan(value)) continue;
    std::string text;
    append_exact(text, value);
    ASSERT_EQ(std::strtod(text.c_str(), nullptr), value) << text;
  }
}

TEST(Csv, SpellsOutWholeNumbersFlagsAndInfinity) {
  const Column flags{.name = "ok", .kind = ColumnKind::kFlag, .flags = {true, false}};
  EXPECT_EQ(written(OutputFormat::kCsv, 2, {numbers("f_hz", "Hz", {1e6, kInfinity}), flags}),
            "f_hz,ok\n1000000,true\ninf,false\n");
}

TEST(Csv, QuotesTextAndDisarmsFormulas) {
  EXPECT_EQ(written(OutputFormat::kCsv, 4, {texts({"a,\"b\"", "=SUM(A1)", "-z", ""})}),
            "text\n\"a,\"\"b\"\"\"\n'=SUM(A1)\n-z\n\"\"\n");
}

TEST(Json, EscapesTextAndNamesInfinity) {
  EXPECT_THAT(
      written(OutputFormat::kJson, 1, {texts({"\"\\\n"}), numbers("r_s", "s", {kInfinity})}),
      HasSubstr(R"({"text": "\"\\\u000a", "r_s": "Infinity"})"));
}

TEST(Json, SplitsAMatrixIntoRealAndImaginaryParts) {
  const Column matrix{.name = "m",
                      .kind = ColumnKind::kMatrix,
                      .matrix_dimension = 2,
                      .numbers = {1, 2, 3, 4, 5, 6, 7, 8}};
  EXPECT_THAT(written(OutputFormat::kJson, 1, {matrix}),
              HasSubstr(R"({"real": [[1, 3], [5, 7]], "imag": [[2, 4], [6, 8]]})"));
}

TEST(ReadableTable, GivesPrefixesAndLinesUpDecimalPoints) {
  EXPECT_EQ(
      written(OutputFormat::kTable, 2,
              {numbers("duration_s", "s", {5e-7, 1.5e-6}), numbers("ax", "", {-1e-17, -0.5})}),
      "duration         ax\n"
      "500   ns   0.000000\n"
      "  1.5 µs  -0.500000\n");
}

TEST(ReadableTable, ShowsOnlyTheDigitsThatTheErrorLeaves) {
  const std::string table =
      written(OutputFormat::kTable, 2,
              {numbers("x_hz", "Hz", {123.456, 0.5}), numbers("error_hz", "Hz", {1, 1})},
              {.error_column = "error_hz", .hide_error_column = true});
  EXPECT_EQ(table, "     x\n123 Hz\n ~0\n");
}

TEST(ReadableTable, MarksARadiusThatIsOnlyABoundOrAnEstimate) {
  Column kinds = texts({"exact", "at-least", "estimate"});
  kinds.name = "radius_kind";
  EXPECT_EQ(
      written(OutputFormat::kTable, 3, {numbers("radius_s", "s", {1.5e-6, 2.5e-6, 3.5e-6}), kinds},
              {.hidden = {"radius_kind"}}),
      " radius\n"
      " 1.5 µs\n"
      "≥2.5 µs\n"
      "≈3.5 µs\n");
}

}  // namespace
}  // namespace baht::cli

#include "baht/server/requests/encode.h"

#include <gmock/gmock.h>

#include <numeric>

#include "baht/core/base/error.h"

namespace baht::server {
namespace {

Column counting(const ColumnInfo& info, std::size_t rows) {
  Column column{info, std::vector<double>(rows * info.width())};
  std::iota(column.numbers.begin(), column.numbers.end(), 0);
  return column;
}

/// Encodes a table, and checks that the messages are small and join up to it. Returns their number.
std::size_t round_trip(const Table& table) {
  std::vector<Column> joined(table.columns.size());
  std::size_t rows = 0;
  std::size_t messages = 0;
  v1::Chunk message;
  ChunkEncoder encoder({{"axis", 3}}, message, [&] {
    EXPECT_LT(message.ByteSizeLong(), 1'100'000);
    EXPECT_EQ(message.offset(), 10 + rows);
    EXPECT_EQ(message.dimensions_size(), messages == 0 ? 1 : 0);
    EXPECT_EQ(message.notes_size(), messages == 0 ? table.notes.size() : 0);
    ++messages;
    rows += message.rows();
    EXPECT_EQ(message.progress() == 1, rows == table.rows);
    for (int c = 0; c < message.columns_size(); ++c) {
      const v1::Column& from = message.columns(c);
      Column& to = joined.at(c);
      to.numbers.insert(to.numbers.end(), from.numbers().begin(), from.numbers().end());
      to.numbers.insert(to.numbers.end(), from.flags().begin(), from.flags().end());
      to.texts.insert(to.texts.end(), from.texts().begin(), from.texts().end());
      EXPECT_EQ((to.numbers.size() + to.texts.size()) / table.columns[c].info.width(), rows);
    }
  });
  encoder.write({.table = table, .offset = 10, .total_rows = 10 + table.rows, .progress = 1});
  EXPECT_EQ(rows, table.rows);
  for (std::size_t c = 0; c < joined.size(); ++c) {
    EXPECT_TRUE(joined[c].numbers == table.columns[c].numbers) << c;
    EXPECT_TRUE(joined[c].texts == table.columns[c].texts) << c;
  }
  return messages;
}

TEST(Encoder, ATableWithoutRowsIsOneMessage) {
  EXPECT_EQ(round_trip({0, {counting({"x"}, 0)}, {"a note"}}), 1);
}

TEST(Encoder, ALongTableIsSplitBetweenRows) {
  constexpr std::size_t kRows = 150'000;
  Column flags{{"flag", "", ColumnKind::kFlag}, std::vector<double>(kRows)};
  flags.numbers[77'777] = 1;
  EXPECT_EQ(round_trip({kRows, {counting({"x"}, kRows), flags}, {"a note"}}), 3);
}

TEST(Encoder, LargeMatricesGoInPieces) {
  const Table table{2,
                    {counting({"a", "", ColumnKind::kMatrix, 300}, 2), counting({"x"}, 2),
                     counting({"b", "", ColumnKind::kMatrix, 256}, 2)}};
  EXPECT_GE(round_trip(table), 6);
}

TEST(Encoder, TextsAreSplitByTheirSize) {
  Column texts{{"text", "", ColumnKind::kText}};
  for (const char letter : {'a', 'b', 'c', 'd', 'e'}) texts.texts.emplace_back(400'000, letter);
  EXPECT_EQ(round_trip({5, {texts, counting({"x"}, 5)}}), 3);
}

TEST(Encoder, ATextThatNoMessageCanHoldIsRefused) {
  const Table table{1, {{{"pulses", "", ColumnKind::kText}, {}, {std::string(5 << 20, 'x')}}}};
  EXPECT_THAT([&] { round_trip(table); },
              testing::ThrowsMessage<InvalidInput>(testing::HasSubstr("pulses takes row 10 past")));
}

}  // namespace
}  // namespace baht::server

// The C++ library, against a real private server.
#include "baht/client/client.h"

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <future>

namespace baht::client {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Property;
using testing::Throws;

/// A square grid of detunings and durations.
v1::CouplingRequest grid(const std::string& sequence, std::uint64_t side) {
  v1::CouplingRequest request;
  request.mutable_experiment()->mutable_sequence()->set_text(sequence);
  for (const auto& [name, stop] : {std::pair("detuning_hz", 1e6), std::pair("duration_s", 1e-6)}) {
    v1::Axis& axis = *request.add_sweep();
    axis.set_parameter(name);
    axis.mutable_range()->set_stop(stop);
    axis.mutable_range()->set_count(side);
  }
  return request;
}

auto fails_with(StatusCode code) { return Throws<Error>(Property(&Error::code, code)); }

class ClientTest : public testing::Test {
 protected:
  static void SetUpTestSuite() { unsetenv("BAHT_SERVER"); }
};

TEST_F(ClientTest, GetsAMillionRowsUnderTheDefaultMessageLimit) {
  const Table table = Client().coupling(grid("ramsey", 1000));
  ASSERT_EQ(table.rows, 1'000'000U);
  ASSERT_EQ(table.dimensions.size(), 2U);
  EXPECT_EQ(table["duration_s"].unit, "s");
  EXPECT_EQ(table["duration_s"].numbers[999], 1e-6);
  EXPECT_EQ(table["detuning_hz"].numbers.back(), 1e6);
  EXPECT_NEAR(table["alpha"].numbers.back(), 1, 1e-15);
}

TEST_F(ClientTest, ThrowsTheServersRefusalAndCarriesOn) {
  const Client client;
  const auto misspelt = [&] { client.coupling(grid("wahuah", 2)); };
  EXPECT_THAT(misspelt, fails_with(StatusCode::kInvalidArgument));
  EXPECT_THAT(misspelt, testing::ThrowsMessage<Error>(HasSubstr("wahuha")));
  EXPECT_EQ(client.coupling(grid("wahuha", 2)).rows, 4U);
}

TEST_F(ClientTest, CancelsWhenTheCallbackDeclinesOrThrows) {
  const Client client;
  const v1::CouplingRequest endless = grid("droid60", 1'000'000);
  int chunks = 0;
  client.coupling(endless, [&](const v1::Chunk&) { return ++chunks < 2; });
  EXPECT_EQ(chunks, 2);
  EXPECT_THROW(client.coupling(endless, [](const v1::Chunk&) -> bool { throw std::bad_cast(); }),
               std::bad_cast);
  EXPECT_EQ(client.coupling(grid("wahuha", 2)).rows, 4U);
}

TEST_F(ClientTest, TakesItsTimeoutFromTheVariable) {
  v1::CouplingRequest endless = grid("droid60", 1'000'000);
  endless.mutable_selection()->set_top(1);
  setenv("BAHT_TIMEOUT", "50 ms", 1);
  EXPECT_THAT([&] { Client().coupling(endless); }, fails_with(StatusCode::kDeadlineExceeded));
  for (const char* wrong : {"soon", "0", "-1s", "nan", "5Hz", "1e400"}) {
    setenv("BAHT_TIMEOUT", wrong, 1);
    EXPECT_THAT([] { Client().info(); }, testing::ThrowsMessage<Error>(HasSubstr("BAHT_TIMEOUT")));
  }
  unsetenv("BAHT_TIMEOUT");
}

TEST_F(ClientTest, GivesUpAtItsTimeout) {
  v1::CouplingRequest endless = grid("droid60", 1'000'000);
  endless.mutable_selection()->set_top(1);
  const Client client({.timeout = std::chrono::milliseconds(50)});
  EXPECT_THAT([&] { client.coupling(endless); }, fails_with(StatusCode::kDeadlineExceeded));
}

TEST_F(ClientTest, ServesSeveralThreadsAtOnce) {
  const Client client;
  const auto alphas = [&] { return client.coupling(grid("wahuha", 100))["alpha"].numbers; };
  auto other = std::async(std::launch::async, alphas);
  const std::vector<double> own = alphas();
  EXPECT_EQ(own.size(), 10'000U);
  EXPECT_EQ(own, other.get());
}

TEST_F(ClientTest, KeepsItsServerToOneUserAndRemovesIt) {
  namespace fs = std::filesystem;
  std::optional<Client> client(std::in_place);
  const std::string address = client->address();
  const fs::path folder = fs::path(address.substr(address.find(':') + 1)).parent_path();
  EXPECT_EQ(fs::status(folder).permissions(), fs::perms::owner_all);
  EXPECT_THAT([&] { Client({.server = address, .threads = 1}); },
              fails_with(StatusCode::kInvalidArgument));
  client.reset();
  EXPECT_FALSE(fs::exists(folder));
  EXPECT_THAT([&] { Client({.server = address}).sequences({}); },
              fails_with(StatusCode::kUnavailable));
}

/// A chunk with one column of 1 × 1 matrices, which take two numbers a row.
v1::Chunk matrices(std::uint64_t rows, const std::vector<double>& numbers) {
  v1::Chunk chunk;
  chunk.set_rows(rows);
  v1::Column& column = *chunk.add_columns();
  column.set_name("m");
  column.set_kind(v1::COLUMN_KIND_MATRIX);
  column.set_matrix_dimension(1);
  column.mutable_numbers()->Add(numbers.begin(), numbers.end());
  return chunk;
}

TEST(Table, KeepsTheStartOfAMatrixThatTheNextChunkContinues) {
  Table table;
  table.append(matrices(1, {1, 2, 3}));
  table.drop_rows();
  table.append(matrices(1, {4}));
  EXPECT_EQ(table.rows, 1U);
  EXPECT_THAT(table["m"].numbers, ElementsAre(3, 4));
}

TEST(Table, RefusesAChunkThatDoesNotFit) {
  Table table;
  EXPECT_THAT([&] { table.append(matrices(2, {1, 2})); }, fails_with(StatusCode::kDataLoss));
  EXPECT_THAT([&] { table.append(v1::Chunk()); }, fails_with(StatusCode::kDataLoss));
}

TEST(Table, ListsItsColumnsWhenAskedForAnUnknownOne) {
  Table table;
  table.append(matrices(0, {}));
  EXPECT_THAT([&] { table["n"]; }, testing::ThrowsMessage<std::out_of_range>(HasSubstr("are: m")));
}

}  // namespace
}  // namespace baht::client

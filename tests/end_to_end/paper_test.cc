// What the paper's text claims, found in the CSV files that `baht paper` writes.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <sstream>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

using Numbers = std::map<std::string, std::vector<double>>;

Numbers read_numbers(const std::filesystem::path& file) {
  std::istringstream lines(read_file(file));
  std::vector<std::string> names;
  Numbers columns;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    const bool header = names.empty();
    std::size_t column = 0;
    for (std::string cell; std::getline(cells, cell, ','); ++column) {
      if (header) {
        names.push_back(cell);
      } else {
        columns[names.at(column)].push_back(std::strtod(cell.c_str(), nullptr));
      }
    }
  }
  return columns;
}

void expect_several_tones_and_none_where_predicted(const Numbers& spectrum) {
  const double predicted_hz = 1e6 * std::numbers::inv_sqrt3;
  std::vector<double> exact;
  std::vector<double> first_order;
  for (std::size_t row = 0; row < spectrum.at("power").size(); ++row) {
    if (spectrum.at("peak_amplitude")[row] > 0.02) exact.push_back(spectrum.at("peak_hz")[row]);
    if (spectrum.at("peak_amplitude_aht1")[row] > 0.02) {
      first_order.push_back(spectrum.at("peak_aht1_hz")[row]);
    }
    if (std::abs(spectrum.at("frequency_hz")[row] - predicted_hz) < 2e4) {
      EXPECT_LT(spectrum.at("power")[row], 1e-8);
    }
  }
  EXPECT_THAT(first_order, testing::ElementsAre(testing::DoubleNear(predicted_hz, 500)));
  EXPECT_GE(exact.size(), 3U);
  // Every delay is a whole number of sixths of the duration.
  for (const double tone_hz : exact) EXPECT_NEAR(std::remainder(tone_hz, 1e6 / 6), 0, 500);
}

void expect_norms_to_grow_as_powers(const Numbers& terms) {
  const std::vector<double>& norms = terms.at("norm_hz");
  ASSERT_GT(norms.size(), 70U);
  EXPECT_NEAR(norms[0], 0.5e6 * std::numbers::inv_sqrt3, 1e-6);
  for (std::size_t row = 0; row < norms.size(); ++row) {
    const auto order = static_cast<std::size_t>(terms.at("order")[row]);
    if (order % 2 == 0) continue;
    const double stretch = terms.at("duration_s")[row] / terms.at("duration_s")[0];
    EXPECT_NEAR(norms[row] / norms[order - 1] / std::pow(stretch, order - 1), 1, 1e-9);
  }
}

void expect_alpha_to_span(const Numbers& coupling, double least, double most) {
  EXPECT_NEAR(std::ranges::min(coupling.at("alpha")), least, 1e-9);
  EXPECT_NEAR(std::ranges::max(coupling.at("alpha")), most, 1e-9);
}

void expect_only_the_echoes_to_vanish(const Numbers& norms) {
  const std::vector<double>& flips = norms.at("flipped_signs");
  EXPECT_EQ(std::ranges::count(flips, 0), 10'000);
  for (int order = 1; order <= 5; ++order) {
    const std::vector<double>& column = norms.at("relative_norm" + std::to_string(order));
    std::map<double, double> largest;
    for (std::size_t row = 0; row < flips.size(); ++row) {
      largest[flips[row]] = std::max(largest[flips[row]], column[row]);
    }
    EXPECT_LT(largest.at(0), 1e-13) << order;
    // One pair of the ten is left, and commutes with itself.
    EXPECT_NEAR(largest.at(1), order == 1 ? 0.1 : 0, 1e-13) << order;
    EXPECT_GT(largest.at(2), 1e-6) << order;
  }
}

TEST(Paper, FiguresShowWhatItsTextClaims) {
  const Folder folder;
  const std::filesystem::path out = folder.path() / "new folder";
  const Outcome outcome = run_baht({.words = {"paper", "--out", out}});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, testing::HasSubstr("Check passed"));
  for (const std::string name : {"figure1", "figure2", "figure3", "figure4", "supplement"}) {
    EXPECT_THAT(read_file(out / (name + ".png")), testing::StartsWith("\x89PNG")) << name;
  }
  constexpr double kRoot = std::numbers::inv_sqrt3;
  expect_several_tones_and_none_where_predicted(read_numbers(out / "figure1-spectrum.csv"));
  expect_norms_to_grow_as_powers(read_numbers(out / "figure2-norms.csv"));
  expect_alpha_to_span(read_numbers(out / "figure3-coupling.csv"), 1.0 / 3, kRoot);
  expect_alpha_to_span(read_numbers(out / "figure4-xy8.csv"), 1, 1);
  expect_alpha_to_span(read_numbers(out / "figure4-droid60.csv"), kRoot, kRoot);
  expect_alpha_to_span(read_numbers(out / "figure4-wahuha-echo.csv"), 1.0 / 3, std::sqrt(5.0) / 3);
  expect_only_the_echoes_to_vanish(read_numbers(out / "supplement-norms.csv"));
}

TEST(Paper, RefusesAFileForItsFolder) {
  const Outcome outcome =
      run_baht({.words = {"paper", "--out", "taken"}, .files = {{"taken", ""}}});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("'taken'"));
}

}  // namespace
}  // namespace baht::test

// score, optimize and search, as a user runs them.
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>
#include <sstream>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string kDesignBand = " --duration 1.5us --detuning 0.8..1.2MHz/9";

/// The words of `command`, and then `last` as one word.
Outcome run_design(const std::string& command, const std::string& last = "",
                   const std::string& input = "") {
  Launch launch{.input = input};
  std::istringstream words(command);
  for (std::string word; words >> word;) launch.words.push_back(word);
  if (!last.empty()) launch.words.push_back(last);
  return run_baht(launch);
}

nlohmann::json design_rows(const Outcome& outcome) {
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return nlohmann::json::parse(outcome.out).at("rows");
}

TEST(Optimize, BeatsWahuhaWithNotationThatCouplingConfirms) {
  const auto rows = design_rows(run_design(
      "optimize wahuha --max-residual 0.08 --rounds 6 --seed 0 --format json" + kDesignBand));
  ASSERT_EQ(rows.size(), 2U);
  const auto& found = rows[0];
  EXPECT_EQ(found.at("source"), "found");
  EXPECT_FALSE(found.contains("round"));
  EXPECT_GE(found.at("alpha_min").get<double>(), 0.54);
  EXPECT_LE(found.at("dipolar_residual_max").get<double>(), 0.08);

  double least = 1;
  for (const auto& row : design_rows(
           run_design("coupling --detuning 0.8..1.2MHz/401 --format json", found.at("sequence")))) {
    least = std::min(least, row.at("alpha").get<double>());
  }
  EXPECT_NEAR(least, found.at("alpha_min").get<double>(), 1e-4);
}

TEST(Optimize, WarnsOfABoundThatNothingMeets) {
  const Outcome outcome = run_design(
      "optimize hahn --max-residual 0.1 --rounds 1 --format csv --columns alpha_min" + kDesignBand);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, testing::StartsWith("alpha_min\n"));
  EXPECT_THAT(outcome.err, HasSubstr("warning: no sequence found is within --max-residual"));
}

TEST(Optimize, TakesASineAndASpacingAndCanCloseItsResult) {
  const auto rows = design_rows(run_design(
      "optimize cpmg --frequency 1MHz --duration 1us --rabi 1GHz --spacing centre --closed "
      "--rounds 1 --format json"));
  EXPECT_NEAR(rows.at(0).at("alpha_ensemble").get<double>(), 2 / std::numbers::pi, 1e-3);
  EXPECT_NEAR(rows.at(0).at("start_alpha_ensemble").get<double>(), 2 / std::numbers::pi, 1e-3);
  EXPECT_EQ(rows.at(0).at("closes"), true);
}

TEST(Optimize, WarnsOfAWorseEnsembleAlsoWhenItsBudgetEndsIt) {
  const std::string command =
      "optimize xy4 --rabi 15MHz --detuning=-2.5..2.5MHz/3 --duration 4us --signal ac "
      "--shortest-delay 20ns --max-residual 1 --columns alpha_min ";
  EXPECT_THAT(run_design(command + "--rounds 1").err, HasSubstr("below the start's"));
  EXPECT_THAT(run_design(command + "--budget 1ms").err, HasSubstr("below the start's"));
}

TEST(Search, FindsAnEchoThatHoldsAtEveryDetuning) {
  const auto rows =
      design_rows(run_design("search --frames 6 --signal ac --tau 250ns --rounds 4 --format json"));
  for (const auto& row : rows) EXPECT_NE(row.at("source"), "");
  EXPECT_NE(rows.back().at("source"), "found");
  EXPECT_LT(rows.at(0).at("dipolar_residual_max").get<double>(), 1e-6);
  for (const auto& row : design_rows(
           run_design("coupling --signal ac --tau 250ns --detuning 0.37,1.9,23.1MHz --format json",
                      rows.at(0).at("sequence")))) {
    EXPECT_NEAR(row.at("alpha").get<double>(), 1 / std::sqrt(3.0), 1e-9);
  }
}

TEST(Search, EndsOnItsBudgetWithWhatThoseRoundsGive) {
  const std::string command = "search --frames 6 --tau 250ns --format csv ";
  const Outcome cut = run_design(command + "--budget 1ms");
  ASSERT_EQ(cut.status, 0) << cut.err;
  const std::size_t at = cut.err.find("--rounds ");
  ASSERT_NE(at, std::string::npos) << cut.err;
  EXPECT_EQ(run_design(command + "--rounds", std::to_string(std::stoi(cut.err.substr(at + 9)))).out,
            cut.out);
}

TEST(Search, GoesOnFromAnEarlierResult) {
  const std::string command = "search --frames 6 --tau 250ns --keep 200 --format json ";
  std::string known;
  for (const auto& row : design_rows(run_design(command + "--rounds 1"))) {
    if (row.at("source") == "found") known += row.at("sequence").get<std::string>() + "\n";
  }
  EXPECT_EQ(design_rows(run_design(command + "--first-round 1 --rounds 2 --known -", "", known)),
            design_rows(run_design(command + "--rounds 3")));
  EXPECT_EQ(design_rows(run_design(command + "--rounds 0 --known -", "", known)),
            design_rows(run_design(command + "--rounds 1")));
}

TEST(Score, TimesACircuitByDt) {
  const auto rows = design_rows(run_design("score - --dt 2ns --detuning 1MHz --format json", "",
                                           "OPENQASM 3.0;\nqubit[1] q;\ndelay[128dt] q[0];\n"));
  ASSERT_EQ(rows.size(), 1U);
  EXPECT_EQ(rows[0].at("sequence"), "256ns");
}

TEST(Score, GivesABadCandidateItsOwnError) {
  const auto rows =
      design_rows(run_design("score ramsey --candidates - --format json" + kDesignBand, "",
                             "\xEF\xBB\xBF# mine\r\n\r\ntau 90q tau\r\n wahuha # known\r\n"));
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_NEAR(rows[0].at("dipolar_residual_max").get<double>(), 1, 1e-12);
  EXPECT_THAT(rows[1].at("refusal").get<std::string>(), HasSubstr("90q"));
  EXPECT_NEAR(rows[2].at("alpha_min").get<double>(), 1.0 / 3, 1e-9);
}

TEST(Score, FailsOnlyIfEveryCandidateIsRefused) {
  EXPECT_EQ(run_design("score 90q nonesuch --columns alpha_min" + kDesignBand).status, 2);
  EXPECT_EQ(run_design("score 90q wahuha --columns alpha_min" + kDesignBand).status, 0);
  EXPECT_THAT(run_design("score ramsey wahuha" + kDesignBand).out,
              testing::AllOf(HasSubstr("wahuha"), Not(HasSubstr("refusal"))));
}

}  // namespace
}  // namespace baht::test

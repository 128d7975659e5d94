// Runs the commands in the manual's `console` blocks, and compares the output shown below them.
//
// A command starts with "$ ", and goes on in lines that start with "> ". In output, a line "..."
// stands for any lines, and runs of spaces count as one. Messages count as output.
#include <gmock/gmock.h>

#include <algorithm>
#include <span>
#include <sstream>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

struct ShownCommand {
  std::string command;
  std::string output;
};

std::filesystem::path source_folder() {
  return std::filesystem::path(BAHT_CASES_FOLDER).parent_path().parent_path().parent_path();
}

std::vector<ShownCommand> shown_commands(const std::string& page) {
  std::vector<ShownCommand> shown;
  std::istringstream lines(page);
  bool console = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      console = line == "```console";
    } else if (console && line.starts_with("$ ")) {
      shown.push_back({line.substr(2), ""});
    } else if (console && line.starts_with("> ")) {
      shown.at(shown.size() - 1).command += "\n" + line.substr(2);
    } else if (console) {
      shown.at(shown.size() - 1).output += line + "\n";
    }
  }
  return shown;
}

/// The lines that are not blank, each with one space after every word.
std::vector<std::string> squeezed_lines(const std::string& text) {
  std::vector<std::string> squeezed;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string joined;
    for (std::string word; words >> word;) joined += word + " ";
    if (!joined.empty()) squeezed.push_back(joined);
  }
  return squeezed;
}

bool lines_fit(std::span<const std::string> shown, std::span<const std::string> real) {
  if (shown.empty()) return real.empty();
  if (shown[0] != "... ") {
    return !real.empty() && shown[0] == real[0] && lines_fit(shown.subspan(1), real.subspan(1));
  }
  for (std::size_t skipped = 0; skipped <= real.size(); ++skipped) {
    if (lines_fit(shown.subspan(1), real.subspan(skipped))) return true;
  }
  return false;
}

bool output_fits(const std::string& shown, const std::string& real) {
  return lines_fit(squeezed_lines(shown), squeezed_lines(real));
}

void run_page(const std::filesystem::path& page, const std::vector<ShownCommand>& commands) {
  const Folder scratch;
  std::filesystem::copy(source_folder() / "examples", scratch.path() / "examples",
                        std::filesystem::copy_options::recursive);
  const std::string programs = std::filesystem::path(baht_program()).parent_path();
  for (const auto& [command, output] : commands) {
    SCOPED_TRACE(page.filename().string() + ": " + command);
    const std::string setup = "exec 2>&1; cd \"$0\"; PATH=$1:$PATH; unset BAHT_SERVER\n";
    const Outcome outcome = Process({.words = {"bash", "-eo", "pipefail", "-c", setup + command,
                                               scratch.path(), programs}})
                                .finish();
    EXPECT_EQ(outcome.status, 0) << outcome.out;
    EXPECT_TRUE(output.empty() || output_fits(output, outcome.out))
        << "The page shows:\n"
        << output << "The command prints:\n"
        << outcome.out;
  }
}

TEST(Docs, OnlyAnEllipsisStandsForOtherLines) {
  EXPECT_TRUE(output_fits("a  b\n...\nd\n", " a b\nc\nc\nd\n"));
  EXPECT_FALSE(output_fits("a\n...\nd\n", "a\nd\ne\n"));
  EXPECT_FALSE(output_fits("0.5\n", "0.6\n"));
}

TEST(Docs, CommandsRunAndPrintWhatIsShown) {
  std::vector<std::filesystem::path> pages = {source_folder() / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source_folder() / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  std::size_t count = 0;
  for (const std::filesystem::path& page : pages) {
    const std::vector<ShownCommand> commands = shown_commands(read_file(page));
    run_page(page, commands);
    count += commands.size();
  }
  EXPECT_GT(count, 20U);
}

}  // namespace
}  // namespace baht::test

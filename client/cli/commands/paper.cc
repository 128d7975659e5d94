// `baht paper`: the results of "Beyond Average Hamiltonian Theory for Quantum Sensing" (Oon et
// al.), recomputed through the public API.
#include <filesystem>
#include <fstream>
#include <future>

#include "baht/cli/command.h"
#include "baht/cli/options/connection.h"
#include "baht/cli/output/console.h"
#include "baht/cli/output/writer.h"
#include "baht/cli/paper/echo_check.h"
#include "baht/cli/paper/figures.h"
#include "baht/client/client.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"

namespace baht::cli {
namespace {

void write_csv(const client::Table& table, const std::filesystem::path& file) {
  std::string text;
  make_csv_writer()->write(table, text);
  std::ofstream stream(file, std::ios::binary);
  stream << text;
  stream.close();
  if (!stream) throw std::runtime_error("cannot write " + quote(file.string(), 200));
}

/// Writes Figures 1 to 4 and the supplement's check into the folder --out, which is made if need
/// be, as CSV and as plots. Prints a summary.
///
/// Throws InvalidInput if the folder cannot be written, and std::runtime_error if the check fails.
void run_paper(const Invocation& invocation) {
  const std::string format = lower_case(invocation.value("--format").value_or("png"));
  if (format != "png" && format != "svg" && format != "pdf") {
    refuse("--format is {}; for paper it must be png, svg or pdf", quote(format));
  }
  const client::Client client = connect(invocation);
  const std::filesystem::path out = invocation.value("--out").value_or("paper");
  std::error_code error;
  std::filesystem::create_directories(out, error);
  if (error) {
    refuse("--out is {}, which cannot be made a folder: {}", quote(out.string(), 200),
           error.message());
  }
  const auto image = [&](std::string_view name) {
    return out / fmt::format("{}.{}", name, format);
  };
  plot::check_drawable(image("figure1"));

  std::vector<std::future<paper::ReproducedFigure>> reproductions;
  for (const auto make : {paper::breakdown, paper::series, paper::dc_coupling, paper::ac_coupling,
                          paper::echo_check}) {
    reproductions.push_back(std::async(std::launch::async, [&, make] {
      paper::ReproducedFigure reproduced = make(client);
      for (const auto& [key, table] : reproduced.tables) {
        write_csv(table, out / fmt::format("{}-{}.csv", reproduced.name, key));
      }
      plot::draw(reproduced.figure, image(reproduced.name));
      return reproduced;
    }));
  }
  bool passed = true;
  for (std::future<paper::ReproducedFigure>& pending : reproductions) {
    const paper::ReproducedFigure reproduced = pending.get();
    std::string text = image(reproduced.name).string() + "\n  ";
    for (const char c : reproduced.summary) text.append(1, c).append(c == '\n' ? 2 : 0, ' ');
    write_result(text + "\n");
    passed = passed && reproduced.passed;
  }
  if (!passed) throw std::runtime_error("the supplement's check failed");
}

Command paper_command() {
  return {.examples = {"--out figures"},
          .own_flags = {{"--out", "DIR", "The folder for the figures (default: paper)"},
                        {"--format", "FORMAT", "png (default), svg or pdf", {"png", "svg", "pdf"}}},
          .run = run_paper,
          .writes_table = false,
          .name = "paper",
          .summary = "The paper's figures and its check, computed afresh"};
}

const CommandRegistration kPaperCommand(paper_command);

}  // namespace
}  // namespace baht::cli

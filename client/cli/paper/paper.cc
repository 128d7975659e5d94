#include "baht/cli/paper/paper.h"

#include <filesystem>
#include <fstream>
#include <future>

#include "baht/cli/connection.h"
#include "baht/cli/output.h"
#include "baht/cli/paper/echo_check.h"
#include "baht/cli/paper/figures.h"
#include "baht/cli/writer.h"
#include "baht/core/formats/spelling.h"
#include "baht/core/model/error.h"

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

}  // namespace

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

  std::vector<std::future<paper::Exhibit>> exhibits;
  for (const auto make : {paper::breakdown, paper::series, paper::dc_coupling, paper::ac_coupling,
                          paper::echo_check}) {
    exhibits.push_back(std::async(std::launch::async, [&, make] {
      paper::Exhibit exhibit = make(client);
      for (const auto& [key, table] : exhibit.tables) {
        write_csv(table, out / fmt::format("{}-{}.csv", exhibit.name, key));
      }
      plot::draw(exhibit.figure, image(exhibit.name));
      return exhibit;
    }));
  }
  bool passed = true;
  for (std::future<paper::Exhibit>& pending : exhibits) {
    const paper::Exhibit exhibit = pending.get();
    std::string text = image(exhibit.name).string() + "\n  ";
    for (const char c : exhibit.summary) text.append(1, c).append(c == '\n' ? 2 : 0, ' ');
    write_result(text + "\n");
    passed = passed && exhibit.passed;
  }
  if (!passed) throw std::runtime_error("the supplement's check failed");
}

}  // namespace baht::cli

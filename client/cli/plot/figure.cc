#include "baht/cli/plot/figure.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "baht/cli/plot/gnuplot.h"
#include "baht/cli/plot/script.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"

namespace baht::cli::plot {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kQuotedPathBytes = 200;
constexpr double kTitleHeight = 34;

std::string extension_of(const fs::path& file) { return lower_case(file.extension().string()); }

/// Each terminal has its own units. These factors make the three look alike.
std::string terminal(const std::string& extension, double width, double height) {
  if (extension == ".svg") {
    return fmt::format("svg size {:.0f},{:.0f} fontscale 1.33", width, height);
  }
  if (extension == ".pdf") {
    return fmt::format(
        "pdfcairo size {:.3f}in,{:.3f}in fontscale 0.72 linewidth 1.4 pointscale 0.7", width / 96,
        height / 96);
  }
  return fmt::format("pngcairo size {:.0f},{:.0f} fontscale 1.5 linewidth 1.5 pointscale 1.5",
                     1.5 * width, 1.5 * height);
}

std::string script_for(const Figure& figure, const std::string& extension) {
  if (figure.panels.empty()) throw std::logic_error("a figure needs a panel");
  const std::size_t columns = std::clamp<std::size_t>(figure.columns, 1, figure.panels.size());
  const std::size_t rows = (figure.panels.size() + columns - 1) / columns;
  double width = columns == 1 ? 840 : 600;
  const double height = rows == 1 ? 470 : 370;
  for (const Panel& panel : figure.panels) {
    if (const auto* diagram = std::get_if<Diagram>(&panel)) {
      width = std::clamp(22.0 * static_cast<double>(diagram->frames.rows) + 125, width, 2400.0);
    }
  }
  Script script{width * static_cast<double>(columns),
                height * static_cast<double>(rows) + (figure.title.empty() ? 0 : kTitleHeight)};
  script.line("set encoding utf8");
  script.line("set terminal {} noenhanced font 'DejaVu Sans,10' background '#FFFFFF'",
              terminal(extension, script.width, script.height));
  // gnuplot's default takes a range of nanoseconds for an empty one.
  script.line("set zero 1e-300; set multiplot");
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const std::size_t rows_below = rows - 1 - i / columns;
    const double left = width * static_cast<double>(i % columns);
    const double bottom = height * static_cast<double>(rows_below);
    const Box box{left, bottom, left + width, bottom + height};
    std::visit([&](const auto& panel) { add_panel(script, panel, box); }, figure.panels[i]);
  }
  script.start_panel("", {}, {0, 0, script.width, script.height});
  script.line("set label {} at {} center font ',12'", literal(figure.title),
              script.at(script.width / 2, script.height - kTitleHeight / 2 - 2));
  script.line("unset border; plot [0:1][0:1] NaN notitle; unset multiplot; unset output");
  return script.text;
}

/// Where the bytes go: a link is followed, and not replaced.
fs::path destination(const fs::path& file) {
  std::error_code error;
  const fs::path resolved = fs::canonical(file, error);
  return error ? fs::absolute(file) : resolved;
}

void replace_file(const fs::path& file, const std::string& bytes) {
  static std::atomic<unsigned> drafts = 0;
  const fs::path target = destination(file);
  const fs::path draft = target.parent_path() / fmt::format(".baht-{}-{}", getpid(), drafts++);
  std::FILE* stream = std::fopen(draft.c_str(), "wbxe");
  if (stream != nullptr) {
    const bool written = std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size();
    if (std::fclose(stream) == 0 && written && std::rename(draft.c_str(), target.c_str()) == 0) {
      return;
    }
  }
  const int error = errno;
  if (stream != nullptr) unlink(draft.c_str());
  throw std::system_error(error, std::generic_category(),
                          "cannot write the plot " + quote(file.string(), kQuotedPathBytes));
}

}  // namespace

void check_drawable(const fs::path& file) {
  const std::string label = quote(file.string(), kQuotedPathBytes);
  const std::string extension = extension_of(file);
  if (extension != ".png" && extension != ".svg" && extension != ".pdf") {
    refuse("the plot's file is {}; its name must end in .png, .svg or .pdf", label);
  }
  const fs::path target = destination(file);
  std::error_code error;
  if (fs::exists(target, error) && !fs::is_regular_file(target, error)) {
    refuse("cannot write the plot {}: it is not a plain file", label);
  }
  if (access((target.parent_path() / ".").c_str(), W_OK | X_OK) != 0 ||
      (access(target.c_str(), W_OK) != 0 && errno != ENOENT)) {
    refuse("cannot write the plot {}: {}", label,
           errno == ENOENT ? "its folder does not exist" : std::generic_category().message(errno));
  }
  require_gnuplot();
}

void draw(const Figure& figure, const fs::path& file) {
  check_drawable(file);
  replace_file(file, run_gnuplot(script_for(figure, extension_of(file))));
}

}  // namespace baht::cli::plot

#include "baht/cli/plotter.h"

#include <algorithm>
#include <utility>

#include "baht/cli/plot/figure.h"
#include "baht/core/base/error.h"

namespace baht::cli {
namespace {

/// Rows times columns. The whole result is held in memory.
constexpr std::uint64_t kMostValues = 20'000'000;
/// The exact curve and these use up the colours.
constexpr std::ptrdiff_t kMostOrders = 6;
constexpr std::size_t kMostTitleBytes = 36;

bool is_sweep(const GivenFlag& given) {
  return given.flag->kind == FlagKind::kParameter &&
         !std::holds_alternative<double>(
             parse_values(given.value, given.flag->quantity, given.flag->name));
}

/// Whether a flag that cannot be swept says what was simulated, and so belongs in the title.
bool describes_experiment(const Flag& flag) {
  using enum FlagKind;
  // A choice that stands directly in a request picks a method, and leaves the physics alone.
  if (flag.kind == kChoice) return flag.path.find('.') != flag.path.npos;
  return !flag.path.empty() &&
         (flag.kind == kSignal || flag.kind == kText || flag.kind == kWord || flag.kind == kFile ||
          flag.kind == kTextOrFile || flag.kind == kValues);
}

/// The sequence, and the settings that no axis shows.
std::string title_of(const Invocation& invocation) {
  const std::string quoted = quote(invocation.sequences.front(), kMostTitleBytes);
  std::string title = invocation.sequences.front().size() <= kMostTitleBytes
                          ? invocation.sequences.front()
                          : quoted;
  if (title == "-") title = "standard input";
  for (const GivenFlag& given : invocation.flags) {
    const Flag& flag = *given.flag;
    if (flag.kind == FlagKind::kParameter && !is_sweep(given)) {
      const std::string_view unit = flag.quantity == Quantity::kTime        ? "s"
                                    : flag.quantity == Quantity::kFrequency ? "Hz"
                                                                            : "";
      title += fmt::format(", {} {}", flag.name.substr(2),
                           format_value(parse_value(given.value, flag.quantity, flag.name), unit));
    } else if (describes_experiment(flag)) {
      title += fmt::format(", {} {}", flag.name.substr(2),
                           given.value.size() <= kMostTitleBytes ? given.value : "as given");
    }
  }
  return title;
}

}  // namespace

Plotter::Plotter(const Invocation& invocation, std::filesystem::path file)
    : invocation_(invocation), file_(std::move(file)) {
  if (invocation.value("--top")) {
    refuse("--plot shows the whole sweep, but --top keeps only part of it; leave out one of them");
  }
  if (std::ranges::count(invocation.value("--order").value_or(""), ',') >= kMostOrders) {
    refuse("--plot shows at most {} orders; give --order fewer", kMostOrders);
  }
  plot::check_drawable(file_);
}

void Plotter::append(const v1::Chunk& chunk) {
  const bool first = result_.columns.empty();
  const std::size_t held = result_.rows;
  result_.append(chunk);
  if (first) check_shape();
  for (client::Column& column : result_.columns) {
    if (column.name != "verdict") continue;
    // No figure shows these, and they would take most of the memory.
    for (std::size_t row = held; row < result_.rows; ++row) std::string().swap(column.texts[row]);
  }
}

void Plotter::check_shape() {
  const Command& command = *invocation_.command;
  std::erase_if(result_.dimensions, [&](const client::Dimension& dimension) {
    return dimension.size == 1 || dimension.name == command.row_axis;
  });
  if (result_.dimensions.size() > command.plotting.most_axes) {
    if (command.plotting.most_axes == 0) {
      refuse("--plot shows {} at one point; give each parameter one value", command.name);
    }
    refuse("--plot shows at most {} swept parameters, but {} are swept; give the others one value",
           command.plotting.most_axes, result_.dimensions.size());
  }
  std::uint64_t width = 0;
  for (const client::Column& column : result_.columns) width += column.width();
  const std::uint64_t most = std::min(command.plotting.most_rows, kMostValues / width);
  if (result_.total_rows > most) {
    refuse("the result has {} rows, past the limit of {} for --plot; ask for fewer",
           result_.total_rows, most);
  }
}

void Plotter::draw() {
  // A result does not repeat a duration that was given as one value.
  for (const GivenFlag& given : invocation_.flags) {
    if (given.flag->name != "--duration" || is_sweep(given)) continue;
    const double seconds = parse_value(given.value, Quantity::kTime, given.flag->name);
    result_.columns.push_back(
        {.name = "duration_s", .unit = "s", .numbers = std::vector<double>(result_.rows, seconds)});
  }
  plot::Figure figure = invocation_.command->plotting.figure(std::exchange(result_, {}));
  figure.title = title_of(invocation_);
  plot::draw(figure, file_);
}

}  // namespace baht::cli

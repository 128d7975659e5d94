// `baht magnus`: the terms of the Magnus series, each rounded by its error.
#include <algorithm>
#include <cmath>

#include "baht/cli/command.h"
#include "baht/cli/plot/sweep_figure.h"
#include "baht/cli/presentation.h"
#include "baht/client/client.h"
#include "baht/core/base/error.h"

namespace baht::cli {
namespace {

/// As many as there are colours.
constexpr std::size_t kMostCurves = 7;
/// The spin products that the readable table shows of a system's terms, unless told otherwise.
constexpr std::uint32_t kTableProducts = 6;

/// In the readable table, a system's terms come with their largest products. Only JSON has
/// matrices.
void present_magnus(google::protobuf::Message& message, const Invocation& invocation,
                    Presentation& presentation) {
  auto& request = dynamic_cast<v1::MagnusRequest&>(message);
  const bool is_json = presentation.format == OutputFormat::kJson;
  v1::Selection& selection = *request.mutable_selection();
  request.set_matrices(is_json);
  for (const std::string& name : selection.columns()) {
    if (!is_json && name.starts_with("matrix")) {
      refuse("--columns has {}, but matrices need --format json", quote(name));
    }
  }
  if (presentation.format != OutputFormat::kTable) return;
  TableStyle& style = presentation.style;
  style.error_column = "error_hz";
  if (selection.columns().empty()) {
    if (invocation.value("--system") && !invocation.value("--products")) {
      request.set_products(kTableProducts);
    }
    style.products_below = request.products() > 0;
  } else if (!is_chosen(selection, style.error_column)) {
    selection.add_columns(style.error_column);
    style.hide_error_column = true;
  }
}

/// The norms, with NaN for those that cannot be told from zero.
std::vector<double> significant_norms(const client::Table& result) {
  std::vector<double> norms = result["norm_hz"].numbers;
  const auto& errors = result["error_hz"].numbers;
  for (std::size_t i = 0; i < norms.size(); ++i) {
    if (norms[i] <= errors[i]) norms[i] = NAN;
  }
  return norms;
}

/// At most `most` of `all`, evenly spread, with the first and the last.
std::vector<PlottedSeries> spread(std::vector<PlottedSeries> all, std::size_t most) {
  if (all.size() <= most) return all;
  std::vector<PlottedSeries> some;
  for (std::size_t i = 0; i < most; ++i) {
    some.push_back(std::move(all[i * (all.size() - 1) / (most - 1)]));
  }
  return some;
}

plot::Figure magnus_figure(const client::Table& result) {
  const plot::FigureAxis axis{"norm of the term", "Hz", true};
  const std::vector<double> norms = significant_norms(result);
  const auto orders = static_cast<std::size_t>(result["order"].numbers.back());
  std::vector<PlottedSeries> terms;
  for (std::size_t order = 1; order <= orders; ++order) {
    PlottedSeries term{fmt::format("order {}", order)};
    for (std::size_t i = order - 1; i < norms.size(); i += orders) term.values.push_back(norms[i]);
    if (std::ranges::any_of(term.values, [](double norm) { return norm > 0; })) {
      terms.push_back(std::move(term));
    }
  }
  std::string remark = terms.size() < orders ? "Terms that vanish are left out" : "";
  if (terms.empty()) remark = "Every term vanishes";
  if (result.dimensions.empty()) {
    plot::Curve curve{.points = true};
    for (std::size_t i = 0; i < orders; ++i) {
      if (std::isnan(norms[i]) && !terms.empty()) continue;
      curve.x.push_back(static_cast<double>(i + 1));
      curve.y.push_back(terms.empty() ? 0 : norms[i]);
    }
    const plot::FigureAxis x{"order", "", false, 0.5, static_cast<double>(orders) + 0.5, true};
    return {.panels = {plot::Curves{remark, x, axis, {curve}}}};
  }
  if (terms.empty()) terms.push_back({"every order", std::vector<double>(norms.size() / orders)});
  const bool maps = result.dimensions.size() == 2;
  plot::Figure figure = sweep_figure(result, {{axis, spread(terms, maps ? 3 : kMostCurves)}});
  if (!maps) std::get<plot::Curves>(figure.panels[0]).title = remark;
  return figure;
}

Command magnus_command() {
  return {.call = remote_call(&client::Client::magnus),
          .examples = {"wahuha --detuning 1MHz --duration 1us --order 9",
                       "mrev8 --detuning 1MHz --tau 50ns --order 2 --format json"},
          .present = present_magnus,
          .plotting = {magnus_figure}};
}

const CommandRegistration kMagnusCommand(magnus_command);

}  // namespace
}  // namespace baht::cli

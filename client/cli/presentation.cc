#include "baht/cli/presentation.h"

#include <google/protobuf/reflection.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "baht/cli/field.h"
#include "baht/core/model/error.h"
#include "baht/v1/convergence.pb.h"
#include "baht/v1/magnus.pb.h"

namespace baht::cli {
namespace {

/// The spin products that the readable table shows of a system's terms, unless told otherwise.
constexpr std::uint32_t kTableProducts = 6;

/// The significant digits that tell apart values which differ by this fraction of their size.
int digits_for(double relative_step) {
  if (!(relative_step > 0)) return kTableDigits;
  return static_cast<int>(
      std::clamp(std::ceil(-std::log10(relative_step)) + 2, double{kTableDigits}, 15.0));
}

int digits_for(const Range& range) {
  const double span = range.logarithmic ? std::log(range.stop / range.start)
                                        : (range.stop - range.start) /
                                              std::max(std::abs(range.start), std::abs(range.stop));
  return digits_for(std::abs(span) / static_cast<double>(range.count));
}

int digits_for(std::vector<double> values) {
  std::ranges::sort(values);
  int digits = kTableDigits;
  for (std::size_t i = 1; i < values.size(); ++i) {
    digits = std::max(digits, digits_for(Range{values[i - 1], values[i]}));
  }
  return digits;
}

int digits_for(const v1::Axis& axis) {
  const v1::Range& range = axis.range();
  const auto& values = axis.list().values();
  return axis.has_range()
             ? digits_for(Range{range.start(), range.stop(), range.count(), range.logarithmic()})
             : digits_for(std::vector<double>(values.begin(), values.end()));
}

/// In the readable table, a system's terms come with their largest products. Only JSON has
/// matrices.
void fit_magnus(v1::MagnusRequest& request, const Invocation& invocation, Format format,
                TableStyle& style) {
  const auto& chosen = request.selection().columns();
  request.set_matrices(format == Format::kJson);
  for (const std::string& name : chosen) {
    if (format != Format::kJson && name.starts_with("matrix")) {
      refuse("--columns has {}, but matrices need --format json", quote(name));
    }
  }
  if (format != Format::kTable || !chosen.empty()) return;
  if (invocation.value("--system") && !invocation.value("--products")) {
    request.set_products(kTableProducts);
  }
  style.products_below = request.products() > 0;
}

bool is_chosen(const v1::Selection& selection, std::string_view name) {
  return std::count(selection.columns().begin(), selection.columns().end(), name) > 0;
}

/// The readable table ends with the verdict, and marks each radius with its kind.
void fit_convergence(v1::ConvergenceRequest& request, Format format, TableStyle& style) {
  v1::Selection& selection = *request.mutable_selection();
  style.verdict = format == Format::kTable && selection.columns().empty();
  request.set_verdict(style.verdict || is_chosen(selection, "verdict"));
  if (style.verdict) style.hidden = {"radius_kind", "verdict", "tau_s"};
  if (format == Format::kTable && is_chosen(selection, "radius_s") &&
      !is_chosen(selection, "radius_kind")) {
    selection.add_columns("radius_kind");
    style.hidden = {"radius_kind"};
  }
}

void fit_table(v1::Selection& selection, const Command& command, TableStyle& style) {
  style.wrap_last_column = !command.table_columns.empty();
  style.error_column = command.error_column;
  if (selection.columns().empty()) {
    for (const std::string_view name : command.table_columns) {
      selection.add_columns(std::string(name));
    }
  } else if (!command.error_column.empty() && !is_chosen(selection, command.error_column)) {
    selection.add_columns(style.error_column);
    style.hide_error_column = true;
  }
}

}  // namespace

TableStyle fit_to_format(google::protobuf::Message& request, const Invocation& invocation,
                         Format format) {
  TableStyle style;
  if (const Field sweep = field_at(request, "sweep"); sweep.descriptor != nullptr) {
    for (const v1::Axis& axis :
         sweep.access().GetRepeatedFieldRef<v1::Axis>(request, sweep.descriptor)) {
      style.swept_digits[axis.parameter()] = digits_for(axis);
    }
  }
  if (auto* magnus = dynamic_cast<v1::MagnusRequest*>(&request)) {
    fit_magnus(*magnus, invocation, format, style);
  }
  if (auto* convergence = dynamic_cast<v1::ConvergenceRequest*>(&request)) {
    fit_convergence(*convergence, format, style);
  }
  const Field selection = field_at(request, "selection");
  if (format == Format::kTable && selection.descriptor != nullptr) {
    fit_table(selection.as<v1::Selection>(), *invocation.command, style);
  }
  return style;
}

}  // namespace baht::cli

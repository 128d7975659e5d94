#include "baht/cli/presentation.h"

#include <google/protobuf/reflection.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "baht/cli/options/field.h"
#include "baht/v1/experiment.pb.h"
#include "baht/v1/table.pb.h"

namespace baht::cli {
namespace {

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

}  // namespace

Presentation fit_to_format(google::protobuf::Message& request, const Invocation& invocation,
                           OutputFormat format) {
  Presentation presentation{format};
  if (const RequestField sweep = field_at(request, "sweep"); sweep.descriptor != nullptr) {
    for (const v1::Axis& axis :
         sweep.access().GetRepeatedFieldRef<v1::Axis>(request, sweep.descriptor)) {
      presentation.style.swept_digits[axis.parameter()] = digits_for(axis);
    }
  }
  if (invocation.command->present != nullptr)
    invocation.command->present(request, invocation, presentation);
  return presentation;
}

bool is_chosen(const v1::Selection& selection, std::string_view column) {
  return std::count(selection.columns().begin(), selection.columns().end(), column) > 0;
}

}  // namespace baht::cli

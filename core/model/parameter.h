// The numbers of an experiment that can be set or swept.
//
// A parameter is a row of kParameters, and is known by the name that the API and the results use.
// A new row is all that it takes to set one, sweep it and read it from a Point.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "baht/core/base/magnitude.h"

namespace baht {

/// The number of a row. The first nine have short names, which the kernels use; `parameter_named`
/// gives any, also at compile time.
enum class Parameter {
  kDetuning,
  kDuration,
  kTau,
  kRepeats,
  kEpsilon,
  kRabi,
  kAngleError,
  kFrequency,
  kLinewidth
};

struct ParameterInfo {
  Parameter parameter;
  /// The name of its field in the API and of its column in a result.
  std::string_view name;
  std::string_view unit;
  Domain domain;
  /// The value when it is neither set nor swept.
  double fallback;
};

inline constexpr auto kParameters = [] {
  auto rows = std::to_array<ParameterInfo>({
      {.name = "detuning_hz", .unit = "Hz", .domain = Domain::kAny},
      {.name = "duration_s", .unit = "s", .domain = Domain::kNotNegative},
      {.name = "tau_s", .unit = "s", .domain = Domain::kNotNegative},
      {.name = "repeats", .domain = Domain::kCount, .fallback = 1},
      {.name = "epsilon_hz", .unit = "Hz", .domain = Domain::kAny},
      // Without a Rabi frequency no time depends on it, so any fallback but 0 will do.
      {.name = "rabi_hz", .unit = "Hz", .domain = Domain::kPositive, .fallback = 1},
      {.name = "angle_error", .domain = Domain::kAny},
      {.name = "frequency_hz", .unit = "Hz", .domain = Domain::kNotNegative},
      {.name = "linewidth_hz", .unit = "Hz", .domain = Domain::kNotNegative},
  });
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].parameter = static_cast<Parameter>(i);
  return rows;
}();
inline constexpr std::size_t kParameterCount = kParameters.size();

constexpr const ParameterInfo& info(Parameter parameter) {
  return kParameters[static_cast<std::size_t>(parameter)];
}

/// Lists the known names.
[[noreturn]] void refuse_unknown_parameter(std::string_view name);

/// Refuses an unknown name; in a constant expression, that does not compile.
constexpr Parameter parameter_named(std::string_view name) {
  for (const ParameterInfo& row : kParameters) {
    if (row.name == name) return row.parameter;
  }
  refuse_unknown_parameter(name);
}

/// One T for each parameter.
template <class T>
struct PerParameter {
  std::array<T, kParameterCount> values{};

  T& operator[](Parameter parameter) { return values[static_cast<std::size_t>(parameter)]; }
  const T& operator[](Parameter parameter) const {
    return values[static_cast<std::size_t>(parameter)];
  }
  T& operator[](std::string_view name) { return (*this)[parameter_named(name)]; }
  const T& operator[](std::string_view name) const { return (*this)[parameter_named(name)]; }
  bool operator==(const PerParameter&) const = default;
};

/// The parameters that are set to one value, as in `settings["tau_s"] = 250e-9`.
using Settings = PerParameter<std::optional<double>>;

}  // namespace baht

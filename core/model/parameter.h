// The numbers of an experiment that can be set or swept.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace baht {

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
inline constexpr std::size_t kParameterCount = 9;

/// What a parameter's values must be, besides finite.
enum class Domain { kAny, kNotNegative, kPositive, kCount };

struct ParameterInfo {
  Parameter parameter;
  /// The name of its field in the API and of its column in a result.
  std::string_view name;
  std::string_view unit;
  Domain domain;
  /// The value when it is neither set nor swept.
  double fallback;
};

inline constexpr std::array<ParameterInfo, kParameterCount> kParameters = {{
    {Parameter::kDetuning, "detuning_hz", "Hz", Domain::kAny, 0},
    {Parameter::kDuration, "duration_s", "s", Domain::kNotNegative, 0},
    {Parameter::kTau, "tau_s", "s", Domain::kNotNegative, 0},
    {Parameter::kRepeats, "repeats", "", Domain::kCount, 1},
    {Parameter::kEpsilon, "epsilon_hz", "Hz", Domain::kAny, 0},
    // Without a Rabi frequency no time depends on it, so any fallback but 0 will do.
    {Parameter::kRabi, "rabi_hz", "Hz", Domain::kPositive, 1},
    {Parameter::kAngleError, "angle_error", "", Domain::kAny, 0},
    {Parameter::kFrequency, "frequency_hz", "Hz", Domain::kNotNegative, 0},
    {Parameter::kLinewidth, "linewidth_hz", "Hz", Domain::kNotNegative, 0},
}};

constexpr const ParameterInfo& info(Parameter parameter) {
  return kParameters[static_cast<std::size_t>(parameter)];
}

/// The parameter with this name. Refuses an unknown name, and lists the known ones.
Parameter parameter_named(std::string_view name);

/// One T for each parameter.
template <class T>
struct PerParameter {
  std::array<T, kParameterCount> values{};

  T& operator[](Parameter parameter) { return values[static_cast<std::size_t>(parameter)]; }
  const T& operator[](Parameter parameter) const {
    return values[static_cast<std::size_t>(parameter)];
  }
  bool operator==(const PerParameter&) const = default;
};

/// The parameters that are set to one value.
using Settings = PerParameter<std::optional<double>>;

}  // namespace baht

// Weighted sums of a solver's responses around one point: what the integrals over frequency and
// over an ensemble are made of.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "baht/core/backends/linear_response.h"
#include "baht/core/base/error.h"

namespace baht {

/// What a sample may have of its own.
struct SamplePoint {
  double detuning_hz = 0;
  double angle_error = 0;
  double frequency_hz = 0;
};

inline SamplePoint sample_point_of(const Point& point) {
  return {point.detuning_hz(), point[Parameter::kAngleError], point[Parameter::kFrequency]};
}

/// Reads places a batch at a time, and keeps `kSums` sums of `Take::of(response)`, an Eigen vector.
/// `Take::kNeed` is how much of a response that uses.
template <class Take, std::size_t kSums>
class WeightedSums {
 public:
  using Value = decltype(Take::of(LinearResponse{}));
  using Weights = std::array<double, kSums>;
  using Sums = std::array<Value, kSums>;

  WeightedSums(const LinearResponseSolver& solver, const Point& point, bool first_order,
               const std::stop_token& stop)
      : solver_(solver), first_order_(first_order), stop_(stop) {
    for (std::size_t p = 0; p < kParameterCount; ++p) batch_.values[p].fill(point.values[p]);
    sums_.fill(Value::Zero());
  }

  void add(const SamplePoint& place, const Weights& weights) {
    batch_[Parameter::kDetuning][batch_.count] = place.detuning_hz;
    batch_[Parameter::kAngleError][batch_.count] = place.angle_error;
    batch_[Parameter::kFrequency][batch_.count] = place.frequency_hz;
    weights_[batch_.count] = weights;
    if (++batch_.count == PointBatch::kCapacity) flush();
  }

  /// The sums of what was added since the last call.
  Sums take() {
    if (batch_.count > 0) flush();
    Sums taken = sums_;
    sums_.fill(Value::Zero());
    return taken;
  }

 private:
  void flush() {
    if (stop_.stop_requested()) throw Stopped();
    for (auto& values : batch_.values) {
      std::fill(values.data() + batch_.count, values.data() + batch_.padded_count(),
                values[batch_.count - 1]);
    }
    responses_.resize(batch_.count);
    solver_.read(batch_, Take::kNeed, first_order_, responses_, stop_);
    // Summing each batch apart keeps the rounding of millions of samples small.
    Sums part;
    part.fill(Value::Zero());
    for (std::size_t i = 0; i < batch_.count; ++i) {
      const Value value = Take::of(responses_[i]);
      for (std::size_t k = 0; k < kSums; ++k) part[k] += weights_[i][k] * value;
    }
    for (std::size_t k = 0; k < kSums; ++k) sums_[k] += part[k];
    batch_.count = 0;
  }

  PointBatch batch_;
  const LinearResponseSolver& solver_;
  bool first_order_;
  const std::stop_token& stop_;
  std::array<Weights, PointBatch::kCapacity> weights_;
  std::vector<LinearResponse> responses_;
  Sums sums_;
};

/// The memory of a WeightedSums, or of one batch's responses.
inline constexpr double kWeightedSumsBytes = sizeof(PointBatch) + PointBatch::kCapacity * 400.0;

}  // namespace baht

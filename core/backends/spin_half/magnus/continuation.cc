#include "baht/core/backends/spin_half/magnus/continuation.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace baht::spin_half {
namespace {

FrameRun::Parts parts_of(const ToggledFrame& frame) {
  const Quaternion<long double> back = frame.undo_drive();
  const auto rounded = [](const Quaternion<long double>& q) {
    const Vector v = q.v.cast<double>();
    return std::array{static_cast<double>(q.w), v.x(), v.y(), v.z()};
  };
  return {rounded(back), rounded(back * Quaternion<long double>{0, frame.drive}),
          rounded(back * Quaternion<long double>{0, frame.field})};
}

std::vector<FrameRun> lay_out(const FrameList& frames) {
  std::vector<FrameRun> runs(1);
  for (const ToggledFrame& frame : frames) {
    const long double exact_length = frame.field.norm();
    if (exact_length == 0) continue;
    // What is left of a right angle between the two must not make each frame a slot of its own.
    const long double overlap = frame.drive.dot(frame.field);
    const FrameRun::Slot key{
        static_cast<double>(exact_length), static_cast<double>(frame.drive.squaredNorm()),
        std::abs(overlap) < 1e-17L * exact_length ? 0 : static_cast<double>(overlap)};
    const std::vector<FrameRun::Slot>& known = runs.back().slots;
    auto slot =
        static_cast<std::uint32_t>(std::find(known.begin(), known.end(), key) - known.begin());
    if (slot == FrameRun::kMostSlots) {
      runs.emplace_back();
      slot = 0;
    }
    if (slot == runs.back().slots.size()) runs.back().slots.push_back(key);
    if (key.drive_squared != 0) runs.back().parts.push_back(parts_of(frame));
    const Vector axis = (frame.field / exact_length).cast<double>();
    runs.back().factors.push_back({{axis.x(), axis.y(), axis.z()}, slot});
  }
  return runs;
}

Sample turned(const Eigen::Matrix3d& turn, const Sample& sample) {
  return {sample.w, turn * sample.v};
}

}  // namespace

Continuation::Continuation(const TogglingFrames& toggling, std::stop_token stop)
    : unit_(lay_out(toggling.unit)),
      one_turn_(toggling.turn.cast<double>()),
      stop_(std::move(stop)) {
  if (!toggling.tail.empty()) tail_ = lay_out(toggling.tail);
  RotationMatrix turn = toggling.turn;
  for (std::uint64_t bit = std::bit_floor(toggling.repeats) / 2; bit != 0; bit /= 2) {
    doublings_.push_back({turn.cast<double>(), (toggling.repeats & bit) != 0});
    turn = power(turn, 2);
    if (doublings_.back().one_more) turn = toggling.turn * turn;
  }
  whole_turn_ = turn.cast<double>();
}

Sample Continuation::repeated(const Sample& unit) const {
  Sample product = unit;
  for (const Doubling& doubling : doublings_) {
    // The determinant of a large matrix is a difference of large numbers, and no guide.
    if (std::norm(product.w) + product.v.squaredNorm() < 2) product.normalize();
    product = turned(doubling.turn, product) * product;
    if (doubling.one_more) product = turned(one_turn_, product) * unit;
  }
  return product;
}

std::vector<Sample> Continuation::operator()(std::span<const Complex> lambdas) const {
  std::vector<Sample> samples = multiply_legs(unit_, lambdas, stop_);
  for (Sample& sample : samples) sample = repeated(sample);
  if (!tail_.empty()) {
    const std::vector<Sample> tails = multiply_legs(tail_, lambdas, stop_);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      samples[i] = turned(whole_turn_, tails[i]) * samples[i];
    }
  }
  return samples;
}

std::vector<Complex> half_circle(double radius, std::size_t count) {
  constexpr std::size_t kFinest = 512;
  static const std::vector<std::complex<long double>> kRoots = [] {
    std::vector<std::complex<long double>> roots;
    for (std::size_t i = 0; i <= kFinest; ++i) {
      const auto [cosine, sine] = cos_sin_deg(180.0L * i / kFinest);
      roots.emplace_back(cosine, sine);
    }
    return roots;
  }();
  std::vector<Complex> points(count + 1);
  for (std::size_t i = 0; i <= count; ++i) {
    points[i] = Complex(kRoots[i * kFinest / count] * static_cast<long double>(radius));
  }
  return points;
}

}  // namespace baht::spin_half

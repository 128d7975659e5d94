#include "baht/core/backends/spin_half/magnus/contour.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <unsupported/Eigen/FFT>

#include "baht/core/backends/spin_half/magnus/logarithm.h"

namespace baht::spin_half {
namespace {

constexpr double kMachineEpsilon = std::numeric_limits<double>::epsilon();
constexpr std::size_t kVanishing = 8;

// A circle at `fraction` of the radius, with enough samples that fraction^samples is below
// rounding.
struct ContourPlan {
  double fraction;
  std::size_t samples;
};

ContourPlan plan_for(std::size_t order) {
  if (order <= 8) return {0.7, 128};
  return order <= 32 ? ContourPlan{0.85, 256} : ContourPlan{0.92, 512};
}

class Contour {
 public:
  Contour(const ReducedFrames& reduction, std::size_t order, const std::stop_token& stop)
      : reduction_(reduction),
        core_(reduction.core, stop),
        conjugator_(TogglingFrames{.unit = reduction.conjugator}, stop),
        order_(order) {}

  struct Circle {
    std::vector<SeriesCoefficient> terms;
    /// The largest coefficient that should have vanished, over the largest sample.
    double stray = 0;
  };

  Circle sample(double radius, std::size_t count) const {
    const std::vector<Logarithm> values = logarithms(half_circle(radius, count / 2));
    thread_local Eigen::FFT<double> fft;
    std::vector<SeriesCoefficient> terms(order_);
    double noise = 0;
    double largest = 0;
    std::vector<Complex> half(values.size());
    std::vector<double> coefficients(count);
    for (int k = 0; k < 3; ++k) {
      // The conjugate turns the inverse transform of half a spectrum into the forward one.
      for (std::size_t i = 0; i < half.size(); ++i) {
        half[i] = std::conj(values[i][k]);
        largest = std::max(largest, std::norm(half[i]));
      }
      fft.inv(coefficients.data(), half.data(), static_cast<Eigen::Index>(count));
      for (std::size_t m = 1; m <= order_; ++m) terms[m - 1].value[k] = coefficients[m];
      // A branch that was lost on the way round leaves the far end complex.
      double stray = std::abs(coefficients[0]) + std::abs(half.back().imag()) / count;
      for (std::size_t j = 1; j <= kVanishing; ++j) {
        stray = std::max(stray, std::abs(coefficients[count - j]));
      }
      noise = std::isnan(stray) ? HUGE_VAL : std::max(noise, stray);
    }
    // Rounding in the frames themselves is smooth in λ, so the vanishing terms do not show it.
    const long double error =
        4 * noise + 2 * kMachineEpsilon * (std::sqrt(largest) + radius * reduction_.core.weight());
    long double scale = reduction_.multiple;
    for (std::size_t m = 1; m <= order_; ++m) {
      SeriesCoefficient& term = terms[m - 1];
      scale /= radius;
      term.value *= scale;
      term.error = error * scale + 4 * m * kMachineEpsilon * term.value.norm();
    }
    return {terms, noise / std::sqrt(largest)};
  }

 private:
  std::vector<Logarithm> logarithms(const std::vector<Complex>& circle) const {
    std::vector<Logarithm> values;
    if (reduction_.linear()) {
      const Vector field = reduction_.core.unit[0].field.cast<double>();
      for (const Complex lambda : circle) values.emplace_back(lambda * field);
    } else {
      values = follow(core_(circle), follow_ray(core_, circle[0], 16));
    }
    if (!reduction_.conjugator.empty()) {
      const std::vector<Sample> turns = conjugator_(circle);
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = turns[i].turn(values[i]);
    }
    return values;
  }

  const ReducedFrames& reduction_;
  Continuation core_, conjugator_;
  std::size_t order_;
};

// Low orders do better on a smaller circle if the logarithm is huge on the large one.
std::vector<SeriesCoefficient> best_of_circles(const ReducedFrames& reduction, double radius,
                                               std::size_t order, const std::stop_token& stop) {
  const Contour contour(reduction, order, stop);
  std::vector<SeriesCoefficient> best = contour.sample(radius, plan_for(order).samples).terms;
  const long double good_enough = 64 * kMachineEpsilon * reduction.full_weight;
  const long double smallest = 1 / (reduction.core.weight() + weight(reduction.conjugator));
  while (!(best[0].error < good_enough) && radius > smallest) {
    radius *= 0.7;
    const std::vector<SeriesCoefficient> terms =
        contour.sample(radius, plan_for(order).samples).terms;
    for (std::size_t m = 0; m < order; ++m) {
      if (!(best[m].error <= terms[m].error)) best[m] = terms[m];
    }
  }
  return best;
}

}  // namespace

std::vector<SeriesCoefficient> contour_terms(const ReducedFrames& reduction, double radius,
                                             std::size_t order, const std::stop_token& stop) {
  std::vector<SeriesCoefficient> terms(order);
  if (reduction.core.unit.empty()) return terms;
  if (reduction.linear() && reduction.conjugator.empty()) {
    terms[0].value = reduction.multiple * reduction.core.unit[0].field;
  } else {
    // A conjugator's terms fall as (2·weight·λ)^m / m!, which is largest at the order wanted here.
    const long double widest = static_cast<long double>(order) / (2 * weight(reduction.conjugator));
    radius = static_cast<double>(std::min<long double>(plan_for(order).fraction * radius, widest));
    terms = best_of_circles(reduction, radius, order, stop);
  }
  terms[0].error = std::max(terms[0].error, 2 * kMachineEpsilon * reduction.full_weight);
  tidy(terms, reduction);
  return terms;
}

double stray_on_circle(const TogglingFrames& toggling, double radius, const std::stop_token& stop) {
  const ReducedFrames plain{.core = toggling};
  return Contour(plain, 1, stop).sample(radius, 512).stray;
}

}  // namespace baht::spin_half

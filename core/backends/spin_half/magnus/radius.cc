#include "baht/core/backends/spin_half/magnus/radius.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "baht/core/backends/spin_half/magnus/contour.h"
#include "baht/core/backends/spin_half/magnus/logarithm.h"

namespace baht::spin_half {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr std::size_t kFewestSamples = 64;
constexpr std::size_t kMostSamples = 512;
// Steps from one circle to the next, in the logarithm of the radius.
constexpr double kLongStep = 0.3;
constexpr double kStep = 0.1;
constexpr double kShortestStep = 1e-3;
constexpr int kMostCircles = 400;
// Until cos θ is 2 away from 1 somewhere on a circle, it cannot be −1 inside it.
constexpr double kSafeExcursion = 1.5;

// A guess at a root of sin²θ, and the half-width of the three samples that will improve it.
struct RootGuess {
  Complex lambda;
  double width = 0;
  bool may_split = true;
};

double size(Complex z) { return std::sqrt(std::norm(z)); }

// Whether rounding has swamped a sample. The determinant, which must be 1, shows it.
bool swamped(const Sample& sample) {
  const double error = size(sample.w * sample.w + dot(sample.v, sample.v) - 1.0);
  return !(error < 1e-4 * (1 + std::norm(sample.w)) + 1e-13 * sample.v.squaredNorm());
}

double excursion_of(const std::vector<Sample>& samples) {
  double excursion = 0;
  for (const Sample& sample : samples) excursion = std::max(excursion, size(sample.w - 1.0));
  return excursion;
}

// Starts a guess wherever Newton's step to cos θ = `target` is short, and shorter than next door.
void seed(const std::vector<Complex>& circle, const std::vector<Sample>& samples, double target,
          std::vector<RootGuess>& guesses) {
  const std::size_t last = circle.size() - 1;
  const auto before = [](const auto& at, std::size_t i) { return i > 0 ? at(i - 1) : conj(at(1)); };
  const auto after = [last](const auto& at, std::size_t i) {
    return i < last ? at(i + 1) : conj(at(last - 1));
  };
  const auto point = [&](std::size_t i) { return circle[i]; };
  const auto cosine = [&](std::size_t i) { return samples[i].w; };
  std::vector<double> steps(circle.size());
  for (std::size_t i = 0; i <= last; ++i) {
    steps[i] = std::norm(cosine(i) - target) * std::norm(after(point, i) - before(point, i)) /
               std::norm(after(cosine, i) - before(cosine, i));
  }
  const double radius = circle[0].real();
  // On the real axis the slope can vanish right between two roots, so its ends always count.
  for (std::size_t i = 0; i <= last; ++i) {
    const bool at_end = i == 0 || i == last;
    const bool least =
        steps[i] <= steps[i > 0 ? i - 1 : 1] && steps[i] <= steps[i < last ? i + 1 : i - 1];
    if ((least && steps[i] < 0.04 * radius * radius) ||
        (at_end && size(cosine(i) - target) < 0.3)) {
      guesses.push_back({circle[i], radius / static_cast<double>(last)});
    }
  }
}

class RootSearch {
 public:
  RootSearch(const TogglingFrames& toggling, const std::stop_token& stop)
      : propagator_(toggling, stop),
        pi_bound_(static_cast<double>(std::numbers::pi / toggling.weight())) {}

  Radius run() {
    double cleared = 0.99 * pi_bound_;
    double cleared_excursion = 2;
    double step = kLongStep;
    std::size_t count = kFewestSamples;
    for (int circles = 0; circles < kMostCircles; ++circles) {
      const double radius = std::min(cleared * std::exp(step), nearest_ * 1.001);
      const std::vector<Complex> circle = half_circle(radius, count);
      const std::vector<Sample> samples = propagator_(circle);
      const double excursion = excursion_of(samples);
      // A root is only found from a circle on which cos θ is not yet far larger than there.
      const bool lost = std::any_of(samples.begin(), samples.end(), swamped);
      if ((lost || excursion > std::max(3.0, 3 * cleared_excursion)) && step > kShortestStep) {
        step /= 2;
        continue;
      }
      if (lost) break;
      if (excursion > kSafeExcursion) {
        // Where cos θ grows as λ^k, it also turns k times round the circle.
        const double power = std::log(excursion / cleared_excursion) / std::log(radius / cleared);
        if (power > static_cast<double>(count) / 6 && count < kMostSamples) {
          count *= 2;
          continue;
        }
        if (step > kStep) {
          step = kStep;
          continue;
        }
        std::vector<RootGuess> guesses;
        seed(circle, samples, -1, guesses);
        if (excursion > 2) seed(circle, samples, 1, guesses);
        refine(std::move(guesses), radius);
      }
      if (nearest_ <= radius) return {std::max(nearest_, pi_bound_)};
      cleared = radius;
      cleared_excursion = excursion;
      step = std::min(1.5 * step, excursion < kSafeExcursion ? kLongStep : kStep);
    }
    return {std::clamp(nearest_, pi_bound_, std::max(cleared, pi_bound_)), Radius::kAtLeast};
  }

 private:
  // Moves each guess to the nearer root of the parabola through three samples, which also converges
  // where two roots are close or the same. The farther root then becomes a guess of its own.
  void refine(std::vector<RootGuess> guesses, double radius) {
    constexpr int kMostSteps = 40;
    for (int step = 0; step < kMostSteps && !guesses.empty(); ++step) {
      std::vector<Complex> points;
      for (const RootGuess& guess : guesses) {
        points.insert(points.end(),
                      {guess.lambda - guess.width, guess.lambda, guess.lambda + guess.width});
      }
      const std::vector<Sample> samples = propagator_(points);
      std::vector<RootGuess> next;
      for (std::size_t i = 0; i < guesses.size(); ++i) {
        const RootGuess& guess = guesses[i];
        const Sample* three = &samples[3 * i];
        const Complex value = sine_squared(three[1]);
        const Complex slope = (sine_squared(three[2]) - sine_squared(three[0])) / 2.0;
        const Complex bend = (sine_squared(three[2]) + sine_squared(three[0])) / 2.0 - value;
        Complex root = std::sqrt(slope * slope - 4.0 * bend * value);
        if ((std::conj(slope) * root).real() < 0) root = -root;
        const Complex widths = value == 0.0 ? 0 : -2.0 * value / (slope + root);
        const Complex lambda = guess.lambda + widths * guess.width;
        const double moved = size(widths) * guess.width;
        if (!(size(lambda) > 0.7 * radius && size(lambda) < 1.4 * radius)) continue;
        bool may_split = guess.may_split;
        if (may_split && moved < 1e-3 * radius) {
          const Complex other = -(slope + root) / (2.0 * bend) * guess.width;
          const double apart = size(guess.lambda + other - lambda);
          // Roots that are still too close to tell apart get another chance at the next step.
          may_split = apart < 4 * moved;
          if (!may_split && apart < 0.15 * radius) {
            next.push_back({guess.lambda + other, apart / 8, false});
          }
        }
        // The longer it takes, the more likely that noise is all that still moves the guess.
        if (moved < (step < 12 ? 1e-11 : step < 24 ? 1e-8 : 1e-6) * radius) {
          const Logarithm rate = (three[2].v - three[0].v) / 2.0;
          test(lambda, three[1].w.real(), (three[1].v + widths * rate).norm(),
               rate.norm() / guess.width);
        } else if (!known(lambda, moved)) {
          next.push_back({lambda, std::min(moved, guess.width), may_split});
        }
      }
      guesses = std::move(next);
    }
  }

  // Whether a guess is closing in on a root that has been tested.
  bool known(Complex lambda, double moved) const {
    const Complex upper(lambda.real(), std::abs(lambda.imag()));
    return moved < 1e-6 * size(lambda) &&
           std::any_of(roots_.begin(), roots_.end(),
                       [&](Complex root) { return size(root - upper) < 1e-10 * size(lambda); });
  }

  // `offset` is how far the matrix is from ±1 at the root, and `rate` how fast that changes with λ.
  void test(Complex root, double cosine, double offset, double rate) {
    const double distance = size(root);
    if (known(root, 0)) return;
    roots_.emplace_back(root.real(), std::abs(root.imag()));
    if (distance >= nearest_ || offset < 1e-11 * distance * rate) return;
    if (cosine > 0) {
      const Logarithm near = follow_ray(propagator_, root * 0.995, 128);
      if (size(dot(near, near)) < std::numbers::pi * std::numbers::pi) return;
    }
    nearest_ = distance;
  }

  Continuation propagator_;
  double pi_bound_;
  double nearest_ = kInfinity;
  std::vector<Complex> roots_;
};

}  // namespace

Radius find_radius(const ReducedFrames& reduction, const std::stop_token& stop) {
  return reduction.linear() ? Radius{kInfinity} : RootSearch(reduction.core, stop).run();
}

bool surely_converges(const ReducedFrames& reduction, double size, const std::stop_token& stop) {
  const long double norm_integral = size * reduction.core.weight();
  if (reduction.linear() || norm_integral < std::numbers::pi) return true;
  // cos θ has next to nothing past that power of λ, so the samples cannot miss its peaks.
  if (norm_integral > kFewestSamples / 4.0) return false;
  const std::vector<Sample> samples =
      Continuation(reduction.core, stop)(half_circle(size, kFewestSamples));
  return excursion_of(samples) < kSafeExcursion && std::ranges::none_of(samples, swamped);
}

Radius confirm(const ReducedFrames& reduction, Radius radius, const std::stop_token& stop) {
  if (std::isinf(radius.value)) return radius;
  const auto pi_bound = static_cast<double>(std::numbers::pi / reduction.core.weight());
  for (double inside = 0.95 * radius.value; inside > pi_bound;) {
    const double stray = stray_on_circle(reduction.core, inside, stop);
    if (stray < 1e-5) {
      if (radius.kind == Radius::kAtLeast) return {inside, Radius::kAtLeast};
      return {radius.value, stray < 1e-7 ? Radius::kExact : Radius::kEstimate};
    }
    radius.kind = Radius::kAtLeast;
    inside *= 0.9;
  }
  return radius.kind == Radius::kAtLeast ? Radius{pi_bound, Radius::kAtLeast} : radius;
}

}  // namespace baht::spin_half

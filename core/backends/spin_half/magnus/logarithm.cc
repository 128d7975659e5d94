#include "baht/core/backends/spin_half/magnus/logarithm.h"

#include <cmath>
#include <numbers>

namespace baht::spin_half {
namespace {

// θ / sin θ on the principal branch, for |sin²θ| < 0.01.
Complex arc_over_sine(Complex square) {
  Complex sum = 0;
  for (int k = 8; k >= 1; --k) {
    sum = (1.0 + sum) * square * ((2.0 * k - 1) * (2 * k - 1) / (2 * k * (2 * k + 1)));
  }
  return 1.0 + sum;
}

Logarithm nearest_logarithm(const Sample& sample, const Logarithm& guess) {
  const double size = sample.v.squaredNorm();
  if (size == 0) return guess;
  const Complex square = sine_squared(sample);
  Complex sine = std::sqrt(square);
  // Either root will do; this one makes exp(iθ) = cos θ + i sin θ a sum without cancellation.
  if ((std::conj(sample.w) * sine).imag() > 0) sine = -sine;
  const Complex phase = sample.w + Complex(0, 1) * sine;
  const Complex angle(std::arg(phase), -std::log(std::norm(phase)) / 2);
  const Complex guessed_angle = sample.v.dot(guess) / size * sine;
  const double turns = std::round((guessed_angle - angle).real() / (2 * std::numbers::pi));
  if (turns == 0 && std::norm(square) < 1e-4 && sample.w.real() > 0) {
    return arc_over_sine(square) * sample.v;
  }
  return (angle + 2 * std::numbers::pi * turns) / sine * sample.v;
}

}  // namespace

Complex sine_squared(const Sample& sample) {
  return sample.v.squaredNorm() < 1 ? dot(sample.v, sample.v) : (1.0 - sample.w) * (1.0 + sample.w);
}

std::vector<Logarithm> follow(std::span<const Sample> samples, const Logarithm& start) {
  std::vector<Logarithm> logarithms;
  logarithms.reserve(samples.size());
  for (const Sample& sample : samples) {
    logarithms.push_back(nearest_logarithm(sample, logarithms.empty() ? start : logarithms.back()));
  }
  return logarithms;
}

Logarithm follow_ray(const Continuation& propagator, Complex lambda, std::size_t steps) {
  // The steps shorten towards the end, where a singularity may be near.
  std::vector<Complex> ray(steps);
  for (std::size_t i = 0; i < steps; ++i) {
    const double left = static_cast<double>(steps - 1 - i) / static_cast<double>(steps);
    ray[i] = lambda * (1 - left * left);
  }
  return follow(propagator(ray), Logarithm::Zero()).back();
}

}  // namespace baht::spin_half

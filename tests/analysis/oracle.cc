#include "tests/analysis/oracle.h"

#include <boost/math/quadrature/gauss.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <complex>
#include <numbers>

#include "tests/analysis/timeline.h"

namespace baht::oracle {
namespace {

using enum Parameter;
using Number = std::complex<long double>;
constexpr long double kPi = std::numbers::pi_v<long double>;

struct Matrix {
  Number a = 1, b = 0, c = 0, d = 1;

  Matrix operator*(const Matrix& m) const {
    return {a * m.a + b * m.c, a * m.b + b * m.d, c * m.a + d * m.c, c * m.b + d * m.d};
  }
  Matrix adjoint() const { return {conj(a), conj(c), conj(b), conj(d)}; }
};

Matrix pauli(const Vector& v) { return {v[2], {v[0], -v[1]}, {v[0], v[1]}, -v[2]}; }

Vector components(const Matrix& m) { return {m.c.real(), m.c.imag(), m.a.real()}; }

Components rounded(const Vector& v) {
  return {static_cast<double>(v[0]), static_cast<double>(v[1]), static_cast<double>(v[2])};
}

// The propagator of a fraction of the event.
Matrix propagator(const Event& event, long double detuning_hz, long double epsilon_hz,
                  long double fraction = 1) {
  const Number axis = event.about_z ? 0 : std::polar(1.0L, event.phase_deg * kPi / 180);
  Vector half = {axis.real(), axis.imag(), event.about_z ? 1.0L : 0};
  for (int k = 0; k < 3; ++k) {
    half[k] = kPi * fraction *
              (half[k] * event.turns +
               event.seconds * (detuning_hz * event.field[k] + epsilon_hz * event.signal[k]));
  }
  const long double angle = std::hypot(half[0], half[1], half[2]);
  const Number factor(0, angle == 0 ? 0 : -std::sin(angle) / angle);
  const Matrix m = pauli(half);
  return {std::cos(angle) + factor * m.a, factor * m.b, factor * m.c,
          std::cos(angle) + factor * m.d};
}

// The signal as the end of the sequence sees it, averaged over the event by quadrature.
Vector mean_signal(const Event& event, long double detuning_hz, const Matrix& later) {
  const bool commutes = event.turns == 0 && event.field == Vector{0, 0, 1} &&
                        event.signal[0] == 0 && event.signal[1] == 0;
  if (commutes) return components(later * pauli(event.signal) * later.adjoint());
  using Gauss = boost::math::quadrature::gauss<long double, 20>;
  const int pieces =
      2 + static_cast<int>(std::abs(event.turns) + 2 * std::abs(detuning_hz) * event.seconds);
  Vector mean{};
  for (int piece = 0; piece < pieces; ++piece) {
    for (std::size_t node = 0; node < 20; ++node) {
      const long double place = (node % 2 == 0 ? 1 : -1) * Gauss::abscissa()[node / 2];
      const Matrix u =
          later * propagator(event, detuning_hz, 0, (piece + (1 + place) / 2) / pieces);
      const Vector seen = components(u * pauli(event.signal) * u.adjoint());
      for (int k = 0; k < 3; ++k) mean[k] += seen[k] * Gauss::weights()[node / 2] / (2 * pieces);
    }
  }
  return mean;
}

using Wide = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<100>,
                                           boost::multiprecision::et_off>;
using Series = std::vector<Wide>;
// w − i(xσx + yσy + zσz), each part a series in λ.
using Spinor = std::array<Series, 4>;

void add_product(Series& sum, int sign, const Series& a, const Series& b) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    if (a[i] == 0) continue;
    for (std::size_t j = 0; i + j < sum.size(); ++j) {
      if (b[j] != 0) sum[i + j] += sign * a[i] * b[j];
    }
  }
}

Spinor operator*(const Spinor& a, const Spinor& b) {
  constexpr int kSigns[4][4] = {{1, 1, 1, 1}, {1, -1, 1, -1}, {1, -1, -1, 1}, {1, 1, -1, -1}};
  Spinor product;
  product.fill(Series(a[0].size()));
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) add_product(product[i ^ j], kSigns[i][j], a[i], b[j]);
  }
  return product;
}

// The exponential's Taylor series, with λ multiplying the field and the signal.
Spinor series_of(const Event& event, const Experiment& experiment, std::size_t size) {
  const Wide& pi = boost::math::constants::pi<Wide>();
  Spinor exponent;
  exponent.fill(Series(size));
  Spinor sum = exponent;
  sum[0][0] = 1;
  if (event.about_z) {
    exponent[3][0] = pi * Wide(event.turns);
  } else if (event.turns != 0) {
    exponent[1][0] = pi * Wide(event.turns) * cos(event.phase_deg * pi / 180);
    exponent[2][0] = pi * Wide(event.turns) * sin(event.phase_deg * pi / 180);
  }
  if (event.seconds == 0) {
    sum[0][0] = cos(pi * Wide(event.turns));
    const Wide ratio =
        event.turns == 0 ? 0 : sin(pi * Wide(event.turns)) / (pi * Wide(event.turns));
    for (int k = 1; k < 4; ++k) sum[k][0] = ratio * exponent[k][0];
    return sum;
  }
  for (int k = 0; k < 3; ++k) {
    exponent[k + 1][1] = pi * Wide(event.seconds) *
                         (Wide(experiment.settings[kDetuning].value_or(0)) * Wide(event.field[k]) +
                          Wide(experiment.settings[kEpsilon].value_or(0)) * Wide(event.signal[k]));
  }
  Spinor term = sum;
  for (std::size_t power = 1; power < size + (event.turns == 0 ? 0 : 60); ++power) {
    term = exponent * term;
    for (int k = 0; k < 4; ++k) {
      for (std::size_t i = 0; i < size; ++i) sum[k][i] += term[k][i] /= power;
    }
  }
  return sum;
}

}  // namespace

Components coupling(const Experiment& experiment) {
  const std::vector<Event> events = timeline(experiment);
  const long double detuning = experiment.settings[kDetuning].value_or(0);
  const long double epsilon = experiment.settings[kEpsilon].value_or(0);
  const long double t = duration(events);
  Matrix bare;
  Matrix sensing;
  Vector a{};
  long double longest = 0;
  for (auto event = events.rbegin(); event != events.rend(); ++event) {
    const Vector mean = mean_signal(*event, detuning, bare);
    for (int k = 0; k < 3; ++k) a[k] += mean[k] * event->seconds / t;
    longest = std::max(longest, std::hypot(event->signal[0], event->signal[1], event->signal[2]));
    bare = bare * propagator(*event, detuning, 0);
    sensing = sensing * propagator(*event, detuning, epsilon);
  }
  if (epsilon != 0) {
    const Matrix u = sensing * bare.adjoint();
    const long double sine = std::hypot(abs(u.c), u.a.imag());
    const long double scale =
        sine == 0 ? 0 : std::atan2(sine, u.a.real()) / sine / (kPi * epsilon * t);
    a = {-u.c.imag() * scale, u.c.real() * scale, -u.a.imag() * scale};
  }
  return rounded({a[0] / longest, a[1] / longest, a[2] / longest});
}

Components evolve(const Experiment& experiment, const Components& start) {
  Matrix state = pauli({start[0], start[1], start[2]});
  for (const Event& event : timeline(experiment)) {
    const Matrix u = propagator(event, experiment.settings[kDetuning].value_or(0),
                                experiment.settings[kEpsilon].value_or(0));
    state = u * state * u.adjoint();
  }
  return rounded(components(state));
}

std::vector<Components> magnus(const Experiment& experiment, int order) {
  const std::vector<Event> events = timeline(experiment);
  const std::size_t size = order + 1;
  Spinor u = series_of({}, experiment, size);
  Spinor undo = u;
  for (const Event& event : events) u = series_of(event, experiment, size) * u;
  for (int k = 0; k < 4; ++k) undo[k][0] = k == 0 ? u[k][0] : -u[k][0];
  u = undo * u;
  // θ / sin θ = Σ (1 − cos θ)^k · k! / (2k + 1)!!
  Series versine(size);
  for (std::size_t i = 1; i < size; ++i) versine[i] = -u[0][i];
  Series ratio(size);
  for (int k = order / 2 + 1; k >= 1; --k) {
    Series next(size);
    add_product(next, 1, versine, ratio);
    for (Wide& value : next) value = value * k / (2 * k + 1);
    next[0] = 1;
    ratio = next;
  }
  std::vector<Components> terms(order);
  for (int k = 0; k < 3; ++k) {
    Series logarithm(size);
    add_product(logarithm, 1, ratio, u[k + 1]);
    for (int m = 1; m <= order; ++m) {
      terms[m - 1][k] = static_cast<double>(
          logarithm[m] / (boost::math::constants::pi<Wide>() * Wide(duration(events))));
    }
  }
  return terms;
}

}  // namespace baht::oracle

#include "tests/analysis/oracle.h"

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

Matrix propagator(const Event& event, long double detuning_hz, long double epsilon_hz) {
  const long double half = event.angle_deg * kPi / 360;
  if (event.about_z || event.seconds > 0) {
    const long double phase = half + kPi * (detuning_hz + event.sign * epsilon_hz) * event.seconds;
    return {std::polar(1.0L, -phase), 0, 0, std::polar(1.0L, phase)};
  }
  const Number axis = std::polar(1.0L, event.phase_deg * kPi / 180);
  const Number off(0, -std::sin(half));
  return {std::cos(half), off * conj(axis), off * axis, std::cos(half)};
}

using Wide = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<100>,
                                           boost::multiprecision::et_off>;
using Series = std::vector<Wide>;
// w − i(xσx + yσy + zσz), each part a series in λ.
using Spinor = std::array<Series, 4>;

void add_product(Series& sum, int sign, const Series& a, const Series& b) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    if (a[i] == 0) continue;
    for (std::size_t j = 0; i + j < sum.size(); ++j) sum[i + j] += sign * a[i] * b[j];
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

Spinor series_of(const Event& event, const Wide& field_hz, std::size_t size) {
  const Wide& pi = boost::math::constants::pi<Wide>();
  Spinor spinor;
  spinor.fill(Series(size));
  if (event.seconds > 0) {
    Wide term = 1;
    for (std::size_t k = 0; k < size; ++k) {
      spinor[k % 2 == 0 ? 0 : 3][k] = k % 4 < 2 ? term : -term;
      term *= pi * field_hz * Wide(event.seconds) / (k + 1);
    }
    return spinor;
  }
  const Wide sine = sin(event.angle_deg * pi / 360);
  spinor[0][0] = cos(event.angle_deg * pi / 360);
  if (event.about_z) {
    spinor[3][0] = sine;
  } else {
    spinor[1][0] = sine * cos(event.phase_deg * pi / 180);
    spinor[2][0] = sine * sin(event.phase_deg * pi / 180);
  }
  return spinor;
}

}  // namespace

Components coupling(const Experiment& experiment) {
  const std::vector<Event> events = timeline(experiment);
  const long double detuning = experiment.settings[kDetuning].value_or(0);
  const long double epsilon = experiment.settings[kEpsilon].value_or(0);
  const long double t = duration(events);
  Matrix bare;
  Matrix sensing;
  std::array<long double, 3> a{};
  for (auto event = events.rbegin(); event != events.rend(); ++event) {
    const Matrix carried = bare * Matrix{1, 0, 0, -1} * bare.adjoint();
    const long double share = event->sign * event->seconds / t;
    a = {a[0] + share * carried.c.real(), a[1] + share * carried.c.imag(),
         a[2] + share * carried.a.real()};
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
  return {static_cast<double>(a[0]), static_cast<double>(a[1]), static_cast<double>(a[2])};
}

std::vector<Components> magnus(const Experiment& experiment, int order) {
  const std::vector<Event> events = timeline(experiment);
  const std::size_t size = order + 1;
  Spinor u = series_of({}, 0, size);
  Spinor undo = u;
  for (const Event& event : events) {
    const Wide field = Wide(experiment.settings[kDetuning].value_or(0)) +
                       event.sign * Wide(experiment.settings[kEpsilon].value_or(0));
    u = series_of(event, field, size) * u;
  }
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

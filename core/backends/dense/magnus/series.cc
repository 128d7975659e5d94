#include "baht/core/backends/dense/magnus/series.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/magnus/series_product.h"
#include "baht/core/backends/dense/magnus/symmetry.h"
#include "baht/core/numerics/series_growth.h"

namespace baht::dense {
namespace {

constexpr double kRoundoff = std::numeric_limits<double>::epsilon();
// The second run's unit of λ. It is no power of two, so every rounding differs.
constexpr double kSecondUnit = 0.8937;

// The products of series that a Fold takes.
double folded_products(const Program& program, double cycles) {
  double count = 2 * std::log2(cycles);
  for (const LoopBody& passage : program.passages) {
    for (const Operation& operation : passage.operations)
      count += 1 + 2 * std::log2(std::max(static_cast<double>(operation.passes), 1.0));
  }
  return count;
}

double most_cycles(const CompiledExperiment& compiled) {
  return compiled.grid().bounds(Parameter::kRepeats).second *
         static_cast<double>(compiled.program().cycles);
}

double count_evolutions(const Program& program) {
  return static_cast<double>(std::ranges::count_if(
      program.elements, [](const Element& e) { return std::holds_alternative<Evolution>(e); }));
}

// Past this many frames, folding is worth more than the exact reduction.
double most_legs(const Program& program) { return 64 + 4 * folded_products(program, 1); }

// How one point's logarithm is found: log W = multiple·B·(log C)·B⁻¹.
class SeriesPlan {
 public:
  SeriesPlan(const ControlFrame& control_frame, double duration_s, double constant_hz)
      : control_frame_(control_frame),
        survey_(frame_structure(control_frame)),
        constant_hz_(constant_hz) {
    const std::uint64_t unit = survey_.unit_cycles;
    const ReducedFingerprints& reduction = survey_.reduction;
    whole_units_ = unit != 0 && control_frame.cycles() % unit == 0;
    by_legs_ =
        whole_units_ && static_cast<double>(reduction.core.size() + reduction.conjugator.size()) <=
                            most_legs(control_frame.program());
    // NOLINTNEXTLINE(bugprone-integer-division): it counts whole units.
    if (whole_units_) multiple_ = static_cast<double>(control_frame.cycles() / unit);
    double seconds = duration_s / multiple_;
    if (by_legs_) {
      multiple_ *= static_cast<double>(reduction.periods);
      seconds = 0;
      for (const FingerprintedFrame& frame : reduction.core)
        seconds += std::abs(frame.weight) * frame.seconds;
    }
    // A multiple of the identity moves no singularity, so half the spread bounds as the norm does.
    for (int sign = control_frame.has_signal() ? -1 : 1; sign <= 1; ++sign) {
      const RealVector values = eigenvalues(control_frame.field(sign));
      norm_hz_ = std::max(norm_hz_, values.cwiseAbs().maxCoeff());
      spread_hz_ = std::max(spread_hz_, spread(values));
    }
    core_seconds_ = seconds;
    steps_ = control_frame.program().cycle().unfolded *
             static_cast<double>(unit == 0 ? control_frame.cycles() : unit);
  }

  const Symmetries& symmetries() const { return survey_.symmetries; }
  bool ends() const { return symmetries().commuting || symmetries().nested_echo; }
  bool linear_core() const {
    const std::vector<FingerprintedFrame>& core = survey_.reduction.core;
    return whole_units_ && core.size() == 1 && core[0].straight();
  }
  double multiple() const { return multiple_; }
  double norm_hz() const { return norm_hz_; }
  /// The radius that the π bound gives.
  double bound() const { return 1 / (spread_hz_ * core_seconds_); }

  /// The unit of λ that keeps coefficients within a double's range.
  double scale() const {
    const double units = whole_units_ ? 1 : static_cast<double>(control_frame_.cycles());
    return std::sqrt(units * control_frame_.program().cycle().unfolded) /
           (3 * norm_hz_ * core_seconds_);
  }

  /// The rounding that both runs share, relative to a coefficient: that of the pulses, and that
  /// which the constant left in the field. Each of an order's factors has it.
  double shared_rounding(std::size_t order) const {
    return kRoundoff * static_cast<double>(order) *
           (2 + constant_hz_ / norm_hz_ + steps_ * (1 + control_frame_.most_turns()) / 4);
  }

  struct SeriesRun {
    PowerSeries logarithm;
    /// The norms of log C's coefficients, and of the largest on the way to the result.
    std::vector<double> core;
    std::vector<double> peaks;
  };

  SeriesRun run(std::size_t order, double scale) const {
    SeriesArithmetic arithmetic(control_frame_.dimension(), order, control_frame_.stop());
    SeriesProduct product(control_frame_, arithmetic, scale);
    SeriesRun run{.logarithm = arithmetic.logarithm(core(product, arithmetic))};
    for (std::size_t m = 0; m <= order; ++m) {
      if (m > 1 && linear_core() && by_legs_) run.logarithm[m].setZero();
      run.core.push_back(magnitude(run.logarithm[m]));
    }
    if (by_legs_ && !survey_.reduction.conjugator.empty()) {
      PowerSeries outer = product.of_frames(survey_.reduction.conjugator, survey_.unit_cycles);
      run.logarithm = arithmetic.times(outer, run.logarithm);
      for (ComplexMatrix& coefficient : outer) coefficient.adjointInPlace();
      run.logarithm = arithmetic.times(run.logarithm, outer);
    }
    for (std::size_t m = 0; m <= order; ++m) run.peaks.push_back(arithmetic.peak(m));
    return run;
  }

 private:
  PowerSeries core(SeriesProduct& product, SeriesArithmetic& arithmetic) const {
    const std::uint64_t unit = survey_.unit_cycles;
    if (by_legs_) return product.of_frames(survey_.reduction.core, unit);
    if (unit == 0) return product.of_cycles(control_frame_.cycles());
    if (whole_units_) return product.of_cycles(unit);
    const PowerSeries units =
        arithmetic.power(product.of_cycles(unit), control_frame_.cycles() / unit);
    return arithmetic.times(product.of_cycles(control_frame_.cycles() % unit), units);
  }

  const ControlFrame& control_frame_;
  FrameStructure survey_;
  double constant_hz_;
  bool whole_units_ = false;
  bool by_legs_ = false;
  double multiple_ = 1;
  double norm_hz_ = 0;
  double spread_hz_ = 0;
  double core_seconds_ = 0;
  double steps_ = 0;
};

MatrixTerm term_of(const ComplexMatrix& matrix, double error, long double unit_hz) {
  const double size = magnitude(matrix);
  if (size <= error / 2 || size < std::numeric_limits<double>::min())
    return {ComplexMatrix::Zero(matrix.rows(), matrix.cols()), 0, error * unit_hz};
  return {matrix * (1 / size), size * unit_hz, error * unit_hz};
}

// Fills in the terms up to `order`, and estimates the radius from them.
void expand(const SeriesPlan& plan, std::size_t order, double duration_s, MagnusSeries& series) {
  const double scale = plan.scale();
  const SeriesPlan::SeriesRun first = plan.run(order, scale);
  const SeriesPlan::SeriesRun second = plan.run(order, scale * kSecondUnit);
  long double unit_hz = plan.multiple() / (2 * std::numbers::pi_v<long double> * duration_s);
  std::vector<double> sizes;
  for (std::size_t m = 1; m <= order; ++m) {
    unit_hz /= scale;
    const double stretch = std::pow(kSecondUnit, -static_cast<double>(m));
    const ComplexMatrix& value = first.logarithm[m];
    const double error = 4 * magnitude(value - stretch * second.logarithm[m]) +
                         magnitude(value + value.adjoint()) +
                         plan.shared_rounding(m) * first.peaks[m];
    const bool stands_out =
        first.core[m] > 10 * std::abs(first.core[m] - stretch * second.core[m]) &&
        first.core[m] > 10 * plan.shared_rounding(m) * first.peaks[m];
    sizes.push_back(stands_out ? first.core[m] : 0);
    if (m > series.terms.size() || (m % 2 == 0 && plan.symmetries().mirror)) continue;
    series.terms[m - 1] = term_of(Complex(0, 0.5) * (value - value.adjoint()), error, unit_hz);
  }
  if (std::isinf(series.radius.value)) return;
  // The last orders may be lost in rounding where the earlier ones are not.
  while (sizes.size() >= 2 && sizes.back() == 0 && sizes[sizes.size() - 2] == 0) sizes.pop_back();
  if (const auto radius = radius_from_growth(sizes); radius && *radius * scale > plan.bound())
    series.radius = {*radius * scale, Radius::kEstimate};
  else if (radius)
    series.radius.kind = Radius::kEstimate;
}

}  // namespace

MagnusSeries magnus_series(const Operators& operators, const Program& program, const Point& point,
                           const Orders& orders, const std::stop_token& stop) {
  ControlFrame control_frame(operators, program, point, stop);
  const RealVector constant = control_frame.take_constant();
  const SeriesPlan plan(control_frame, point.duration_s(), constant.cwiseAbs().maxCoeff());
  MagnusSeries series{.terms = std::vector(orders.wanted, MatrixTerm{0 * control_frame.identity()}),
                      .radius = {HUGE_VAL, Radius::kExact}};
  if (!plan.ends() && !plan.linear_core()) series.radius = {plan.bound(), Radius::kAtLeast};
  if (!plan.symmetries().nested_echo) {
    const bool settled = series.radius.value > orders.enough || std::isinf(series.radius.value);
    expand(plan, plan.ends() ? 1 : std::max(orders.wanted, settled ? 1 : orders.for_radius),
           point.duration_s(), series);
  }
  MatrixTerm& mean = series.terms[0];
  ComplexMatrix sum = mean.direction * static_cast<double>(mean.size_hz);
  sum.diagonal() += constant;
  mean = term_of(sum, static_cast<double>(mean.error_hz) + 2 * kRoundoff * constant.norm(), 1);
  return series;
}

double series_seconds(const CompiledExperiment& compiled, std::size_t order) {
  const Program& program = compiled.program();
  const double cycles = most_cycles(compiled);
  const auto m = static_cast<double>(order);
  const double walked = surveyed_cycles(cycles) * program.cycle().unfolded;
  const double factors =
      std::max(folded_products(program, cycles), std::min(walked, most_legs(program)) / 2);
  double pulses = count_evolutions(program);
  if (pulses > SeriesProduct::kKeptPulses) pulses = factors;
  const double one_run =
      factors * m * (m + 5) / 2 + pulses * (m + 1) * (38 + 2 * m) + m * m * m / 6;
  // A rotation that the control frame does not keep is built for each use, so for each coefficient.
  std::vector<Index> levels(compiled.system().spins.size());
  std::ranges::transform(compiled.system().spins, levels.begin(), levels_of);
  const double rotations = program.elements.size() <= kept_rotations(levels)
                               ? static_cast<double>(program.elements.size())
                               : 3 * walked + factors * (m + 1);
  return (2 * one_run + 6 * walked + 60) *
             product_seconds(static_cast<double>(dimension(compiled.system()))) +
         rotations * rotation_seconds(compiled.system());
}

double series_bytes(const CompiledExperiment& compiled, std::size_t order) {
  const Program& program = compiled.program();
  const double cycles = most_cycles(compiled);
  const auto m = static_cast<double>(order + 1);
  const auto side = static_cast<double>(dimension(compiled.system()));
  const auto pulses = std::min<double>(SeriesProduct::kKeptPulses, 3 * count_evolutions(program));
  const double series = 7 + pulses + 3 * static_cast<double>(program.passages.size());
  const double matrices = m * (m / 2 + series) + 16 + static_cast<double>(program.unitaries.size());
  return matrices * (16 * side * side + 48) +
         4 * sizeof(FingerprintedFrame) * surveyed_cycles(cycles) * program.cycle().unfolded +
         std::min(3e7, 32 * side * side * static_cast<double>(program.elements.size()));
}

}  // namespace baht::dense

#include "baht/core/analysis/coherence.h"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <numbers>

#include "baht/core/averaging/noise_spectrum.h"
#include "baht/core/averaging/readout_fit.h"
#include "baht/core/averaging/second_order.h"
#include "baht/core/averaging/weighted_sums.h"
#include "baht/core/backends/backend.h"
#include "baht/core/compile/signs.h"
#include "baht/core/compile/timescales.h"
#include "baht/core/run/sweep.h"

namespace baht {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector4d;
using std::numbers::pi;

/// The periods of the filter function below the first octave.
constexpr double kCorePeriods = 8 * kPanelPeriods;
constexpr double kNodesPerPeriod = 16 / kPanelPeriods;

/// Re(c c†), and in a fourth column what it leaves outside.
struct Power {
  static constexpr LinearResponseSolver::Need kNeed = LinearResponseSolver::Need::kCoupling;
  static Eigen::Matrix<double, 3, 4> of(const LinearResponse& response) {
    const auto& [x, y, z] = response.coupling;
    const Eigen::Vector3d real(x.real(), y.real(), z.real());
    const Eigen::Vector3d imaginary(x.imag(), y.imag(), z.imag());
    Eigen::Matrix<double, 3, 4> both;
    both << real * real.transpose() + imaginary * imaginary.transpose(),
        Eigen::Vector3d(response.outside, 0, 0);
    return both;
  }
};

struct WholeRotation {
  static constexpr LinearResponseSolver::Need kNeed = LinearResponseSolver::Need::kAll;
  static Matrix3d of(const LinearResponse& response) {
    return Eigen::Map<const Matrix3d>(response.rotation.data()).transpose();
  }
};

/// From the covariance to the columns.
struct Shrinking {
  /// Nothing for a system that has no Bloch vector.
  std::optional<Matrix3d> rotation;

  Vector4d operator()(const Matrix3d& covariance) const {
    Vector4d left = Vector4d::Constant(std::exp(-covariance.trace() / 2));
    if (!rotation) return left;
    const Eigen::SelfAdjointEigenSolver<Matrix3d> solver(covariance);
    const Eigen::Vector3d k = solver.eigenvalues().cwiseMax(0);
    const Eigen::Vector3d factors(std::exp(-(k[1] + k[2]) / 2), std::exp(-(k[0] + k[2]) / 2),
                                  std::exp(-(k[0] + k[1]) / 2));
    // K is about the axes at the end of the sequence.
    const Matrix3d ends = solver.eigenvectors().transpose() * *rotation;
    for (int axis = 0; axis < 3; ++axis) {
      left[axis + 1] = factors.cwiseProduct(ends.col(axis)).norm() / ends.col(axis).norm();
    }
    return left;
  }

  double distance(const Matrix3d& first, const Matrix3d& second) const {
    return ((*this)(first) - (*this)(second)).cwiseAbs().maxCoeff();
  }

  /// How far the columns move if a variance of up to `more` is added.
  double spread(const Matrix3d& covariance, double more) const {
    return distance(covariance, covariance + more * Matrix3d::Identity());
  }
};

/// The integrals over a range of frequencies, with the factor (2πt)².
struct BandIntegrals {
  /// Of S·Re(c c†), whole and faded out.
  Matrix3d whole;
  Matrix3d faded;
  /// Of |c|².
  double power = 0;
  /// The mean of f²·Re(c c†), and ∫ S/f² df of what the fading left out.
  Matrix3d level;
  double left_out = 0;
  /// Of S times what |c|² leaves outside.
  double outside = 0;
};

struct Covariance {
  Matrix3d matrix = Matrix3d::Zero();
  /// In the columns.
  double error = 0;
  double outside = 0;
};

class Coherence {
 public:
  Coherence(std::shared_ptr<const CompiledExperiment> compiled, const Noise& noise)
      : compiled_(std::move(compiled)),
        spectrum_(noise),
        solver_(choose_backend(*compiled_, Task::kLinearResponse).linear_response(compiled_, {})),
        propagator_(choose_backend(*compiled_, Task::kPropagator).propagator(compiled_)),
        seconds_per_node_(solver_->seconds_per_point(Power::kNeed) + 60e-9) {}

  bool has_axes() const { return is_bare_spin_half(compiled_->system()); }

  /// Refuses a grid with a point whose least work is too much.
  Workload workload() const {
    Workload work{.start_seconds = solver_->workload(Power::kNeed).start_seconds,
                  .held_bytes = 64 * static_cast<double>(spectrum_.pieces()),
                  .working_bytes = solver_->working_bytes() + 2 * kWeightedSumsBytes};
    for (const Point& corner : compiled_->corners())
      work.seconds_per_point = std::max(work.seconds_per_point, seconds(corner));
    return work + propagator_->workload();
  }

  double seconds(const Point& point) const {
    const double duration = point.duration_s();
    const double edges = 16 * static_cast<double>(spectrum_.pieces() + 30) * seconds_per_node_;
    const double least = edges + 4 * kCorePeriods * kNodesPerPeriod * seconds_per_node_;
    if (least > kMostPointSeconds) {
      refuse(
          "noise would take about {:.0f} s a point with this system and sequence, past the limit "
          "of {} s; use fewer spins, or a table with fewer rows",
          least, kMostPointSeconds);
    }
    // The tail usually settles a few octaves past the sequence's own frequencies.
    const double periods = std::min(64 * reach_hz(point), spectrum_.end_hz()) * duration;
    return 2e-4 + least + std::min(periods * kNodesPerPeriod * seconds_per_node_, kRefiningSeconds);
  }

  void operator()(const Point& point, const Rows& rows) const {
    Shrinking shrinking;
    if (has_axes()) {
      WeightedSums<WholeRotation, 1> sampler(*solver_, point, false, rows.stop());
      sampler.add(sample_point_of(point), {1});
      shrinking.rotation = sampler.take()[0];
    }
    Covariance covariance;
    if (point.duration_s() > 0) covariance = integrate(point, shrinking, rows.stop());
    if (covariance.error > kRefusedError) {
      refuse(
          "duration_s is {:g}, which is too long against the sequence's fastest steps to integrate "
          "this noise: coherence would be uncertain by {:.2g}, past the limit of {}; use fewer "
          "repeats, or noise with a lower cut-off",
          point.duration_s(), covariance.error, kRefusedError);
    }
    // What the panels and rounding leave.
    const double error = covariance.error +
                         shrinking.distance(covariance.matrix, (1 + 1e-11) * covariance.matrix) +
                         shrinking.spread(covariance.matrix, 1e-15 * covariance.matrix.trace());
    if (error > kNotedError) {
      rows.note("some coherences are uncertain by more than 1e-6; see coherence_error");
    }
    if (second_order_misleads(compiled_->program(), *solver_, *propagator_, spectrum_, point,
                              {covariance.matrix, covariance.outside}, rows.stop())) {
      rows.note(fmt::format(
          "warning: the coherence is only to second order in the noise, and {} the noise is too "
          "strong for that with this sequence; the true values may differ by far more than "
          "coherence_error",
          compiled_->grid().points() == 1 ? "here" : "at some of these points"));
    }
    const Vector4d left = shrinking(covariance.matrix);
    if (has_axes()) {
      rows.set(0, {left[0], left[1], left[2], left[3], error});
    } else {
      rows.set(0, {left[0], error});
    }
  }

 private:
  enum Sum : std::size_t { kWhole, kFaded, kPlain, kLevel, kSums };

  Timescales scales_at(const Point& point) const {
    return timescales(compiled_->program(), point, 1e-10 * point.duration_s());
  }

  /// Past this, the filter function oscillates about a constant over f².
  double reach_hz(const Point& point) const {
    const Timescales scales = scales_at(point);
    const double field_hz = std::abs(point.detuning_hz()) * compiled_->program().most_field;
    return 2 * ((field_hz + scales.control_hz) * solver_->sz_spread() + solver_->fastest_hz() +
                1 / scales.shortest_s);
  }

  BandIntegrals integrate_band(WeightedSums<Power, kSums>& sampler, const Point& point,
                               double low_hz, double high_hz) const {
    const double scale = std::pow(2 * pi * point.duration_s(), 2);
    SamplePoint place = sample_point_of(point);
    double bumps = 0;
    double left_out = 0;
    const auto visit = [&](double frequency, double weight, double density) {
      const auto [kept, bump] =
          low_hz == 0 ? Fade{} : fade((frequency - low_hz) / (high_hz - low_hz));
      bumps += weight * bump;
      if (kept < 1) left_out += weight * density * (1 - kept) / (frequency * frequency);
      place.frequency_hz = frequency;
      sampler.add(place, {weight * density, weight * density * kept, weight,
                          weight * bump * frequency * frequency});
    };
    spectrum_.each_node(low_hz, high_hz, point.duration_s(), visit);
    const auto sums = sampler.take();
    const auto sum = [&](Sum which) -> Matrix3d { return sums[which].leftCols<3>(); };
    return {scale * sum(kWhole),
            scale * sum(kFaded),
            scale * sum(kPlain).trace(),
            (bumps > 0 ? scale / bumps : 0) * sum(kLevel),
            left_out,
            scale * sums[kWhole](0, 3)};
  }

  /// What the edges of S past `low_hz` may hide from a tail that stands on the filter's mean. Its
  /// peaks are at most as many times that mean as there are steps.
  double edge_doubt(const Point& point, double low_hz, double level) const {
    const NoisePiece& piece = spectrum_.piece_at(low_hz);
    const double edge = piece.high_hz;
    if (std::isinf(edge)) return 0;
    const Program& program = compiled_->program();
    const double steps = program.cycle().unfolded * static_cast<double>(point.cycles(program)) + 1;
    const double jump = piece.density(edge) / (2 * pi * scales_at(point).shortest_s * edge * edge);
    return steps * level * (jump + (edge < spectrum_.end_hz() ? spectrum_.tail_from(edge) : 0));
  }

  /// Adds octaves until the spectrum ends, the result settles, or the work is too much.
  Covariance integrate(const Point& point, const Shrinking& shrinking,
                       const std::stop_token& stop) const {
    const double duration = point.duration_s();
    const double reach = reach_hz(point);
    WeightedSums<Power, kSums> sampler(*solver_, point, false, stop);
    double high = kCorePeriods / duration;
    const BandIntegrals core = integrate_band(sampler, point, 0, high);
    Matrix3d known = core.whole;
    // By Parseval, (2πt)² ∫₀^∞ |c|² df is at most this.
    const double all_power = 2 * pi * pi * duration * std::pow(compiled_->program().most_signal, 2);
    double power = core.power;
    double outside = core.outside;
    Matrix3d before = known;
    for (int octaves = 1; high < spectrum_.end_hz(); ++octaves) {
      const double low = std::exchange(high, 2 * high);
      const BandIntegrals octave = integrate_band(sampler, point, low, high);
      Matrix3d estimate = known + octave.faded;
      known += octave.whole;
      power += octave.power;
      outside += octave.outside;
      if (high >= spectrum_.end_hz()) break;
      estimate += octave.level * (octave.left_out + spectrum_.tail_from(high));

      // The error is the lesser of a bound on all that is left, and of the last change.
      const double rest = spectrum_.peak_from(high) * std::max(all_power - power, 1e-12 * power);
      double doubt = rest + (estimate - known).norm();
      double error = shrinking.spread(known, rest) + shrinking.distance(known, estimate);
      if (low >= reach && octaves > 1) {
        const double edges = edge_doubt(point, low, octave.level.trace());
        doubt = std::min(doubt, (estimate - before).norm() + edges);
        error = std::min(error,
                         shrinking.distance(estimate, before) + shrinking.spread(estimate, edges));
      }
      const bool settled = error <= kSettledError && doubt <= kSettledError * estimate.trace();
      const double next_seconds = 2 * high * duration * kNodesPerPeriod * seconds_per_node_;
      if (settled || (octaves > 1 && next_seconds > kRefiningSeconds))
        return {estimate, error, outside};
      before = estimate;
    }
    return {known, 0, outside};
  }

  std::shared_ptr<const CompiledExperiment> compiled_;
  NoiseSpectrum spectrum_;
  std::unique_ptr<const LinearResponseSolver> solver_;
  std::unique_ptr<const PropagatorSolver> propagator_;
  double seconds_per_node_;
};

}  // namespace

Job coherence(const Experiment& experiment, const Noise& noise, const Limits& limits) {
  if (has_unasked_signs(experiment)) return coherence(without_signs(experiment), noise, limits);
  if (experiment.signal.specified()) {
    refuse("signal is given, but it has no effect on the coherence under noise; leave it out");
  }
  if (experiment.system.signal) {
    refuse("system.signal is given, but noise acts on the detuning; leave it out");
  }
  const auto compiled = std::make_shared<const CompiledExperiment>(
      experiment, limits, CompiledExperiment::Takes{.sine = true});
  for (const Parameter parameter : {Parameter::kEpsilon, Parameter::kFrequency}) {
    refuse_if_given(compiled->grid(), parameter, "the coherence under noise");
  }
  const auto compute = std::make_shared<const Coherence>(compiled, noise);
  Analysis analysis{
      .columns = {{"coherence"}}, .workload = compute->workload(), .ranking = Ranking{0}};
  if (compute->has_axes()) {
    for (const char* name : {"coherence_x", "coherence_y", "coherence_z"}) {
      analysis.columns.push_back({name});
    }
  }
  analysis.columns.push_back({"coherence_error"});
  analysis.compute =
      each_point(1, [compute](const Point& point, const Rows& rows) { (*compute)(point, rows); });
  Job job = sweep(compiled, std::move(analysis));
  if (const ReadoutFit fit = readout_fit(*compiled); fit == ReadoutFit::kOtherLevels) {
    job.notes.emplace_back(
        "warning: the coherence is that of <S> as for a spin 1/2, which does not fit pulses "
        "between chosen levels of a larger spin; a double-quantum fringe, for one, keeps only its "
        "fourth power");
  } else if (fit == ReadoutFit::kNeighbouringLevels) {
    job.notes.emplace_back(
        "The coherence is that between neighbouring levels. One between levels that are n apart "
        "decays with n² times the exponent.");
  }
  return job;
}

}  // namespace baht

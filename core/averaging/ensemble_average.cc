#include "baht/core/averaging/ensemble_average.h"

#include <Eigen/Core>
#include <cmath>
#include <limits>

#include "baht/core/averaging/weighted_sums.h"
#include "baht/core/backends/backend.h"
#include "baht/core/base/magnitude.h"
#include "baht/core/compile/timescales.h"
#include "baht/core/numerics/quadrature.h"

namespace baht {
namespace {

using enum Parameter;

constexpr std::size_t kMostLines = 4096;
/// In one Gaussian rule, which is held in memory.
constexpr double kMostNodes = 1e7;
constexpr double kRounding = 1e-14;

/// The slope's entries, the fringe's slope and the fringe.
struct Readout {
  using Value = Eigen::Matrix<std::complex<double>, 11, 1>;
  static constexpr LinearResponseSolver::Need kNeed = LinearResponseSolver::Need::kAll;
  static Value of(const LinearResponse& response) {
    Value value;
    std::ranges::copy(response.slope, value.data());
    value[9] = response.fringe_slope;
    value[10] = response.fringe;
    return value;
  }
};
using Value = Readout::Value;

EnsembleMean mean_of(const Value& value, double error) {
  EnsembleMean mean{.fringe = value[10].real(), .fringe_slope = value[9], .error = error};
  std::copy_n(value.data(), mean.slope.size(), mean.slope.begin());
  return mean;
}

/// Whether a Lorentzian's sum has settled, given its last two changes. A small change that is not
/// shrinking is the start of a lag too short for the span so far.
bool has_settled(double change, double earlier_change) {
  return change <= 1e-12 || (change <= kSettledError && earlier_change <= 16 * kSettledError &&
                             change <= earlier_change / 2);
}

}  // namespace

/// Sums over the lines and the drive strengths, at offsets from each line.
class EnsembleAverage::Spins {
 public:
  using Sums = WeightedSums<Readout, 3>;

  Spins(const EnsembleAverage& average, const Point& point, bool first_order,
        const std::stop_token& stop)
      : sums_(*average.solver_, point, first_order, stop),
        centre_(sample_point_of(point)),
        lines_(first_order ? std::span<const double>(kCentreOnly) : average.ensemble_.lines_hz),
        drives_(gaussian_rule(average.ensemble_.drive_spread, average.angle_band(point))) {}

  void add(double offset_hz, const Sums::Weights& weights) {
    for (const double line_hz : lines_) {
      for (const QuadratureNode& drive : drives_) {
        const double share = drive.weight / static_cast<double>(lines_.size());
        sums_.add({centre_.detuning_hz + line_hz + offset_hz, centre_.angle_error + drive.at,
                   centre_.frequency_hz},
                  {share * weights[0], share * weights[1], share * weights[2]});
      }
    }
  }

  Sums::Sums take() { return sums_.take(); }
  double samples_per_offset() const { return static_cast<double>(lines_.size() * drives_.size()); }
  double error() const { return drives_.size() > 1 ? kGaussianError : kRounding; }

 private:
  static constexpr std::array<double, 1> kCentreOnly{};

  Sums sums_;
  SamplePoint centre_;
  std::span<const double> lines_;
  std::vector<QuadratureNode> drives_;
};

EnsembleAverage::EnsembleAverage(std::shared_ptr<const CompiledExperiment> compiled,
                                 Ensemble ensemble, const Fringe& fringe)
    : compiled_(std::move(compiled)),
      ensemble_(std::move(ensemble)),
      solver_(choose_backend(*compiled_, Task::kLinearResponse).linear_response(compiled_, fringe)),
      seconds_per_sample_(solver_->seconds_per_point(Readout::kNeed) + 50e-9) {
  check_fields();
  if (ensemble_.lines_hz.empty()) ensemble_.lines_hz = {0};
  for (const double line_hz : ensemble_.lines_hz) {
    farthest_line_hz_ = std::max(farthest_line_hz_, std::abs(line_hz));
  }
  for (const Point& corner : compiled_->corners()) budget(corner);
}

void EnsembleAverage::check_fields() const {
  require(ensemble_.drive_spread, Domain::kNotNegative, "ensemble.drive_spread");
  if (ensemble_.drive_spread > 1) {
    refuse("ensemble.drive_spread is {}, but it must be at most 1; write 5% as 0.05",
           ensemble_.drive_spread);
  }
  if (ensemble_.lines_hz.size() > kMostLines) {
    refuse("ensemble.lines_hz has {} values, past the limit of {}", ensemble_.lines_hz.size(),
           kMostLines);
  }
  for (std::size_t i = 0; i < ensemble_.lines_hz.size(); ++i) {
    require(ensemble_.lines_hz[i], Domain::kAny, fmt::format("ensemble.lines_hz[{}]", i));
  }
  const bool has_lines = !ensemble_.lines_hz.empty();
  if (compiled_->program().in_hz && (has_lines || compiled_->grid().given(kLinewidth))) {
    refuse("{} is given, but the frames are in Hz and do not depend on the detuning; leave it out",
           has_lines ? "ensemble.lines_hz" : "linewidth_hz");
  }
}

void EnsembleAverage::budget(const Point& corner) {
  const double width = corner[kLinewidth];
  const double band = detuning_band(corner);
  if (farthest_line_hz_ * band > kMostTurns) {
    refuse("ensemble.lines_hz has {} over a duration of {} s, past the limit of {:g} turns",
           farthest_line_hz_, corner.duration_s(), kMostTurns);
  }
  const double drives = gaussian_rule_size(ensemble_.drive_spread, angle_band(corner));
  const double seconds_per_offset =
      drives * static_cast<double>(ensemble_.lines_hz.size()) * seconds_per_sample_;
  double offsets = gaussian_rule_size(width, band);
  double refining_seconds = 0;
  if (is_lorentzian(corner)) {
    const CauchyRule rule(width, band);
    offsets = 8 * rule.core();
    // With finite pulses, the wings past x leave an error of about width·Ω²/x³.
    const double control_hz = timescales(compiled_->program(), corner, 0).control_hz;
    const double wings_hz = std::max(
        16 * reach_hz(corner), 2 * std::cbrt(width * control_hz * control_hz / kSettledError));
    refining_seconds = std::min(2 * wings_hz / rule.step() * seconds_per_offset, kRefiningSeconds);
  }
  const double least_seconds = offsets * seconds_per_offset;
  if (least_seconds > kMostPointSeconds || std::max(offsets, drives) > kMostNodes) {
    refuse(
        "linewidth_hz is {:g} and ensemble.drive_spread is {:g}, which over a duration of {:g} s "
        "need {:.3g} detunings for each line and {:.3g} drive strengths, about {:.2g} s a point; "
        "the limits are {:g} of either and {} s",
        width, ensemble_.drive_spread, corner.duration_s(), offsets, drives, least_seconds,
        kMostNodes, kMostPointSeconds);
  }
  // A vector kernel takes no less for one sample than for a padded batch.
  const double padding =
      solver_->workload(Readout::kNeed).points_together > 1 ? 2.0 * PointBatch::kPadding : 0;
  seconds_per_point_ = std::max(seconds_per_point_, std::max(least_seconds, refining_seconds) +
                                                        (drives + padding) * seconds_per_sample_);
  working_bytes_ = std::max(working_bytes_, solver_->working_bytes() + kWeightedSumsBytes +
                                                sizeof(QuadratureNode) * (offsets + drives));
}

Workload EnsembleAverage::workload() const {
  return {.seconds_per_point = seconds_per_point_,
          .start_seconds = solver_->workload(Readout::kNeed).start_seconds,
          .working_bytes = working_bytes_};
}

double EnsembleAverage::detuning_band(const Point& point) const {
  return solver_->sz_spread() * compiled_->program().most_field * point.duration_s();
}

double EnsembleAverage::angle_band(const Point& point) const {
  return ensemble_.drive_spread == 0 ? 0 : drive_band(*compiled_, point, solver_->sz_spread());
}

bool EnsembleAverage::is_lorentzian(const Point& point) const {
  return ensemble_.lineshape == Lineshape::kLorentzian &&
         point[kLinewidth] * detuning_band(point) > 0;
}

double EnsembleAverage::reach_hz(const Point& point) const {
  const Timescales scales = timescales(compiled_->program(), point, 1e-10 / point[kLinewidth]);
  const double system_hz = scales.control_hz + solver_->fastest_hz();
  // With ideal pulses and no terms, no detuning is special.
  const double resonance_hz =
      system_hz > 0 ? std::abs(point.detuning_hz()) + farthest_line_hz_ + system_hz : 0;
  return 2 * (resonance_hz + 1 / (scales.shortest_s * compiled_->program().most_field));
}

EnsembleMean EnsembleAverage::exact(const Point& point, const std::stop_token& stop) const {
  if (is_lorentzian(point)) return lorentzian(point, stop);
  Spins spins(*this, point, false, stop);
  const std::vector<QuadratureNode> rule = gaussian_rule(point[kLinewidth], detuning_band(point));
  for (const QuadratureNode& node : rule) spins.add(node.at, {node.weight});
  return mean_of(spins.take()[0], spins.error() + (rule.size() > 1 ? kGaussianError : 0));
}

EnsembleMean EnsembleAverage::first_order(const Point& point, const std::stop_token& stop) const {
  Spins spins(*this, point, true, stop);
  spins.add(0, {1});
  return mean_of(spins.take()[0], spins.error());
}

EnsembleMean EnsembleAverage::lorentzian(const Point& point, const std::stop_token& stop) const {
  const CauchyRule rule(point[kLinewidth], detuning_band(point));
  const double reach = reach_hz(point) / rule.step();
  Spins spins(*this, point, false, stop);
  const auto add = [&](double n, const Spins::Sums::Weights& weights) {
    spins.add(n * rule.step(), weights);
    if (n > 0) spins.add(-n * rule.step(), weights);
  };

  auto last = static_cast<std::int64_t>(rule.core());
  // Many small weights are taken from 1, which needs more digits than a double has.
  long double wings = 1;
  for (std::int64_t i = 0; i <= last; ++i) {
    const double weight = rule.weight(static_cast<double>(i));
    add(static_cast<double>(i), {weight});
    wings -= i == 0 ? weight : 2 * weight;
  }
  Value known = spins.take()[0];
  Value before = known;
  double earlier_change = std::numeric_limits<double>::infinity();
  for (int octaves = 1;; ++octaves, last *= 2) {
    const auto low = static_cast<double>(last);
    long double left_out = 0;
    long double bumps = 0;
    for (std::int64_t i = last + 1; i <= 2 * last; ++i) {
      const auto n = static_cast<double>(i);
      const double weight = rule.weight(n);
      const auto [kept, bump] = fade(n / low - 1);
      add(n, {weight, weight * kept, bump});
      wings -= 2 * weight;
      left_out += 2 * weight * (1 - kept);
      bumps += 2 * bump;
    }
    const auto [whole, faded, level] = spins.take();
    const auto unseen = static_cast<double>(wings + left_out);
    const Value estimate = known + faded + (unseen / static_cast<double>(bumps)) * level;
    known += whole;

    const double change = (estimate - before).norm();
    const bool judged = low >= reach && octaves > 1;
    const double bound = 2 * std::abs(unseen);
    const double next_seconds = 8 * low * spins.samples_per_offset() * seconds_per_sample_;
    const bool settled = bound <= kSettledError || (judged && has_settled(change, earlier_change));
    if (settled || (octaves > 1 && next_seconds > kRefiningSeconds)) {
      const bool shrinking = judged && (settled || change <= earlier_change / 2);
      return mean_of(estimate, (shrinking ? std::min(change, bound) : bound) + kGaussianError);
    }
    before = estimate;
    earlier_change = change;
  }
}

}  // namespace baht

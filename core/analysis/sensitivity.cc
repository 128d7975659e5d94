#include "baht/core/analysis/sensitivity.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "baht/core/averaging/ensemble_average.h"
#include "baht/core/averaging/readout_fit.h"
#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"
#include "baht/core/compile/remarks.h"
#include "baht/core/compile/signs.h"
#include "baht/core/numerics/best_slope.h"
#include "baht/core/numerics/quadrature.h"
#include "baht/core/run/sweep.h"

namespace baht {
namespace {

using std::numbers::pi;

enum SensitivityOutput : std::size_t {
  kAlpha,
  kError,
  kAlphaAht,
  kSensitivity,
  kSensitivityAht,
  kFringe,
  kSlope
};

void check(const Detection& detection) {
  require(detection.gamma_hz_per_t, Domain::kAny, "detection.gamma_hz_per_t");
  if (std::abs(detection.gamma_hz_per_t) < 1e-30) {
    refuse("detection.gamma_hz_per_t is {}, but it must be at least 1e-30 in size",
           detection.gamma_hz_per_t);
  }
  if (detection.decay_s) require(*detection.decay_s, Domain::kPositive, "detection.decay_s");
  if (const std::optional<double> exponent = detection.decay_exponent) {
    require(*exponent, Domain::kPositive, "detection.decay_exponent");
    if (!detection.decay_s) {
      refuse("detection.decay_exponent is {}, but it has no effect without decay_s", *exponent);
    }
  }
  require(detection.contrast, Domain::kPositive, "detection.contrast");
  if (detection.contrast > 1) {
    refuse("detection.contrast is {}, but it must be at most 1; write 3% as 0.03",
           detection.contrast);
  }
  require(detection.photons, Domain::kPositive, "detection.photons");
  require(detection.dead_time_s, Domain::kNotNegative, "detection.dead_time_s");
}

Fringe with_unit_readout(Fringe fringe) {
  for (const double part : fringe.readout) require(part, Domain::kAny, "readout");
  const double length = std::hypot(fringe.readout[0], fringe.readout[1], fringe.readout[2]);
  if (length == 0) refuse("readout has length 0, but it must be a direction such as +y");
  for (double& part : fringe.readout) part /= length;
  return fringe;
}

double shot_noise(const Detection& detection, double duration_s, double alpha, double error) {
  if (duration_s == 0 || alpha <= error) return std::numeric_limits<double>::infinity();
  const double decay = detection.decay_s ? std::pow(duration_s / *detection.decay_s,
                                                    detection.decay_exponent.value_or(1))
                                         : 0;
  return std::exp(decay) * std::sqrt((duration_s + detection.dead_time_s) / detection.photons) /
         (2 * pi * std::abs(detection.gamma_hz_per_t) * alpha * duration_s * detection.contrast);
}

struct Sensitivity {
  std::shared_ptr<const EnsembleAverage> average;
  Detection detection;
  bool sine = false;
  bool own_fringe = false;

  void operator()(const Point& point, const Rows& rows) const {
    const double duration = point.duration_s();
    const auto wanted = [&](std::initializer_list<SensitivityOutput> columns) {
      return std::ranges::any_of(columns,
                                 [&](SensitivityOutput column) { return rows.wanted(column); });
    };
    if (wanted({kAlphaAht, kSensitivityAht})) {
      const EnsembleMean mean = average->first_order(point, rows.stop());
      const double alpha = best_slope(mean.slope);
      rows.set(kAlphaAht, {alpha});
      rows.set(kSensitivityAht, {shot_noise(detection, duration, alpha, mean.error)});
    }
    if (!wanted({kAlpha, kError, kSensitivity, kFringe, kSlope})) return;
    const EnsembleMean mean = average->exact(point, rows.stop());
    if (mean.error > kRefusedError) {
      refuse(
          "linewidth_hz is {:g}, and over a duration of {:g} s its Lorentzian wings would leave "
          "alpha uncertain by {:.2g}, past the limit of {}; use a Gaussian line or a shorter time",
          point[Parameter::kLinewidth], duration, mean.error, kRefusedError);
    }
    if (mean.error > kNotedError) {
      rows.note("the line's wings leave some rows uncertain by more than 1e-6; see alpha_error");
    }
    const double alpha = best_slope(mean.slope);
    const double slope = sine ? std::abs(mean.fringe_slope) : mean.fringe_slope.real();
    if (own_fringe && std::abs(slope) < 0.99 * alpha - mean.error) {
      rows.note(
          "The sensitivity is that of the best state and readout axis. Those given have a lower "
          "slope; see slope_per_hz.");
    }
    rows.set(kAlpha, {alpha, mean.error});
    rows.set(kSensitivity, {shot_noise(detection, duration, alpha, mean.error)});
    rows.set(kFringe, {mean.fringe, 2 * pi * duration * slope});
  }
};

void remark_on(const Experiment& experiment, const Ensemble& ensemble,
               const CompiledExperiment& compiled, std::vector<std::string>& notes) {
  if (const ReadoutFit fit = readout_fit(compiled); fit == ReadoutFit::kOtherLevels) {
    notes.emplace_back(
        "warning: alpha_ensemble and the sensitivity are those of reading <S> as for a spin 1/2, "
        "which does not fit pulses between chosen levels of a larger spin; a double-quantum "
        "fringe, for one, is twice as steep");
  } else if (fit == ReadoutFit::kNeighbouringLevels) {
    notes.emplace_back(
        "The sensitivity is that of reading <S>, as for a spin 1/2. A coherence between levels "
        "that are n apart has a fringe n times as steep.");
  }
  if (experiment.signal.waveform == Waveform::kAc) {
    notes.emplace_back(
        "The ac signal is a square wave locked to the pulses. For a sine, to which an echo train "
        "is pi/2 times less sensitive, give its frequency instead.");
  }
  if (ensemble.lineshape == Lineshape::kLorentzian && !compiled.grid().given(Parameter::kLinewidth))
    notes.emplace_back("The line shape has no effect without a linewidth.");
  if (ensemble.drive_spread > 0 && !has_drive(compiled.program())) {
    notes.emplace_back(
        "The drive spread has no effect: the sequence has no pulse or drive to scale.");
  } else if (auto warning = percent_warning("drive spread", ensemble.drive_spread)) {
    notes.push_back(std::move(*warning));
  }
}

}  // namespace

Job sensitivity(const Experiment& experiment, const SensitivityOptions& options,
                const Limits& limits) {
  if (has_unasked_signs(experiment) && gives(experiment, Parameter::kFrequency))
    return sensitivity(without_signs(experiment), options, limits);
  check(options.detection);
  const CompiledExperiment::Takes takes{
      .sine = true, .linewidth = true, .own_angle_errors = options.ensemble.drive_spread > 0};
  const auto compiled = std::make_shared<const CompiledExperiment>(experiment, limits, takes);
  refuse_if_given(compiled->grid(), Parameter::kEpsilon, "sensitivity");
  const auto average = std::make_shared<const EnsembleAverage>(compiled, options.ensemble,
                                                               with_unit_readout(options.fringe));
  const bool sine = compiled->grid().given(Parameter::kFrequency);
  const auto* start = std::get_if<Components>(&options.fringe.state);
  const bool own_fringe = start == nullptr || *start != std::get<Components>(Fringe{}.state) ||
                          options.fringe.readout != Fringe{}.readout;
  Job job =
      sweep(compiled,
            {.columns = {{"alpha_ensemble"},
                         {"alpha_error"},
                         {"alpha_aht"},
                         {"sensitivity_t_per_rthz", "T/sqrt(Hz)"},
                         {"sensitivity_aht_t_per_rthz", "T/sqrt(Hz)"},
                         {"fringe"},
                         {"slope_per_hz", "1/Hz"}},
             .workload = average->workload() + Workload{.seconds_per_point = sine ? 50e-6 : 3e-6},
             .ranking = Ranking{kSensitivity, false},
             .compute = each_point(1, Sensitivity{average, options.detection, sine, own_fringe})});
  remark_on(experiment, options.ensemble, *compiled, job.notes);
  return job;
}

}  // namespace baht

#include "baht/core/analysis/spectrum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include <unsupported/Eigen/FFT>

#include "baht/core/backends/backend.h"
#include "baht/core/base/error.h"
#include "baht/core/base/lazy.h"
#include "baht/core/base/units.h"
#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/compile/signs.h"

namespace baht {
namespace {

using enum Parameter;

constexpr std::uint64_t kFewestPoints = 16;

// The step between durations, which must all be equal.
double sampling_step(const CompiledExperiment& compiled, const Limits& limits) {
  const Grid& grid = compiled.grid();
  if (grid.axes().size() != 1 ||
      !(grid.swept(kDuration) || grid.swept(kTau) || grid.swept(kRepeats))) {
    refuse(
        "spectrum needs a sweep of exactly one of duration_s, tau_s and repeats, such as "
        "0..100us/1001");
  }
  if (grid.points() < kFewestPoints || grid.points() > limits.spectrum_points) {
    refuse("the sweep has {} points, but a spectrum needs from {} to the limit of {}",
           grid.points(), kFewestPoints, limits.spectrum_points);
  }
  std::vector<double> times;
  for (PointBatch batch; times.size() < grid.points();) {
    compiled.load(times.size(),
                  std::min<std::size_t>(PointBatch::kCapacity, grid.points() - times.size()),
                  batch);
    times.insert(times.end(), batch[kDuration], batch[kDuration] + batch.count);
  }
  const double step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (std::abs(times[i] - times[i - 1] - step) < 1e-6 * step) continue;
    refuse(
        "the duration goes from {:g} s to {:g} s, but a spectrum needs it to rise in equal steps{}",
        times[i - 1], times[i],
        grid.swept(kRepeats) && grid.given(kDuration) ? "; give tau_s in place of duration_s" : "");
  }
  return step;
}

std::vector<double> power_spectrum(const std::vector<double>& samples, std::size_t padded) {
  std::vector<double> tapered(padded);
  double area = 0;
  double mean = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double x =
        2 * std::numbers::pi * (static_cast<double>(i) + 0.5) / static_cast<double>(samples.size());
    tapered[i] =
        0.35875 - 0.48829 * std::cos(x) + 0.14128 * std::cos(2 * x) - 0.01168 * std::cos(3 * x);
    area += tapered[i];
    mean += tapered[i] * samples[i];
  }
  for (std::size_t i = 0; i < samples.size(); ++i)
    tapered[i] *= (samples[i] - mean / area) * 2 / area;
  std::vector<std::complex<double>> amplitudes;
  Eigen::FFT<double>().fwd(amplitudes, tapered);
  std::vector<double> power(padded / 2 + 1);
  for (std::size_t i = 0; i < power.size(); ++i) power[i] = std::norm(amplitudes[i]);
  return power;
}

struct Peak {
  std::size_t row;
  double frequency_hz;
  double amplitude;
};

// The window's main lobe is nearly a Gaussian, so a parabola through the logarithm finds its top.
std::vector<Peak> find_peaks(const std::vector<double>& power, double row_hz) {
  const double floor = std::max(1e-6 * std::ranges::max(power), 1e-18);
  std::vector<Peak> peaks;
  for (std::size_t i = 1; i + 1 < power.size(); ++i) {
    if (power[i] < floor || power[i] <= power[i - 1] || power[i] < power[i + 1]) continue;
    const double rise = std::log(power[i] / std::max(power[i - 1], 1e-3 * floor));
    const double fall = std::log(power[i] / std::max(power[i + 1], 1e-3 * floor));
    const double shift = (rise - fall) / (2 * (rise + fall));
    peaks.push_back({i, (static_cast<double>(i) + shift) * row_hz,
                     std::sqrt(power[i] * std::exp((rise - fall) * shift / 4))});
  }
  std::ranges::stable_sort(peaks, std::greater(), &Peak::amplitude);
  return peaks;
}

std::string describe(const std::string& column, const std::vector<Peak>& peaks) {
  constexpr std::size_t kMostNamed = 6;
  std::string text =
      fmt::format("Peaks of {}, with their amplitudes:{}", column, peaks.empty() ? " none" : "");
  for (std::size_t i = 0; i < std::min(peaks.size(), kMostNamed); ++i) {
    text += fmt::format("{} {} ({:.3g})", i == 0 ? "" : ",",
                        format_value(peaks[i].frequency_hz, "Hz", 4), peaks[i].amplitude);
  }
  return text + (peaks.size() > kMostNamed
                     ? fmt::format(" and {} weaker", peaks.size() - kMostNamed)
                     : "");
}

void warn_of_folding(double fastest_hz, double step_s, std::vector<std::string>& notes) {
  if (2 * fastest_hz * step_s <= 1) return;
  notes.push_back(fmt::format(
      "warning: tones may reach {}, and any above {} are folded back; shorter steps avoid that",
      format_value(fastest_hz, "Hz", 4), format_value(0.5 / step_s, "Hz", 4)));
}

// The named columns at all of a job's points.
std::vector<std::vector<double>> sample(const Job& job, const std::vector<std::string>& names,
                                        const std::stop_token& stop,
                                        std::vector<std::string>& notes) {
  std::vector<std::vector<double>> columns(names.size(), std::vector<double>(job.points));
  Block block{.points = job.points,
              .numbers = std::vector<double*>(job.columns.size()),
              .texts = std::vector<std::string*>(job.columns.size()),
              .stop = stop};
  for (std::size_t i = 0; i < names.size(); ++i) {
    block.numbers[std::ranges::find(job.columns, names[i], &ColumnInfo::name) -
                  job.columns.begin()] = columns[i].data();
  }
  job.fill(block);
  notes.insert(notes.end(), block.notes.begin(), block.notes.end());
  return columns;
}

struct Spectra {
  std::vector<std::vector<double>> columns;
  std::vector<std::string> notes;

  // Adds the power and the peaks of one quantity.
  void add(const std::string& name, std::vector<double> power, double row_hz) {
    std::vector<double> frequencies(power.size());
    std::vector<double> amplitudes(power.size());
    const std::vector<Peak> peaks = find_peaks(power, row_hz);
    for (const Peak& peak : peaks) {
      frequencies[peak.row] = peak.frequency_hz;
      amplitudes[peak.row] = peak.amplitude;
    }
    notes.push_back(describe(name, peaks));
    for (auto* column : {&power, &frequencies, &amplitudes}) columns.push_back(std::move(*column));
  }
};

}  // namespace

Job spectrum(const Experiment& experiment, const DynamicsOptions& options,
             std::string_view observable, const Limits& limits) {
  if (has_unasked_signs(experiment) && !gives(experiment, Parameter::kEpsilon))
    return spectrum(without_signs(experiment), options, observable, limits);
  if (observable != "sx" && observable != "sy" && observable != "sz") {
    refuse("observable is {}, but it must be sx, sy or sz", quote(observable));
  }
  const auto compiled = std::make_shared<const CompiledExperiment>(experiment, limits);
  const Job evolution = dynamics(compiled, experiment.signal, options, limits);
  const double step_s = sampling_step(*compiled, limits);
  const std::size_t padded = std::bit_ceil(2 * evolution.points);
  const double row_hz = 1 / (step_s * static_cast<double>(padded));
  Job job{.columns = {{"frequency_hz", "Hz"}},
          .dimensions = {{"frequency_hz", padded / 2 + 1}},
          .rows_per_point = padded / 2 + 1,
          .seconds_per_point = evolution.seconds_per_point * static_cast<double>(evolution.points),
          .held_bytes = evolution.held_bytes +
                        4 * static_cast<double>(padded * (3 * options.order.size() + 4)),
          .working_bytes = evolution.working_bytes +
                           8 * static_cast<double>(padded * (options.order.size() + 8)),
          .ranking = Ranking{3},
          .notes = evolution.notes};
  // The fastest tone takes operators of its own.
  job.start_seconds = 2 * evolution.start_seconds;
  std::vector<std::string> sources;
  for (std::size_t i = 0; i <= options.order.size(); ++i) {
    const std::string suffix = i == 0 ? "" : fmt::format("_aht{}", options.order[i - 1]);
    sources.push_back(std::string(observable) + suffix);
    job.columns.insert(
        job.columns.end(),
        {{"power" + suffix}, {"peak" + suffix + "_hz", "Hz"}, {"peak_amplitude" + suffix}});
  }
  const auto compute = [=](const std::stop_token& stop) {
    Spectra spectra{{std::vector<double>(padded / 2 + 1)}};
    for (std::size_t row = 0; row <= padded / 2; ++row)
      spectra.columns[0][row] = static_cast<double>(row) * row_hz;
    const auto propagator = choose_backend(*compiled, Task::kPropagator).propagator(compiled);
    warn_of_folding(propagator->fastest_tone_hz(compiled->corners().front(), stop), step_s,
                    spectra.notes);
    const auto samples = sample(evolution, sources, stop, spectra.notes);
    for (std::size_t i = 0; i < sources.size(); ++i)
      spectra.add(sources[i], power_spectrum(samples[i], padded), row_hz);
    return spectra;
  };
  // With `top`, the one point is asked for again for each of the best rows.
  job.fill = [compute, known = std::make_shared<Lazy<Spectra>>()](Block& block) {
    const Spectra& spectra = known->get([&] { return compute(block.stop); });
    block.notes = spectra.notes;
    for (std::size_t i = 0; i < spectra.columns.size(); ++i) {
      if (block.numbers[i] != nullptr) std::ranges::copy(spectra.columns[i], block.numbers[i]);
    }
  };
  return job;
}

}  // namespace baht

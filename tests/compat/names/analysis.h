// The names of 1.0.0's analyses. See main.cc.
#pragma once

namespace analysis_names {

using namespace baht;

#ifdef CORE_ANALYSIS_COHERENCE_H
USE void use_coherence(const Experiment& experiment, const Noise& noise) {
  use<Job>(coherence(experiment, noise), coherence(experiment, noise, Limits{}));
}
#endif

#ifdef CORE_ANALYSIS_CONVERGENCE_H
USE void use_convergence(const Experiment& experiment) {
  const ConvergenceOptions options{.verdict = true};
  use<Job>(convergence(experiment), convergence(experiment, options),
           convergence(experiment, options, Limits{}));
}
#endif

#ifdef CORE_ANALYSIS_CONVERT_H
USE void use_convert(const Experiment& experiment) {
  use<Job>(convert(experiment, FileFormat::kNotation),
           convert(experiment, FileFormat::kOpenControls),
           convert(experiment, FileFormat::kQasm, Limits{}));
}
#endif

#ifdef CORE_ANALYSIS_COUPLING_H
USE void use_coupling(const Experiment& experiment) {
  use<Job>(coupling(experiment), coupling(experiment, Limits{}));
}
#endif

#ifdef CORE_ANALYSIS_DYNAMICS_H
USE void use_dynamics(const Experiment& experiment) {
  const DynamicsOptions options{.order = {1, 3}, .state = State{}};
  use<Job>(dynamics(std::shared_ptr<const Setup>(), Signal{}, options, Limits{}));
  use<Job>(dynamics(experiment), dynamics(experiment, options),
           dynamics(experiment, options, Limits{}));
}
#endif

#ifdef CORE_ANALYSIS_FRAMES_H
USE void use_frames(const Experiment& experiment) {
  use<Job>(frames(experiment), frames(experiment, Limits{}));
}
#endif

#ifdef CORE_ANALYSIS_MAGNUS_H
USE void use_magnus(const Experiment& experiment) {
  use<Method>(Method::kUnspecified, Method::kContour, Method::kPermutation);
  const MagnusOptions options{.order = 5, .matrices = true, .method = {}, .products = 1};
  use<Job>(magnus(experiment), magnus(experiment, options), magnus(experiment, options, Limits{}));
}
#endif

#ifdef CORE_ANALYSIS_RESPONSE_H
USE void use_response(const Experiment& experiment) {
  use<Job>(response(experiment), response(experiment, Limits{}));
}
#endif

#ifdef CORE_ANALYSIS_SEQUENCES_H
USE void use_sequences() { use<Job>(sequences()); }
#endif

#ifdef CORE_ANALYSIS_PROBE_H
/// A user's own probe overrides these functions, and need not override any other.
class OwnProbe : public Probe {
  void read(const PointBatch&, Need, bool, std::span<Reading>,
            const std::stop_token&) const override {}
  double seconds_per_point(Need) const override { return 0; }
  double working_bytes() const override { return 0; }
  double sz_spread() const override { return 0; }
  double fastest_hz() const override { return 0; }
};

USE void use_probe(const std::shared_ptr<const Setup>& setup, const PointBatch& points) {
  Reading reading{.coupling = std::array<std::complex<double>, 3>{},
                  .rotation = std::array<double, 9>{},
                  .slope = std::array<std::complex<double>, 9>{},
                  .fringe = 1.5,
                  .fringe_slope = {1.5, 1.5}};
  const Fringe fringe{.state = State{}, .readout = Components{}};
  use<std::unique_ptr<const Probe>>(make_probe(setup), make_probe(setup, fringe),
                                    std::make_unique<OwnProbe>());
  const auto probe = make_probe(setup);
  probe->read(points, Probe::Need::kCoupling, false, {&reading, 1}, std::stop_token{});
  use<double>(probe->seconds_per_point(Probe::Need::kAll), probe->working_bytes(),
              probe->sz_spread(), probe->fastest_hz());
}
#endif

#ifdef CORE_ANALYSIS_ENSEMBLE_H
USE void use_ensemble(const std::shared_ptr<const Setup>& setup, const Point& point) {
  use<Lineshape>(Lineshape::kGaussian, Lineshape::kLorentzian);
  const Ensemble ensemble{.lineshape = {}, .lines_hz = {1.5}, .drive_spread = 0.5};
  const Averager averager(setup, ensemble, Fringe{});
  use<EnsembleMean>(averager.exact(point, std::stop_token{}),
                    averager.first_order(point, std::stop_token{}),
                    EnsembleMean{.slope = std::array<std::complex<double>, 9>{},
                                 .fringe = 1.5,
                                 .fringe_slope = {1.5, 1.5},
                                 .error = 1.5});
  use<double>(averager.seconds_per_point(), averager.working_bytes());
}
#endif

#ifdef CORE_ANALYSIS_SENSITIVITY_H
USE void use_sensitivity(const Experiment& experiment) {
  const Detection detection{.gamma_hz_per_t = 1.5,
                            .decay_s = std::nullopt,
                            .decay_exponent = std::nullopt,
                            .contrast = 0.5,
                            .photons = 1.5,
                            .dead_time_s = 1.5};
  const SensitivityOptions options{
      .ensemble = Ensemble{}, .detection = detection, .fringe = Fringe{}};
  use<Job>(sensitivity(experiment), sensitivity(experiment, options),
           sensitivity(experiment, options, Limits{}));
}
#endif

}  // namespace analysis_names

// The names with which 1.0.0 described an experiment. See main.cc.
#pragma once

namespace model_names {

using namespace baht;

#ifdef CORE_MODEL_ERROR_H
USE void use_error() {
  use<const std::invalid_argument&>(InvalidInput("text"));
  use<const std::runtime_error&>(Stopped());
  use<std::string>(quote("text"), quote("text", 10));
  refuse("{} and {}", 1, "text");
}
#endif

#ifdef CORE_MODEL_LIMITS_H
USE void use_limits() {
  use<Limits>(Limits{.steps = 1,
                     .nesting = 1,
                     .repeats = 1,
                     .unfolded_steps = 1,
                     .order = 1,
                     .dimension = 1,
                     .points = 1,
                     .spectrum_points = 1,
                     .top = 1});
  use<std::uint64_t>(Limits::kSystemOrder);
}
#endif

#ifdef CORE_MODEL_MATRIX_H
USE void use_matrix() {
  const Matrix matrix{.entries = std::vector<std::complex<double>>(4)};
  use<bool>(matrix == matrix);
  use<std::size_t>(checked_side(matrix, "field"));
  require_unitary(matrix, "field");
}
#endif

#ifdef CORE_MODEL_NOISE_H
USE void use_noise() {
  const WhiteNoise white{.density_hz2_per_hz = 1.5};
  const LorentzianNoise lorentzian{.rms_hz = 1.5, .correlation_s = 1.5};
  const PowerLawNoise law{.density_hz2_per_hz = 1.5,
                          .reference_hz = 1.5,
                          .exponent = 1.5,
                          .low_hz = 1.5,
                          .high_hz = std::nullopt};
  const NoiseTable table{.frequencies_hz = {1.5}, .densities_hz2_per_hz = {1.5}};
  use<bool>(white == white, lorentzian == lorentzian, law == law, table == table);
  use<std::size_t>(NoiseTable::kMostRows);
  use<Noise>(white, lorentzian, law, table);
  use<NoisePiece::Shape>(NoisePiece::Shape::kLine, NoisePiece::Shape::kPowerLaw,
                         NoisePiece::Shape::kLorentzian);
  const NoisePiece piece{
      .shape = {}, .low_hz = 1.5, .high_hz = 1.5, .level = 1.5, .scale_hz = 1.5, .slope = 1.5};
  use<double>(piece.density(1), piece.smooth_for_hz(1));
  use<std::vector<NoisePiece>>(pieces_of(white));
}
#endif

#ifdef CORE_MODEL_PARAMETER_H
USE void use_parameter(Parameter parameter) {
  using enum baht::Parameter;
  use<Parameter>(kDetuning, kDuration, kTau, kRepeats, kEpsilon, kRabi, kAngleError, kFrequency,
                 kLinewidth, parameter_named("tau_s"));
  switch (parameter) {
    case Parameter::kDetuning:
      return;
    default:
      break;
  }
  static_assert(static_cast<std::size_t>(kLinewidth) == 8 && kParameterCount >= 9);
  static_assert(info(kTau).name == "tau_s" && kParameters[2].parameter == kTau);
  use<Domain>(Domain::kAny, Domain::kNotNegative, Domain::kPositive, Domain::kCount);
  use<const ParameterInfo&>(
      info(parameter),
      ParameterInfo{.parameter = kTau, .name = "", .unit = "", .domain = {}, .fallback = 1.5});
  PerParameter<int> counts;
  use<int&>(counts[kTau], counts.values[0]);
  use<const int&>(std::as_const(counts)[kTau]);
  Settings settings;
  use<std::optional<double>&>(settings[kTau]);
  use<PerParameter<std::optional<double>>&>(settings);
  use<bool>(counts == counts, settings == settings);
}
#endif

#ifdef CORE_MODEL_SEQUENCE_H
USE void use_sequence() {
  const Pulse pulse{.angle_deg = 1.5, .phase_deg = 1.5, .channel = "rf"};
  const ZRotation rotation{.angle_deg = 1.5, .channel = "rf"};
  const Delay delay{.taus = 1.5, .seconds = 1.5};
  const Segment segment{
      .length = delay, .rabi_hz = 1.5, .phase_deg = 1.5, .z_hz = 1.5, .channel = "rf"};
  const Unitary unitary{.matrix = Matrix{}};
  const Frame frame{.field = Components{0, 0, 1},
                    .length = delay,
                    .signal = std::nullopt,
                    .in_hz = true,
                    .sign = 1};
  const Group group{.steps = Sequence{pulse, delay}, .count = 2};
  use<Step>(pulse, rotation, delay, segment, unitary, frame, group);
  use<bool>(pulse == pulse, rotation == rotation, delay == delay, segment == segment,
            unitary == unitary, frame == frame, group == group);
  use<const std::vector<Step>&>(group.steps);
  use<std::array<double, 3>>(signal_of(frame));
  validate(group.steps, Limits{});
  validate_step(pulse, Limits{});
}
#endif

#ifdef CORE_MODEL_STATE_H
USE void use_state() {
  use<State>(Components{}, Matrix{});
  use<Components>(bloch_vector(State{}));
}
#endif

#ifdef CORE_MODEL_SYSTEM_H
USE void use_system() {
  const Spin spin{.spin = 0.5, .driven = std::nullopt};
  const Factor factor{.spin = 0, .axis = 2};
  const Dipolar dipolar{.first = 0, .second = 1};
  const Term term{.strength = 1.5, .form = std::vector<Factor>{factor}};
  const Operator sum{.terms = {term, Term{1.5, dipolar}}, .matrix = Matrix{}};
  const Channel channel{.name = "rf",
                        .spins = {0},
                        .transition = {0.5, -0.5},
                        .rabi_hz = std::nullopt,
                        .detuning_hz = 1.5};
  const System system{.spins = {spin}, .hamiltonian = sum, .signal = sum, .channels = {channel}};
  use<bool>(spin == spin, factor == factor, dipolar == dipolar, term == term, sum == sum,
            channel == channel, system == system, is_channel_name("rf"), is_bare_spin_half(system));
  use<std::size_t>(kMostFactors, dimension(system));
  use<System>(completed(system, Limits{}));
}
#endif

#ifdef CORE_MODEL_EXPERIMENT_H
USE void use_experiment() {
  use<Waveform>(Waveform::kUnspecified, Waveform::kDc, Waveform::kAc, Waveform::kSine);
  use<Spacing>(Spacing::kUnspecified, Spacing::kGap, Spacing::kCentre);
  const Signal signal{.waveform = Waveform::kAc, .signs = {1, -1}};
  use<bool>(signal.specified());
  const Range range{.start = 1.5, .stop = 2.5, .count = 2, .logarithmic = true};
  const Axis axis{.parameter = Parameter::kTau, .points = range};
  use<Experiment>(Experiment{.sequence = Sequence{},
                             .signal = signal,
                             .settings = Settings{},
                             .sweep = {axis, {Parameter::kRabi, std::vector<double>{1.5}}},
                             .system = System{},
                             .spacing = Spacing::kGap});
}
#endif

}  // namespace model_names

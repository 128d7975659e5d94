// The names of a compiled experiment in 1.0.0. See main.cc.
#pragma once

namespace program_names {

using namespace baht;

#ifdef CORE_MODEL_GRID_H
USE void use_grid(const Axis& axis, double* out) {
  const Grid grid(Settings{}, {axis}, Limits{});
  use<std::uint64_t>(size(axis), grid.points());
  use<const std::vector<Axis>&>(grid.axes());
  use<bool>(grid.swept(Parameter::kTau), grid.given(Parameter::kTau));
  use<std::pair<double, double>>(grid.bounds(Parameter::kTau));
  grid.values(Parameter::kTau, 0, 1, out);
  refuse_two_times(grid);
}
#endif

#ifdef CORE_MODEL_PROGRAM_H
USE void use_program() {
  const Span span{.units = 1.5, .seconds = 1.5, .turns = 1.5};
  const Wait wait{.length = span + span * 2};
  const Turn turn{.angle_deg = 1.5, .phase_deg = 1.5, .z_deg = 1.5, .channel = 1};
  const Evolution evolution{.length = span,
                            .turn = turn,
                            .rabi_hz = 1.5,
                            .z_hz = 1.5,
                            .field = Components{},
                            .signal = Components{},
                            .is_frame = true};
  const Gate gate{.index = 1};
  use<bool>(span == span, wait == wait, turn == turn, evolution == evolution, gate == gate);
  use<bool>(span < span, wait < wait, turn < turn, evolution < evolution, gate < gate);
  use<bool>(evolution.is_pulse());
  use<std::variant<Turn, Gate, Wait, Evolution>>(Element{});
  use<std::optional<Evolution>>(evolution_of(wait));
  const Operation operation{.index = 1, .sign = -1, .passes = 1};
  const Passage passage{.operations = {operation}, .flips = true, .length = span, .unfolded = 1.5};
  const Program program{.elements = {turn},
                        .passages = {passage},
                        .unitaries = {Matrix{}},
                        .cycles = 1,
                        .most_passes = 1.5,
                        .uses_tau = true,
                        .all_in_units = true,
                        .has_frames = true,
                        .in_hz = true,
                        .most_field = 1.5,
                        .most_signal = 1.5};
  use<const Passage&>(program.cycle());
  use<std::size_t>(program.operations());
  unfold(program, passage, 1, [](std::uint32_t, int) {});
  unfold_cycle(program, 0, [](std::uint32_t, int) {});
}
#endif

#ifdef CORE_MODEL_POINT_H
USE void use_point(const Point& point, PointBatch& batch) {
  use<const PerParameter<double>&>(point);
  use<double>(point[Parameter::kTau], point.detuning_hz(), point.duration_s(), point.epsilon_hz(),
              point.seconds(Span{}), batch.values[0][0]);
  use<Turn>(point.control(Evolution{}));
  use<std::uint64_t>(point.cycles(Program{}));
  use<std::size_t>(PointBatch::kCapacity, PointBatch::kPadding, batch.count, batch.padded_count());
  use<double*>(batch[Parameter::kTau]);
  use<const double*>(std::as_const(batch)[Parameter::kTau]);
  use<Point>(batch.at(0));
}
#endif

#ifdef CORE_MODEL_SETUP_H
USE void use_setup(const Experiment& experiment, PointBatch& batch) {
  use<double>(kMostTurns);
  const Setup::Takes takes{.sine = true, .linewidth = true, .own_angle_errors = true};
  const Setup setup(experiment, Limits{}, takes);
  use<const Setup&>(Setup(experiment, Limits{}));
  use<const System&>(setup.system());
  use<const std::vector<std::string>&>(setup.notes());
  use<const Program&>(setup.program());
  use<const Grid&>(setup.grid());
  use<bool>(setup.scales_with_duration());
  use<const std::vector<Point>&>(setup.corners());
  setup.load(0, 1, batch);
  setup.require_unfoldable(Limits{});
}
#endif

}  // namespace program_names

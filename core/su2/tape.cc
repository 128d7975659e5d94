#include "baht/core/su2/tape.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "baht/core/su2/rotation.h"

namespace baht::su2 {
namespace {

class Recorder {
 public:
  explicit Recorder(bool pulses_recur) : pulses_recur_(pulses_recur) {}

  void rotate(const Rotation& rotation) { pending_ = rotation * pending_; }

  void evolve(const Wait& wait, int sign) {
    const std::uint16_t slot = slot_of(wait, run_.waits);
    add(take_tilt(), slot, sign);
  }

  void evolve(Tilt tilt, int sign) {
    if (tilt.at_rabi && !pulses_recur_) return pulse(tilt.evolution, sign);
    tilt.senses = sign != 0;
    const std::uint16_t slot = slot_of(tilt, run_.tilts);
    if (stretch_ != 1 || !pending_.isIdentity(0)) add_turn();
    add({.kind = Tape::Kind::kTilt}, slot, sign);
  }

  void end_run(std::optional<Operation> loop) {
    run_.closing = take_matrix();
    run_.loop = loop;
    runs_.push_back(std::exchange(run_, {}));
  }

  std::vector<Tape::Run> finish() {
    end_run(std::nullopt);
    return std::move(runs_);
  }

 private:
  void pulse(const Evolution& evolution, int sign) {
    if (run_.frames.size() >= Tape::Run::kMostFrames) end_run(std::nullopt);
    const Rotation phase = about_z(evolution.turn.phase_deg);
    rotate(phase.transpose());
    if (stretch_ != 1 || !pending_.row(2).head<2>().isZero(0) || pending_(2, 2) < 0) add_turn();
    add({.kind = Tape::Kind::kPulse}, static_cast<std::uint16_t>(run_.pulses.size()), sign);
    run_.pulses.push_back({static_cast<double>(pending_(0, 0)), static_cast<double>(pending_(1, 0)),
                           evolution.length.turns});
    pending_ = phase;
  }

  void add_turn() {
    add({.kind = Tape::Kind::kTurn}, static_cast<std::uint16_t>(run_.turns.size()), 0);
    run_.turns.push_back(take_matrix());
  }

  // Starts a new run if this one is full. `slots` belongs to whichever is the current one.
  template <class Stretch>
  std::uint16_t slot_of(const Stretch& stretch, std::vector<Stretch>& slots) {
    auto slot =
        static_cast<std::size_t>(std::find(slots.begin(), slots.end(), stretch) - slots.begin());
    if (slot == Tape::Run::kMostSlots || run_.frames.size() >= Tape::Run::kMostFrames) {
      end_run(std::nullopt);
      slot = 0;
    }
    if (slot == slots.size()) slots.push_back(stretch);
    return static_cast<std::uint16_t>(slot);
  }

  void add(Tape::Frame frame, std::uint16_t slot, int sign) {
    frame.slot = slot;
    frame.sign = static_cast<std::int16_t>(sign);
    run_.frames.push_back(frame);
  }

  Tape::Matrix take_matrix() {
    pending_.leftCols<2>() /= std::exchange(stretch_, 1);
    return to_matrix(std::exchange(pending_, Rotation::Identity()));
  }

  // Takes all but a turn about z out of the pending rotation.
  Tape::Frame take_tilt() {
    const long double cosine = pending_(2, 2);
    const long double sine = pending_.row(2).head<2>().norm();
    if (sine == 0 && cosine > 0) return {};
    const long double across = sine == 0 ? 0 : pending_(2, 0) / sine;
    const long double along = sine == 0 ? 1 : pending_(2, 1) / sine;
    const Rotation taken{{along, -across, 0},
                         {cosine * across, cosine * along, -sine},
                         {sine * across, sine * along, cosine}};
    const Rotation rest = pending_ * taken.transpose();
    const Eigen::Matrix<long double, 2, 1> turn = rest.col(0).head<2>().normalized();
    pending_ = Rotation{{turn.x(), -turn.y(), 0}, {turn.y(), turn.x(), 0}, {0, 0, 1}};

    const bool steep = std::abs(across) > std::abs(along);
    const auto shear = static_cast<double>(steep ? along / across : across / along);
    stretch_ *= std::copysign(std::sqrt(1 + 1.0L * shear * shear), steep ? across : along);
    return {shear, static_cast<double>(cosine), static_cast<double>(-sine * stretch_),
            static_cast<double>(sine / stretch_),
            steep ? Tape::Kind::kSteep : Tape::Kind::kShallow};
  }

  bool pulses_recur_;
  std::vector<Tape::Run> runs_;
  Tape::Run run_;
  Rotation pending_ = Rotation::Identity();
  // The factor by which x and y are too long.
  long double stretch_ = 1;
};

}  // namespace

Tilt make_tilt(const Evolution& evolution) {
  const auto [cosine, sine] = cos_sin_deg(evolution.turn.phase_deg);
  const double turns = evolution.turn.angle_deg / 360;
  const Evolution plain{{.turns = turns}, {evolution.turn.angle_deg, evolution.turn.phase_deg}};
  return {evolution, static_cast<double>(cosine), static_cast<double>(sine),
          turns > 1e-30 && evolution == plain};
}

Tape::Matrix to_matrix(const Rotation& rotation) {
  Tape::Matrix matrix;
  Eigen::Map<Eigen::Matrix<double, 3, 3, Eigen::RowMajor>>(matrix.data()) = rotation.cast<double>();
  return matrix;
}

Tape make_tape(const Program& program) {
  Tape tape{.cycles = static_cast<double>(program.cycles),
            .cycle_length = program.cycle().length,
            .all_in_units = program.all_in_units,
            .most_signal = program.most_signal,
            .rounding_angle = rounding_angle(program.operations())};
  // More than the table holds would be worked out anew at each use anyway.
  const bool pulses_recur = std::ranges::count_if(program.elements, [](const Element& element) {
                              return std::holds_alternative<Evolution>(element);
                            }) <= static_cast<std::ptrdiff_t>(Tape::Run::kMostSlots);
  for (const Passage& passage : program.passages) {
    Recorder recorder(pulses_recur);
    for (const Operation& operation : passage.operations) {
      if (operation.passes != 0) {
        recorder.end_run(operation);
      } else if (const auto* wait = std::get_if<Wait>(&program.elements[operation.index])) {
        recorder.evolve(*wait, operation.sign);
      } else if (const auto* evolution =
                     std::get_if<Evolution>(&program.elements[operation.index])) {
        const Tilt tilt = make_tilt(*evolution);
        tape.has_pulses_at_rabi |= tilt.at_rabi;
        recorder.evolve(tilt, operation.sign);
      } else {
        recorder.rotate(control_rotation(program, program.elements[operation.index], {}));
      }
    }
    tape.passages.push_back({recorder.finish(), passage.flips});
  }
  return tape;
}

}  // namespace baht::su2

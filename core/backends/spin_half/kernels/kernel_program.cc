#include "baht/core/backends/spin_half/kernels/kernel_program.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "baht/core/compile/control_rotation.h"

namespace baht::spin_half {
namespace {

class KernelCompiler {
 public:
  explicit KernelCompiler(bool pulses_recur) : pulses_recur_(pulses_recur) {}

  void rotate(const RotationMatrix& rotation) { pending_ = rotation * pending_; }

  void evolve(const Wait& wait, int sign) {
    const std::uint16_t slot = slot_of(wait, run_.waits);
    add(take_tilt(), slot, sign);
  }

  void evolve(TiltedEvolution tilt, int sign) {
    if (tilt.at_rabi && !pulses_recur_) return pulse(tilt.evolution, sign);
    tilt.senses = sign != 0;
    const std::uint16_t slot = slot_of(tilt, run_.tilts);
    if (stretch_ != 1 || !pending_.isIdentity(0)) add_turn();
    add({.kind = KernelProgram::Kind::kTilt}, slot, sign);
  }

  void end_run(std::optional<Operation> loop) {
    run_.closing = take_matrix();
    run_.loop = loop;
    runs_.push_back(std::exchange(run_, {}));
  }

  std::vector<KernelProgram::Run> finish() {
    end_run(std::nullopt);
    return std::move(runs_);
  }

 private:
  void pulse(const Evolution& evolution, int sign) {
    if (run_.frames.size() >= KernelProgram::Run::kMostFrames) end_run(std::nullopt);
    const RotationMatrix phase = about_z(evolution.turn.phase_deg);
    rotate(phase.transpose());
    if (stretch_ != 1 || !pending_.row(2).head<2>().isZero(0) || pending_(2, 2) < 0) add_turn();
    add({.kind = KernelProgram::Kind::kPulse}, static_cast<std::uint16_t>(run_.pulses.size()),
        sign);
    run_.pulses.push_back({static_cast<double>(pending_(0, 0)), static_cast<double>(pending_(1, 0)),
                           evolution.length.turns});
    pending_ = phase;
  }

  void add_turn() {
    add({.kind = KernelProgram::Kind::kTurn}, static_cast<std::uint16_t>(run_.turns.size()), 0);
    run_.turns.push_back(take_matrix());
  }

  // Starts a new run if this one is full. `slots` belongs to whichever is the current one.
  template <class Stretch>
  std::uint16_t slot_of(const Stretch& stretch, std::vector<Stretch>& slots) {
    auto slot =
        static_cast<std::size_t>(std::find(slots.begin(), slots.end(), stretch) - slots.begin());
    if (slot == KernelProgram::Run::kMostSlots ||
        run_.frames.size() >= KernelProgram::Run::kMostFrames) {
      end_run(std::nullopt);
      slot = 0;
    }
    if (slot == slots.size()) slots.push_back(stretch);
    return static_cast<std::uint16_t>(slot);
  }

  void add(KernelProgram::Frame frame, std::uint16_t slot, int sign) {
    frame.slot = slot;
    frame.sign = static_cast<std::int16_t>(sign);
    run_.frames.push_back(frame);
  }

  KernelProgram::Matrix take_matrix() {
    pending_.leftCols<2>() /= std::exchange(stretch_, 1);
    return to_matrix(std::exchange(pending_, RotationMatrix::Identity()));
  }

  // Takes all but a turn about z out of the pending rotation.
  KernelProgram::Frame take_tilt() {
    const long double cosine = pending_(2, 2);
    const long double sine = pending_.row(2).head<2>().norm();
    if (sine == 0 && cosine > 0) return {};
    const long double across = sine == 0 ? 0 : pending_(2, 0) / sine;
    const long double along = sine == 0 ? 1 : pending_(2, 1) / sine;
    const RotationMatrix taken{{along, -across, 0},
                               {cosine * across, cosine * along, -sine},
                               {sine * across, sine * along, cosine}};
    const RotationMatrix rest = pending_ * taken.transpose();
    const Eigen::Matrix<long double, 2, 1> turn = rest.col(0).head<2>().normalized();
    pending_ = RotationMatrix{{turn.x(), -turn.y(), 0}, {turn.y(), turn.x(), 0}, {0, 0, 1}};

    const bool steep = std::abs(across) > std::abs(along);
    const auto shear = static_cast<double>(steep ? along / across : across / along);
    stretch_ *= std::copysign(std::sqrt(1 + 1.0L * shear * shear), steep ? across : along);
    return {shear, static_cast<double>(cosine), static_cast<double>(-sine * stretch_),
            static_cast<double>(sine / stretch_),
            steep ? KernelProgram::Kind::kSteep : KernelProgram::Kind::kShallow};
  }

  bool pulses_recur_;
  std::vector<KernelProgram::Run> runs_;
  KernelProgram::Run run_;
  RotationMatrix pending_ = RotationMatrix::Identity();
  // The factor by which x and y are too long.
  long double stretch_ = 1;
};

}  // namespace

TiltedEvolution make_tilt(const Evolution& evolution) {
  const auto [cosine, sine] = cos_sin_deg(evolution.turn.phase_deg);
  const double turns = evolution.turn.angle_deg / 360;
  const Evolution plain{{.turns = turns}, {evolution.turn.angle_deg, evolution.turn.phase_deg}};
  return {evolution, static_cast<double>(cosine), static_cast<double>(sine),
          turns > 1e-30 && evolution == plain};
}

KernelProgram::Matrix to_matrix(const RotationMatrix& rotation) {
  KernelProgram::Matrix matrix;
  Eigen::Map<Eigen::Matrix<double, 3, 3, Eigen::RowMajor>>(matrix.data()) = rotation.cast<double>();
  return matrix;
}

KernelProgram make_kernel_program(const Program& program) {
  KernelProgram layout{.cycles = static_cast<double>(program.cycles),
                       .cycle_length = program.cycle().length,
                       .all_in_units = program.all_in_units,
                       .most_signal = program.most_signal,
                       .rounding_angle = rounding_angle(program.operations())};
  // More than the table holds would be worked out anew at each use anyway.
  const bool pulses_recur = std::ranges::count_if(program.elements, [](const Element& element) {
                              return std::holds_alternative<Evolution>(element);
                            }) <= static_cast<std::ptrdiff_t>(KernelProgram::Run::kMostSlots);
  for (const LoopBody& passage : program.passages) {
    KernelCompiler recorder(pulses_recur);
    for (const Operation& operation : passage.operations) {
      if (operation.passes != 0) {
        recorder.end_run(operation);
      } else if (const auto* wait = std::get_if<Wait>(&program.elements[operation.index])) {
        recorder.evolve(*wait, operation.sign);
      } else if (const auto* evolution =
                     std::get_if<Evolution>(&program.elements[operation.index])) {
        const TiltedEvolution tilt = make_tilt(*evolution);
        layout.has_pulses_at_rabi |= tilt.at_rabi;
        recorder.evolve(tilt, operation.sign);
      } else {
        recorder.rotate(control_rotation(program, program.elements[operation.index], {}));
      }
    }
    layout.passages.push_back({recorder.finish(), passage.flips});
  }
  return layout;
}

}  // namespace baht::spin_half

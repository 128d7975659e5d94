#include "baht/core/su2/tape.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "baht/core/su2/rotation.h"

namespace baht::su2 {
namespace {

class Recorder {
 public:
  void rotate(const Rotation& rotation) { pending_ = rotation * pending_; }

  void evolve(const Wait& stretch, int sign) {
    auto slot = static_cast<std::size_t>(std::find(run_.slots.begin(), run_.slots.end(), stretch) -
                                         run_.slots.begin());
    if (slot == Tape::Run::kMostSlots || run_.frames.size() == Tape::Run::kMostFrames) {
      end_run(std::nullopt);
      slot = 0;
    }
    if (slot == run_.slots.size()) run_.slots.push_back(stretch);
    Tape::Frame frame = take_tilt();
    frame.sign = static_cast<std::int16_t>(sign);
    frame.slot = static_cast<std::uint16_t>(slot);
    run_.frames.push_back(frame);
  }

  void end_run(std::optional<Operation> loop) {
    pending_.leftCols<2>() /= std::exchange(stretch_, 1);
    Eigen::Map<Eigen::Matrix<double, 3, 3, Eigen::RowMajor>>(run_.closing.data()) =
        std::exchange(pending_, Rotation::Identity()).cast<double>();
    run_.loop = loop;
    runs_.push_back(std::exchange(run_, {}));
  }

  std::vector<Tape::Run> finish() {
    end_run(std::nullopt);
    return std::move(runs_);
  }

 private:
  // Takes all but a turn about z out of the pending rotation.
  Tape::Frame take_tilt() {
    const long double cosine = pending_(2, 2);
    const long double sine = pending_.row(2).head<2>().norm();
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
            static_cast<double>(sine / stretch_), steep};
  }

  std::vector<Tape::Run> runs_;
  Tape::Run run_;
  Rotation pending_ = Rotation::Identity();
  // The factor by which x and y are too long.
  long double stretch_ = 1;
};

}  // namespace

Tape make_tape(const Program& program) {
  Tape tape{.cycles = static_cast<double>(program.cycles),
            .cycle_length = program.cycle().length,
            .rounding_angle = rounding_angle(program.operations())};
  for (const Passage& passage : program.passages) {
    Recorder recorder;
    for (const Operation& operation : passage.operations) {
      if (operation.passes != 0) {
        recorder.end_run(operation);
      } else if (const auto* wait = std::get_if<Wait>(&program.elements[operation.index])) {
        recorder.evolve(*wait, operation.sign);
      } else {
        recorder.rotate(control_rotation(program.elements[operation.index]));
      }
    }
    tape.passages.push_back({recorder.finish(), passage.flips});
  }
  return tape;
}

}  // namespace baht::su2

#include "baht/core/su2/tape.h"

#include <algorithm>
#include <utility>

#include "baht/core/su2/rotation.h"

namespace baht::su2 {
namespace {

class Recorder {
 public:
  void rotate(const Rotation& rotation) {
    pending_ = pending_ ? Rotation(rotation * *pending_) : rotation;
  }

  void evolve(const Wait& stretch, int sign) {
    auto slot = static_cast<std::size_t>(std::find(run_.slots.begin(), run_.slots.end(), stretch) -
                                         run_.slots.begin());
    if (slot == Tape::Run::kMostSlots) {
      runs_.push_back(std::exchange(run_, {}));
      slot = 0;
    }
    if (slot == run_.slots.size()) run_.slots.push_back(stretch);
    run_.frames.push_back(
        {take_pending(), static_cast<std::uint16_t>(slot), static_cast<std::int16_t>(sign)});
  }

  void end_run(std::optional<Operation> loop) {
    if (pending_) run_.closing = take_pending();
    run_.loop = loop;
    runs_.push_back(std::exchange(run_, {}));
  }

  std::vector<Tape::Run> finish() {
    end_run(std::nullopt);
    return std::move(runs_);
  }

 private:
  Tape::Matrix take_pending() {
    Tape::Matrix matrix;
    Eigen::Map<Eigen::Matrix<double, 3, 3, Eigen::RowMajor>>(matrix.data()) =
        std::exchange(pending_, std::nullopt).value_or(Rotation::Identity()).cast<double>();
    return matrix;
  }

  std::vector<Tape::Run> runs_;
  Tape::Run run_;
  std::optional<Rotation> pending_;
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

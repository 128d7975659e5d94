#include "baht/core/backends/dense/magnus/symmetry.h"

#include <algorithm>
#include <array>
#include <random>

namespace baht::dense {
namespace {

// Cycles of 90° pulses close within 4 passes, and those with 30° phases within 12.
constexpr std::uint64_t kMostCyclesInUnit = 12;
// Of frames that never repeat, so many cycles at each end show the symmetries of all.
constexpr std::uint64_t kEndCycles = 4;

class FrameStructureFinder {
 public:
  explicit FrameStructureFinder(const ControlFrame& control_frame)
      : control_frame_(control_frame),
        solver_(control_frame.dimension(), 3),
        control_(control_frame.identity()) {
    for (Complex& entry : solver_.reshaped()) entry = Complex{draw(), draw()};
    mixtures_.fill(ComplexMatrix::Zero(control_frame.dimension(), control_frame.dimension()));
  }

  void follow(std::uint64_t count) {
    control_frame_.walk(cycle_, count, control_,
                        [this](const TimedStep& stretch) { add(stretch); });
    cycle_ += count;
    followed_ += count;
    legs_.tolerance = 2e-14 + 5e-16 * static_cast<double>(followed_) *
                                  control_frame_.program().cycle().unfolded *
                                  (1 + control_frame_.most_turns());
  }

  void skip(const ComplexMatrix& cycle, std::uint64_t count) {
    cycle_ += count;
    for (ComplexMatrix square = cycle; count > 0; count /= 2) {
      if (count % 2 == 1)
        control_ = product(square, control_, Adjoint::kNeither, control_frame_.stop());
      square = product(square, square, Adjoint::kNeither, control_frame_.stop());
      unitarise(square, control_frame_.stop());
    }
  }

  // The fewest passes of what has been followed whose control leaves its frames alone, or 0.
  std::uint64_t closing_passes() const {
    ComplexMatrix power = control_;
    for (std::uint64_t passes = 1; passes * cycle_ <= kMostCyclesInUnit; ++passes) {
      if (commute(power, mixtures_[0], static_cast<double>(passes) * legs_.tolerance,
                  control_frame_.stop())) {
        return passes;
      }
      power = product(control_, power, Adjoint::kNeither, control_frame_.stop());
    }
    return 0;
  }

  // A field that is being turned never commutes with itself at all other times.
  bool commuting() const {
    return std::ranges::all_of(legs_.frames, &FingerprintedFrame::straight) &&
           commute(mixtures_[0], mixtures_[1],
                   legs_.tolerance * mixtures_[0].cwiseAbs().colwise().sum().maxCoeff(),
                   control_frame_.stop());
  }

  const FingerprintedFrames& frames() const { return legs_; }
  const ComplexMatrix& control() const { return control_; }
  std::uint64_t cycle() const { return cycle_; }

 private:
  double draw() { return static_cast<double>(random_()) * 0x1p-30 - 1; }

  Fingerprint print(const ComplexMatrix& hermitian) const {
    const ComplexMatrix small = product(solver_, product(hermitian, solver_), Adjoint::kFirst);
    return (small.real() + small.imag()).reshaped();
  }

  // Only what commutes with every frame commutes with a random mixture of them.
  Fingerprint mix(const ComplexMatrix& matrix, const ComplexMatrix& control) {
    const ComplexMatrix frame = control_frame_.toggled(matrix, control);
    for (ComplexMatrix& mixture : mixtures_) mixture += draw() / frame.norm() * frame;
    return print(frame);
  }

  void add(const TimedStep& stretch) {
    const std::uint64_t step = steps_++;
    const ComplexMatrix& field = control_frame_.field(stretch.sign);
    if (field.norm() == 0) return;
    // Relative times keep the fingerprints' squares within range at any duration.
    if (first_seconds_ == 0) first_seconds_ = control_frame_.seconds(stretch.element);
    FingerprintedFrame frame{.seconds = control_frame_.seconds(stretch.element), .step = step};
    const double length = frame.seconds / first_seconds_;
    frame.start = frame.end = mix(field, stretch.before) * length;
    if (control_frame_.curved(stretch.element, stretch.sign)) {
      frame.end = print(control_frame_.toggled(field, stretch.after)) * length;
      frame.turn = mix(control_frame_.generator(stretch.element), stretch.before);
    }
    legs_.frames.push_back(frame);
  }

  const ControlFrame& control_frame_;
  std::minstd_rand random_;  // NOLINT(cert-msc32-c,cert-msc51-cpp): results must be repeatable.
  ComplexMatrix solver_;
  ComplexMatrix control_;
  std::array<ComplexMatrix, 2> mixtures_;
  FingerprintedFrames legs_;
  double first_seconds_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t cycle_ = 0;
  std::uint64_t followed_ = 0;
};

}  // namespace

FrameStructure frame_structure(const ControlFrame& control_frame) {
  const std::uint64_t cycles = control_frame.cycles();
  const std::uint64_t first = std::min(cycles, control_frame.signal_cycles());
  FrameStructureFinder surveyor(control_frame);
  surveyor.follow(first);
  FrameStructure result{.unit_cycles =
                            cycles == first ? cycles : first * surveyor.closing_passes()};
  std::uint64_t& unit = result.unit_cycles;
  if (unit == 0 && cycles > 2 * kEndCycles + 1) {
    const ComplexMatrix pass = surveyor.control();
    surveyor.follow(kEndCycles - first);
    surveyor.skip(pass, (cycles - 2 * kEndCycles) / first);
    surveyor.follow(cycles - surveyor.cycle());
  } else if (unit != 0 && cycles % unit == 0) {
    surveyor.follow(unit - first);
  } else if (unit != 0 && cycles > 2 * unit) {
    surveyor.follow(2 * unit + cycles % unit - first);
  } else {
    unit = cycles;
    surveyor.follow(cycles - first);
  }
  result.reduction = reduce(surveyor.frames());
  const bool rapid_echo = is_rapid_echo(surveyor.frames());
  result.symmetries = {.commuting = surveyor.commuting(),
                       .rapid_echo = rapid_echo,
                       .nested_echo = rapid_echo || result.reduction.core.empty(),
                       .mirror = is_mirror(surveyor.frames())};
  return result;
}

Symmetries find_symmetries(const Operators& operators, const Program& program, const Point& point,
                           const std::stop_token& stop) {
  const double rest = operators.hamiltonian().norm();
  Point generic = point;
  generic[Parameter::kDetuning] = rest == 0 ? 1 : 0.7318264509 * rest / operators.spin(2).norm();
  return frame_structure(ControlFrame(operators, program, generic, stop)).symmetries;
}

double surveyed_cycles(double cycles) { return std::min<double>(cycles, 3 * kMostCyclesInUnit); }

}  // namespace baht::dense

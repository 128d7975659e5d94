// A program at one point as matrices, for the kernels that follow it through the toggling frame.
#pragma once

#include <functional>
#include <stop_token>
#include <vector>

#include "baht/core/compile/point.h"
#include "baht/core/operators/operators.h"

namespace baht::dense {

/// A step that takes time.
struct TimedStep {
  std::uint32_t element;
  int sign;
  /// The control's propagator up to its start, and up to its end.
  const ComplexMatrix& before;
  const ComplexMatrix& after;
};

/// A control frame keeps the rotations of this many of the first elements, for spins with these
/// levels.
std::size_t kept_rotations(const std::vector<Index>& levels);

/// Belongs to one thread.
class ControlFrame {
 public:
  ControlFrame(const Operators& operators, const Program& program, const Point& point,
               std::stop_token stop);

  const Program& program() const { return program_; }
  const std::stop_token& stop() const { return stop_; }
  Index dimension() const { return operators_.dimension(); }
  ComplexMatrix identity() const { return ComplexMatrix::Identity(dimension(), dimension()); }
  std::uint64_t cycles() const { return point_.cycles(program_); }
  /// The fewest cycles after which the signal repeats.
  std::uint64_t signal_cycles() const { return program_.cycle().flips && has_signal() ? 2 : 1; }
  bool has_signal() const { return point_.epsilon_hz() != 0; }

  /// H₀ + V in Hz.
  const ComplexMatrix& field(int sign) const { return fields_[has_signal() ? sign + 1 : 0]; }
  /// Takes out of H₀, and returns, the diagonal part that commutes with all else: the mean of each
  /// set of states that nothing connects, such as the energy of an undriven nucleus.
  RealVector take_constant();

  double seconds(std::uint32_t element) const { return steps_[element].seconds; }
  /// An element's control in turns, as in Operators. It must not be a Gate.
  ComplexMatrix generator(std::uint32_t element) const;
  /// Whether the control turns the field while it acts.
  bool curved(std::uint32_t element, int sign) const;
  /// The most turns that any control makes.
  double most_turns() const { return most_turns_; }
  /// matrix ← (the element's control)·matrix.
  void turn(std::uint32_t element, ComplexMatrix& matrix) const;

  /// Carries `control` through `count` cycles from number `first` on.
  void walk(std::uint64_t first, std::uint64_t count, ComplexMatrix& control,
            const std::function<void(const TimedStep&)>& visit) const;
  /// control†·matrix·control.
  ComplexMatrix toggled(const ComplexMatrix& matrix, const ComplexMatrix& control) const;

 private:
  struct Step {
    double seconds = 0;
    Rotation turn;
  };

  const Operators& operators_;
  const Program& program_;
  Point point_;
  std::stop_token stop_;
  std::vector<ComplexMatrix> fields_;
  std::vector<ComplexMatrix> gates_;
  std::vector<Step> steps_;
  double most_turns_ = 0;
  mutable std::vector<SpinRotations> rotations_;
};

}  // namespace baht::dense

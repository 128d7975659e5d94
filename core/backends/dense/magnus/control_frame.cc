#include "baht/core/backends/dense/magnus/control_frame.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"

namespace baht::dense {
namespace {

bool is_idle(const Rotation& turn) { return turn.angle_deg == 0 && turn.z_deg == 0; }

}  // namespace

std::size_t kept_rotations(const std::vector<Index>& levels) {
  constexpr Index kKeptEntries = Index{1} << 20;
  Index entries = 0;
  for (const Index n : levels) entries += n * n;
  return kKeptEntries / entries;
}

ControlFrame::ControlFrame(const Operators& operators, const Program& program, const Point& point,
                           std::stop_token stop)
    : operators_(operators),
      program_(program),
      point_(point),
      stop_(std::move(stop)),
      fields_(has_signal() ? 3 : 1, operators.hamiltonian(point.detuning_hz())),
      gates_(gates(program)) {
  if (has_signal()) {
    fields_[0] -= point.epsilon_hz() * operators.signal();
    fields_[2] += point.epsilon_hz() * operators.signal();
  }
  for (const Element& element : program.elements) {
    Step& step = steps_.emplace_back();
    if (const auto* turn = std::get_if<Rotation>(&element)) step.turn = *turn;
    if (const auto evolution = evolution_of(element))
      step = {point.seconds(evolution->length), point.control(*evolution)};
    most_turns_ = std::max(most_turns_, std::hypot(step.turn.angle_deg, step.turn.z_deg) / 360);
  }
  rotations_.resize(std::min(steps_.size(), kept_rotations(operators.levels())));
}

RealVector ControlFrame::take_constant() {
  Eigen::MatrixXd links = fields_.front().cwiseAbs2() + fields_.back().cwiseAbs2();
  for (const ComplexMatrix& gate : gates_) links += gate.cwiseAbs2();
  std::set<std::uint32_t> channels;
  for (const Step& step : steps_) {
    if (step.turn.angle_deg != 0) channels.insert(step.turn.channel);
  }
  for (const std::uint32_t channel : channels) {
    poll_stop(1 + links.size() / 128);
    links += operators_.channel_spin(channel, 0).cwiseAbs2();
  }
  RealVector constant(dimension());
  const RealVector diagonal = field(0).diagonal().real();
  for (const std::vector<Index>& states : blocks_of((links + links.transpose()).cast<Complex>()))
    constant(states).setConstant(diagonal(states).mean());
  for (ComplexMatrix& field : fields_) field.diagonal() -= constant;
  return constant;
}

ComplexMatrix ControlFrame::generator(std::uint32_t element) const {
  return operators_.generator(steps_[element].turn);
}

bool ControlFrame::curved(std::uint32_t element, int sign) const {
  if (is_idle(steps_[element].turn)) return false;
  const ComplexMatrix control = generator(element);
  return !commute(control, field(sign), 1e-15 * control.cwiseAbs().colwise().sum().maxCoeff(),
                  stop_);
}

void ControlFrame::turn(std::uint32_t element, ComplexMatrix& matrix) const {
  if (stop_.stop_requested()) throw Stopped();
  const Rotation& turn = steps_[element].turn;
  if (const auto* gate = std::get_if<Gate>(&program_.elements[element])) {
    matrix = product(gates_[gate->index], matrix, Adjoint::kNeither, stop_);
  } else if (is_idle(turn)) {
    return;
  } else if (element < rotations_.size()) {
    if (rotations_[element].empty()) rotations_[element] = operators_.rotation({&turn, 1});
    turn_rows(rotations_[element], matrix);
  } else {
    turn_rows(operators_.rotation({&turn, 1}), matrix);
  }
}

void ControlFrame::walk(std::uint64_t first, std::uint64_t count, ComplexMatrix& control,
                        const std::function<void(const TimedStep&)>& visit) const {
  ComplexMatrix before;
  for (std::uint64_t cycle = first; cycle < first + count; ++cycle) {
    unfold_cycle(program_, cycle, [&](std::uint32_t element, int sign) {
      if (seconds(element) > 0) before = control;
      turn(element, control);
      if (seconds(element) > 0) visit({element, sign, before, control});
    });
  }
}

ComplexMatrix ControlFrame::toggled(const ComplexMatrix& matrix,
                                    const ComplexMatrix& control) const {
  return product(control, product(matrix, control, Adjoint::kNeither, stop_), Adjoint::kFirst,
                 stop_);
}

}  // namespace baht::dense

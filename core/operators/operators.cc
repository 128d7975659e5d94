#include "baht/core/operators/operators.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"

namespace baht {
namespace {

// What an eigensolver leaves where a rotation has a zero.
constexpr double kNoise = 2e-15;

using Drive = std::array<Sparse, 3>;

ComplexMatrix build(const Operator& sum, const std::vector<Index>& levels, Index side,
                    std::string_view field) {
  ComplexMatrix out = ComplexMatrix::Zero(side, side);
  // Only a term with two components of one spin can fail to be Hermitian.
  std::optional<std::size_t> suspect;
  for (std::size_t i = 0; i < sum.terms.size(); ++i) {
    const Term& term = sum.terms[i];
    const auto add = [&](const std::vector<Factor>& factors, double weight) {
      std::vector<std::vector<int>> axes(levels.size());
      for (const Factor& factor : factors) axes[factor.spin].push_back(factor.axis);
      std::vector<Sparse> parts;
      for (std::size_t spin = 0; spin < levels.size(); ++spin) {
        parts.push_back(spin_product(levels[spin], axes[spin]));
        if (!suspect && parts.back().skew > kRounding) suspect = i;
      }
      add_product(out, parts, weight * term.strength);
    };
    if (const auto* pair = std::get_if<Dipolar>(&term.form)) {
      for (int axis = 0; axis < 3; ++axis)
        add({{pair->first, axis}, {pair->second, axis}}, axis == 2 ? 2 : -1);
    } else {
      add(std::get<std::vector<Factor>>(term.form), 1);
    }
  }
  const double largest = largest_entry(out);
  if (!out.allFinite() || largest > 1e40)
    refuse("{} has an entry of {}, but the limit is 1e40", field, largest);
  if (suspect && skew(out) > 1e-14 * largest) {
    refuse("{}.terms[{}].product is not Hermitian; add the same factors in reverse order as a term",
           field, *suspect);
  }
  if (sum.matrix) out += from_rows(*sum.matrix);
  return hermitian_part(out);
}

Drive whole_drive(Index levels) {
  const auto component = [levels](int axis) { return spin_product(levels, {&axis, 1}); };
  return {component(0), component(1), component(2)};
}

Drive drive_of(const Channel& channel, Index levels) {
  if (channel.transition.empty()) return whole_drive(levels);
  const auto state = [&](Index i) {
    return std::lround(static_cast<double>(levels - 1) / 2 - channel.transition[i]);
  };
  Drive drive = whole_drive(2);
  for (Sparse& part : drive) {
    part.levels = levels;
    for (Sparse::Entry& entry : part.entries)
      entry = {state(entry.row), state(entry.column), entry.value};
  }
  return drive;
}

// vector·S, written out.
ComplexMatrix drive_along(const Drive& drive, const Components& vector) {
  ComplexMatrix sum = ComplexMatrix::Zero(drive[0].levels, drive[0].levels);
  for (int axis = 0; axis < 3; ++axis) add_product(sum, {&drive[axis], 1}, vector[axis]);
  return sum;
}

// The turn's generator along x, y and z, in turns.
Components turns_of(const Rotation& turn) {
  const Complex axis = phase(-turn.phase_deg / 360) * (turn.angle_deg / 360);
  return {axis.real(), axis.imag(), turn.z_deg / 360};
}

ComplexMatrix local_rotation(const Drive& drive, const Rotation& turn) {
  const double turns = std::hypot(turn.angle_deg, turn.z_deg) / 360;
  const Index levels = drive[0].levels;
  if (turns == 0) return ComplexMatrix::Identity(levels, levels);
  Eigensystem axis = eigensystem(drive_along(drive, turns_of(turn)) / turns);
  // A spin's eigenvalues are known exactly.
  axis.values = (2 * axis.values).array().round() / 2;
  return exponential(axis, turns);
}

}  // namespace

Index levels_of(const Spin& spin) { return std::lround(2 * spin.spin) + 1; }

SpinMatrices spin_matrices(Index levels) {
  const Drive drive = whole_drive(levels);
  return {drive_along(drive, {1, 0, 0}), drive_along(drive, {0, 1, 0}),
          drive_along(drive, {0, 0, 1})};
}

ComplexMatrix along(const SpinMatrices& spin, const Components& vector) {
  return vector[0] * spin[0] + vector[1] * spin[1] + vector[2] * spin[2];
}

ComplexMatrix from_rows(const Matrix& matrix) {
  const auto side = static_cast<Index>(std::lround(std::sqrt(matrix.entries.size())));
  return Eigen::Map<const ComplexMatrix>(matrix.entries.data(), side, side).transpose();
}

Operators::Operators(const System& system) : drives_(1 + system.channels.size()) {
  const auto side = static_cast<Index>(baht::dimension(system));
  for (std::vector<Drive>& drive : drives_) drive.resize(system.spins.size());
  for (std::size_t i = 0; i < system.spins.size(); ++i) {
    levels_.push_back(levels_of(system.spins[i]));
    if (system.spins[i].driven == true) drives_[0][i] = whole_drive(levels_[i]);
  }
  hamiltonian_ = build(system.hamiltonian, levels_, side, "system.hamiltonian");
  for (std::uint32_t c = 1; c < drives_.size(); ++c) {
    const Channel& channel = system.channels[c - 1];
    for (const std::size_t i : channel.spins) drives_[c][i] = drive_of(channel, levels_[i]);
    hamiltonian_.diagonal() += channel.detuning_hz * channel_z(c);
  }
  for (int axis = 0; axis < 3; ++axis) spin_[axis] = channel_spin(0, axis);
  signal_ = system.signal ? build(*system.signal, levels_, side, "system.signal") : spin_[2];
  if (signal_.norm() < 1e-30) {
    refuse("system.signal has a size of {}, but it must be at least 1e-30 to be coupled to",
           signal_.norm());
  }
  coupling_norm_ = spin_[2].norm() * signal_.norm();
  blocks_ = blocks_of((hamiltonian_.cwiseAbs() + signal_.cwiseAbs()).cast<Complex>());
}

ComplexMatrix Operators::channel_spin(std::uint32_t channel, int axis) const {
  ComplexMatrix sum = ComplexMatrix::Zero(dimension(), dimension());
  std::vector<Sparse> parts(levels_.size());
  std::ranges::transform(levels_, parts.begin(), [](Index n) { return spin_product(n, {}); });
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    if (drives_[channel][i][axis].entries.empty()) continue;
    Sparse identity = std::exchange(parts[i], drives_[channel][i][axis]);
    add_product(sum, parts, 1);
    parts[i] = std::move(identity);
  }
  return sum;
}

RealVector Operators::channel_z(std::uint32_t channel) const {
  RealVector sum = RealVector::Zero(dimension());
  Index stride = dimension();
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    stride /= levels_[i];
    for (const Sparse::Entry& entry : drives_[channel][i][2].entries) {
      for (Index first = entry.row * stride; first < dimension(); first += levels_[i] * stride)
        sum.segment(first, stride).array() += entry.value.real();
    }
  }
  return sum;
}

ComplexMatrix Operators::generator(const Rotation& turn) const {
  if (turn.channel == 0) return along(spin_, turns_of(turn));
  const auto part = [&](int axis) { return channel_spin(turn.channel, axis); };
  return along({part(0), part(1), part(2)}, turns_of(turn));
}

SpinRotations Operators::rotation(std::span<const Rotation> turns) const {
  SpinRotations factors;
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    ComplexMatrix& factor = factors.emplace_back();
    for (const Rotation& turn : turns) {
      const Drive& drive = drives_[turn.channel][i];
      if (drive[0].entries.empty()) continue;
      ComplexMatrix next = local_rotation(drive, turn);
      if (factor.size() != 0) next = product(next, factor);
      factor = next.unaryExpr(
          [](Complex entry) { return std::abs(entry) < kNoise ? Complex() : entry; });
    }
    if (factor.size() == 0) {
      factor.setIdentity(levels_[i], levels_[i]);
    } else {
      // The eigensolver leaves a bias in the norm, which every spin and every pulse would add to.
      unitarise(factor);
    }
  }
  return factors;
}

std::vector<ComplexMatrix> gates(const Program& program) {
  std::vector<ComplexMatrix> all;
  for (const Matrix& matrix : program.unitaries) {
    poll_stop();
    ComplexMatrix& gate = all.emplace_back(from_rows(matrix));
    ComplexMatrix excess = product(gate, gate, Adjoint::kFirst);
    excess.diagonal().array() -= 1;
    const double worst = excess.cwiseAbs().maxCoeff();
    if (worst > kRounding) {
      refuse(
          "unitary number {} of the sequence is not unitary: times its adjoint it differs from the "
          "identity by {}, and the limit is {:g}",
          all.size(), worst, kRounding);
    }
    unitarise(gate);
  }
  return all;
}

}  // namespace baht

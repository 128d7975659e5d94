#include "baht/core/dense/operators.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "baht/core/model/error.h"

namespace baht::dense {
namespace {

// What an eigensolver leaves where a rotation has a zero.
constexpr double kNoise = 2e-15;

ComplexMatrix build(const Operator& sum, const std::vector<Index>& levels, Index side,
                    std::string_view field) {
  std::vector<Triple> spins(levels.size());
  std::ranges::transform(levels, spins.begin(), spin_matrices);
  ComplexMatrix out = ComplexMatrix::Zero(side, side);
  // Only a term with two components of one spin can fail to be Hermitian.
  std::optional<std::size_t> suspect;
  for (std::size_t i = 0; i < sum.terms.size(); ++i) {
    const Term& term = sum.terms[i];
    const auto add = [&](const std::vector<Factor>& factors, double weight) {
      std::vector<ComplexMatrix> parts(levels.size());
      for (const Factor& factor : factors) {
        ComplexMatrix& part = parts[factor.spin];
        const ComplexMatrix& next = spins[factor.spin][factor.axis];
        part = part.size() == 0 ? next : product(part, next);
      }
      for (const ComplexMatrix& part : parts) {
        if (!suspect && part.size() != 0 && skew(part) > kRounding * part.norm()) suspect = i;
      }
      add_product(out, levels, parts, weight * term.strength);
    };
    if (const auto* pair = std::get_if<Dipolar>(&term.form)) {
      for (int axis = 0; axis < 3; ++axis)
        add({{pair->first, axis}, {pair->second, axis}}, axis == 2 ? 2 : -1);
    } else {
      add(std::get<std::vector<Factor>>(term.form), 1);
    }
  }
  const double largest = std::sqrt(out.cwiseAbs2().maxCoeff());
  if (!out.allFinite() || largest > 1e40)
    refuse("{} has an entry of {:g}, but the limit is 1e40", field, largest);
  if (suspect && skew(out) > 1e-14 * largest) {
    refuse("{}.terms[{}].product is not Hermitian; add the same factors in reverse order as a term",
           field, *suspect);
  }
  if (sum.matrix) out += from_rows(*sum.matrix);
  return hermitian_part(out);
}

Triple drive_of(const Channel& channel, Index levels) {
  if (channel.transition.empty()) return spin_matrices(levels);
  std::array<Index, 2> states{};
  for (const int i : {0, 1})
    states[i] = std::lround(static_cast<double>(levels - 1) / 2 - channel.transition[i]);
  Triple drive = spin_matrices(2);
  for (ComplexMatrix& part : drive) {
    ComplexMatrix embedded = ComplexMatrix::Zero(levels, levels);
    embedded(states, states) = part;
    part = embedded;
  }
  return drive;
}

// The turn's generator along x, y and z, in turns.
Components turns_of(const Turn& turn) {
  const Complex axis = phase(-turn.phase_deg / 360) * (turn.angle_deg / 360);
  return {axis.real(), axis.imag(), turn.z_deg / 360};
}

ComplexMatrix local_rotation(const Triple& drive, const Turn& turn) {
  const double turns = std::hypot(turn.angle_deg, turn.z_deg) / 360;
  const Index levels = drive[0].rows();
  if (turns == 0) return ComplexMatrix::Identity(levels, levels);
  Eigensystem axis = eigensystem(along(drive, turns_of(turn)) / turns);
  // A spin's eigenvalues are known exactly.
  axis.values = (2 * axis.values).array().round() / 2;
  return exponential(axis, turns);
}

}  // namespace

Index levels_of(const Spin& spin) { return std::lround(2 * spin.spin) + 1; }

Triple spin_matrices(Index levels) {
  const double spin = static_cast<double>(levels - 1) / 2;
  ComplexMatrix raise = ComplexMatrix::Zero(levels, levels);
  ComplexMatrix z = raise;
  for (Index i = 0; i < levels; ++i) {
    const double m = spin - static_cast<double>(i);
    z(i, i) = m;
    if (i > 0) raise(i - 1, i) = std::sqrt(spin * (spin + 1) - m * (m + 1));
  }
  return {hermitian_part(raise), hermitian_part(Complex(0, -1) * raise), z};
}

ComplexMatrix along(const Triple& spin, const Components& vector) {
  return vector[0] * spin[0] + vector[1] * spin[1] + vector[2] * spin[2];
}

ComplexMatrix from_rows(const Matrix& matrix) {
  const auto side = static_cast<Index>(std::lround(std::sqrt(matrix.entries.size())));
  return Eigen::Map<const ComplexMatrix>(matrix.entries.data(), side, side).transpose();
}

Operators::Operators(const System& system) : drives_(1 + system.channels.size()) {
  const auto side = static_cast<Index>(baht::dimension(system));
  for (std::vector<Triple>& drive : drives_) drive.resize(system.spins.size());
  for (std::size_t i = 0; i < system.spins.size(); ++i) {
    levels_.push_back(levels_of(system.spins[i]));
    if (system.spins[i].driven == true) drives_[0][i] = spin_matrices(levels_[i]);
  }
  hamiltonian_ = build(system.hamiltonian, levels_, side, "system.hamiltonian");
  for (std::uint32_t c = 1; c < drives_.size(); ++c) {
    const Channel& channel = system.channels[c - 1];
    for (const std::size_t i : channel.spins) drives_[c][i] = drive_of(channel, levels_[i]);
    hamiltonian_ += channel.detuning_hz * channel_spin(c, 2);
  }
  for (int axis = 0; axis < 3; ++axis) spin_[axis] = channel_spin(0, axis);
  signal_ = system.signal ? build(*system.signal, levels_, side, "system.signal") : spin_[2];
  if (signal_.norm() < 1e-30) {
    refuse("system.signal has a size of {:g}, but it must be at least 1e-30 to be coupled to",
           signal_.norm());
  }
  coupling_norm_ = spin_[2].norm() * signal_.norm();
  blocks_ = blocks_of((hamiltonian_.cwiseAbs() + signal_.cwiseAbs()).cast<Complex>());
}

ComplexMatrix Operators::channel_spin(std::uint32_t channel, int axis) const {
  ComplexMatrix sum = ComplexMatrix::Zero(dimension(), dimension());
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    std::vector<ComplexMatrix> parts(levels_.size());
    parts[i] = drives_[channel][i][axis];
    if (parts[i].size() != 0) add_product(sum, levels_, parts, 1);
  }
  return sum;
}

ComplexMatrix Operators::generator(const Turn& turn) const {
  if (turn.channel == 0) return along(spin_, turns_of(turn));
  const auto part = [&](int axis) { return channel_spin(turn.channel, axis); };
  return along({part(0), part(1), part(2)}, turns_of(turn));
}

Rotation Operators::rotation(std::span<const Turn> turns) const {
  Rotation factors;
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    ComplexMatrix factor = ComplexMatrix::Identity(levels_[i], levels_[i]);
    for (const Turn& turn : turns) {
      const Triple& drive = drives_[turn.channel][i];
      if (drive[0].size() == 0) continue;
      factor = product(local_rotation(drive, turn), factor).unaryExpr([](Complex entry) {
        return std::abs(entry) < kNoise ? Complex() : entry;
      });
    }
    // The eigensolver leaves a bias in the norm, which every spin and every pulse would add to.
    unitarise(factors.emplace_back(std::move(factor)));
  }
  return factors;
}

std::vector<ComplexMatrix> gates(const Program& program) {
  std::vector<ComplexMatrix> all;
  for (const Matrix& matrix : program.unitaries) {
    ComplexMatrix& gate = all.emplace_back(from_rows(matrix));
    ComplexMatrix excess = product(gate, gate, Adjoint::kFirst);
    excess.diagonal().array() -= 1;
    const double worst = excess.cwiseAbs().maxCoeff();
    if (worst > kRounding) {
      refuse(
          "unitary number {} of the sequence is not unitary: times its adjoint it differs from the "
          "identity by {:g}, and the limit is {:g}",
          all.size(), worst, kRounding);
    }
    unitarise(gate);
  }
  return all;
}

}  // namespace baht::dense

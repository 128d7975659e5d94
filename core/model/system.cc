#include "baht/core/model/system.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/model/ladder.h"

namespace baht {
namespace {

// Relative to the largest entry: what printing a matrix with ten digits leaves.
constexpr double kRounding = 1e-9;

void check_spins(const std::vector<Spin>& spins, const Limits& limits) {
  double size = 1;
  for (std::size_t i = 0; i < spins.size(); ++i) {
    const double spin = spins[i].spin;
    if (!std::isfinite(spin) || spin < 0.5 || 2 * spin != std::floor(2 * spin))
      refuse("system.spins[{}].spin is {}, but it must be 0.5, 1, 1.5 and so on", i, spin);
    size *= 2 * spin + 1;
  }
  if (size > static_cast<double>(limits.dimension)) {
    refuse("system.spins make a dimension of {}, but the limit is {}", size, limits.dimension);
  }
}

void check_index(const System& system, std::size_t spin, std::string_view field) {
  if (spin >= system.spins.size()) {
    refuse("{} names spin {}, but the spins are numbered from 0 to {}", field, spin,
           system.spins.size() - 1);
  }
}

void check_matrix(const System& system, const Matrix& matrix, const std::string& field) {
  const std::size_t side = checked_side(matrix, field);
  if (side != dimension(system)) {
    refuse("{0} is {1} by {1}, but the spins make a dimension of {2}", field, side,
           dimension(system));
  }
  double largest = 0;
  for (const auto entry : matrix.entries) largest = std::max(largest, std::norm(entry));
  for (std::size_t row = 0; row < side; ++row) {
    for (std::size_t column = row; column < side; ++column) {
      const auto upper = matrix.entries[row * side + column];
      const auto lower = matrix.entries[column * side + row];
      if (std::norm(upper - conj(lower)) <= kRounding * kRounding * largest) continue;
      refuse("{0} must be Hermitian, but [{1}][{2}] is {3}{4:+}i and [{2}][{1}] is {5}{6:+}i",
             field, row, column, upper.real(), upper.imag(), lower.real(), lower.imag());
    }
  }
}

void check_term(const System& system, const Term& term, const std::string& field) {
  poll_stop();
  require(term.strength, Domain::kAny, field + ".strength");
  if (const auto* pair = std::get_if<Dipolar>(&term.form)) {
    for (const std::size_t spin : {pair->first, pair->second})
      check_index(system, spin, field + ".dipolar");
    if (pair->first == pair->second)
      refuse("{}.dipolar names spin {} twice, but it needs two spins", field, pair->first);
    return;
  }
  const auto& factors = std::get<std::vector<Factor>>(term.form);
  if (factors.empty() || factors.size() > kMostFactors) {
    refuse("{}.product has {} factors, but it must have from 1 to {}", field, factors.size(),
           kMostFactors);
  }
  for (const Factor& factor : factors) {
    check_index(system, factor.spin, field + ".product");
    if (factor.axis < 0 || factor.axis > Factor::kLower)
      refuse("{}.product has the axis {}, but it must be from 0 to 4", field, factor.axis);
  }
}

void complete_operator(const System& system, Operator& sum, const std::string& field) {
  if (sum.terms.size() > kMostTerms)
    refuse("{} has {} terms, but the limit is {}", field, sum.terms.size(), kMostTerms);
  for (std::size_t i = 0; i < sum.terms.size(); ++i)
    check_term(system, sum.terms[i], fmt::format("{}.terms[{}]", field, i));
  if (sum.matrix) check_matrix(system, *sum.matrix, field + ".matrix");
  expand_ladders(sum.terms, system.spins, field);
}

void check_transition(const System& system, const Channel& channel, const std::string& field) {
  const std::vector<double>& levels = channel.transition;
  if (levels.empty()) return;
  if (levels.size() != 2 || levels[0] == levels[1])
    refuse("{}.transition must be two different values of m, such as 0 and -1", field);
  for (const std::size_t index : channel.spins) {
    const double spin = system.spins[index].spin;
    for (const double m : levels) {
      if (std::abs(m) <= spin && m - spin == std::floor(m - spin)) continue;
      refuse("{}.transition has m = {}, but spin {} has only {} down to {} in steps of 1", field, m,
             index, spin, -spin);
    }
  }
}

void complete_channels(System& system) {
  if (system.channels.size() > kMostChannels)
    refuse("system has {} channels, but the limit is {}", system.channels.size(), kMostChannels);
  std::set<std::string> names;
  for (std::size_t i = 0; i < system.channels.size(); ++i) {
    Channel& channel = system.channels[i];
    const std::string field = fmt::format("system.channels[{}]", i);
    if (!is_channel_name(channel.name)) {
      refuse("{}.name is {}, but it must be a letter, then letters, digits or underscores", field,
             quote(channel.name));
    }
    channel.name = lower_case(channel.name);
    if (!names.insert(channel.name).second)
      refuse("{}.name is {}, but an earlier channel has that name", field, quote(channel.name));
    if (channel.spins.empty()) refuse("{}.spins is empty, but a channel must drive a spin", field);
    std::set<std::size_t> seen;
    for (const std::size_t spin : channel.spins) {
      check_index(system, spin, field + ".spins");
      if (!seen.insert(spin).second) refuse("{}.spins names spin {} twice", field, spin);
      std::optional<bool>& driven = system.spins[spin].driven;
      if (channel.transition.empty() && !driven) driven = false;
    }
    check_transition(system, channel, field);
    if (channel.rabi_hz) require(*channel.rabi_hz, Domain::kPositive, field + ".rabi_hz");
    require(channel.detuning_hz, Domain::kAny, field + ".detuning_hz");
  }
}

Spin implied_spin(const System& system) {
  std::size_t side = 2;
  if (system.hamiltonian.matrix) {
    side = checked_side(*system.hamiltonian.matrix, "system.hamiltonian.matrix");
  } else if (system.signal && system.signal->matrix) {
    side = checked_side(*system.signal->matrix, "system.signal.matrix");
  }
  return {static_cast<double>(side - 1) / 2, true};
}

}  // namespace

bool is_channel_name(std::string_view name) {
  return !name.empty() && is_letter(name.front()) &&
         std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
}

System completed(System system, const Limits& limits) {
  if (system.spins.empty()) system.spins = {implied_spin(system)};
  check_spins(system.spins, limits);
  complete_operator(system, system.hamiltonian, "system.hamiltonian");
  if (system.signal) {
    if (system.signal->terms.empty() && !system.signal->matrix)
      refuse("system.signal is empty, but it needs a term or a matrix; leave it out for Sz");
    complete_operator(system, *system.signal, "system.signal");
  }
  complete_channels(system);
  for (Spin& spin : system.spins) spin.driven = spin.driven.value_or(true);
  if (std::ranges::none_of(system.spins, [](const Spin& spin) { return spin.driven == true; })) {
    refuse(
        "system.spins has no driven spin, but results are measured along their Sx, Sy and Sz; set "
        "driven to true for one");
  }
  return system;
}

std::size_t dimension(const System& system) {
  std::size_t size = 1;
  for (const Spin& spin : system.spins) size *= static_cast<std::size_t>(2 * spin.spin + 1);
  return size;
}

bool is_bare_spin_half(const System& system) {
  return dimension(system) == 2 && system.hamiltonian == Operator{} && !system.signal &&
         system.channels.empty();
}

}  // namespace baht

#include "baht/core/model/system_bounds.h"

#include <algorithm>
#include <cmath>

namespace baht {
namespace {

// The largest sum of a row's sizes, which bounds the eigenvalues.
double norm_bound(const Matrix& matrix, std::size_t side) {
  double largest = 0;
  for (std::size_t row = 0; row < side; ++row) {
    double sum = 0;
    for (std::size_t i = 0; i < side; ++i) sum += std::abs(matrix.entries[row * side + i]);
    largest = std::max(largest, sum);
  }
  return largest;
}

double norm_bound(const Term& term, const std::vector<Spin>& spins) {
  double bound = std::abs(term.strength);
  if (const auto* pair = std::get_if<Dipolar>(&term.form))
    return 4 * bound * spins[pair->first].spin * spins[pair->second].spin;
  for (const Factor& factor : std::get<std::vector<Factor>>(term.form))
    bound *= spins[factor.spin].spin;
  return bound;
}

}  // namespace

double sz_spread(const System& system) {
  double spread = 0;
  for (const Spin& spin : system.spins) spread += spin.driven == true ? 2 * spin.spin : 0;
  return spread;
}

double fastest_hz(const System& system) {
  const Operator& hamiltonian = system.hamiltonian;
  double norm = hamiltonian.matrix ? norm_bound(*hamiltonian.matrix, dimension(system)) : 0;
  for (const Term& term : hamiltonian.terms) norm += norm_bound(term, system.spins);
  for (const Channel& channel : system.channels) {
    for (const std::size_t spin : channel.spins)
      norm += std::abs(channel.detuning_hz) * system.spins[spin].spin;
  }
  return 2 * norm;
}

}  // namespace baht

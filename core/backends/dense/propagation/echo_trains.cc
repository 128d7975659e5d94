#include "baht/core/backends/dense/propagation/echo_trains.h"

#include <algorithm>
#include <bit>

#include "baht/core/base/error.h"

namespace baht::dense {
namespace {

// What rounding leaves between equal products of phases, taken in different orders.
constexpr double kEqualFactors = 4e-15;

// For each of the three memos.
std::size_t train_capacity(std::size_t dimension) { return cache_capacity(dimension) / 2; }

}  // namespace

EchoTrains::EchoTrains(const EigensystemCache& cache, const Point& point,
                       const PropagationRequest& request, const std::stop_token& stop)
    : cache_(cache),
      point_(point),
      request_(request),
      stop_(stop),
      block_of_(cache.operators().dimension()),
      place_of_(block_of_.size()),
      delays_(train_capacity(block_of_.size())),
      products_(train_capacity(block_of_.size())),
      packed_(train_capacity(block_of_.size())) {
  for (std::size_t b = 0; b < cache.blocks().size(); ++b) {
    for (Index place = 0; const Index state : cache.blocks()[b]) {
      block_of_[state] = b;
      place_of_[state] = place++;
    }
  }
}

bool EchoTrains::only_permutes(const Monomial& monomial) const {
  const Blocks& blocks = cache_.blocks();
  return std::ranges::all_of(blocks, [&](const std::vector<Index>& block) {
    const std::size_t target = block_of_[monomial.targets[block[0]]];
    return blocks[target].size() == block.size() && std::ranges::all_of(block, [&](Index state) {
             return block_of_[monomial.targets[state]] == target &&
                    std::norm(monomial.factors[state] - monomial.factors[block[0]]) <=
                        kEqualFactors * kEqualFactors;
           });
  });
}

PermutedDelay EchoTrains::permuted(std::uint32_t element, const Monomial& through) {
  const auto [place, added] = numbers_.try_emplace(through.targets, numbers_.size());
  if (added) permutations_.push_back(&place->first);
  return {element, place->second};
}

void EchoTrains::add_gain(std::uint32_t element, int sign, const Monomial& through,
                          std::vector<double>& gains) const {
  const std::shared_ptr<const BlockPropagator> propagator = delay(element);
  for (std::size_t state = 0; state < gains.size(); ++state)
    gains[state] += sign * propagator->parts[block_of_[through.targets[state]]].gain(0, 0).real();
}

std::shared_ptr<const BlockPropagator> EchoTrains::delay(std::uint32_t element) const {
  return delays_.get(element, [&] {
    return evolve(cache_, point_, request_, *evolution_of(cache_.program().elements[element]), 1,
                  stop_);
  });
}

EchoTrains::Matrices EchoTrains::matrices_of(PermutedDelay permuted) const {
  const std::shared_ptr<const BlockPropagator> propagator = delay(permuted.element);
  const std::vector<Index>& targets = *permutations_[permuted.permutation];
  Matrices out;
  for (const std::vector<Index>& block : cache_.blocks()) {
    const ComplexMatrix& back = propagator->parts[block_of_[targets[block[0]]]].back;
    std::vector<Index> places(block.size());
    std::ranges::transform(block, places.begin(), [&](Index i) { return place_of_[targets[i]]; });
    out.emplace_back(back(places, places));
  }
  return out;
}

std::shared_ptr<const EchoTrains::Matrices> EchoTrains::matrices(
    std::span<const PermutedDelay> train) const {
  if (stop_.stop_requested()) throw Stopped();
  return products_.get({train.begin(), train.end()}, [&] {
    if (train.size() == 1) return matrices_of(train[0]);
    const std::size_t cut = std::bit_floor(train.size() - 1);
    const auto early = matrices(train.first(cut));
    const auto late = matrices(train.subspan(cut));
    Matrices out;
    for (std::size_t b = 0; b < early->size(); ++b)
      out.push_back(product((*late)[b], (*early)[b], Adjoint::kNeither, stop_));
    return out;
  });
}

std::shared_ptr<const std::vector<PackedBlock>> EchoTrains::packed(const EchoTrain& train) const {
  return packed_.get(train, [&] {
    const auto plain = matrices(train);
    std::vector<PackedBlock> out;
    for (const ComplexMatrix& block : *plain) out.emplace_back(block.data(), block.rows());
    return out;
  });
}

// A packed matrix is half as large again as a plain one.
double EchoTrains::most_bytes(std::size_t dimension) {
  return 3.5 * static_cast<double>(train_capacity(dimension)) * matrix_bytes(dimension);
}

}  // namespace baht::dense

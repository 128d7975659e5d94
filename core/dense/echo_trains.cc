#include "baht/core/dense/echo_trains.h"

#include <algorithm>
#include <bit>

#include "baht/core/model/error.h"

namespace baht::dense {
namespace {

// What rounding leaves between equal products of phases, taken in different orders.
constexpr double kEqualFactors = 4e-15;

// For each of the three memos.
std::size_t train_capacity(std::size_t dimension) { return cache_capacity(dimension) / 2; }

}  // namespace

EchoTrains::EchoTrains(const Compiled& compiled, const Point& point, const Question& question,
                       const std::stop_token& stop)
    : compiled_(compiled),
      point_(point),
      question_(question),
      stop_(stop),
      block_of_(compiled.operators().dimension()),
      place_of_(block_of_.size()),
      delays_(train_capacity(block_of_.size())),
      products_(train_capacity(block_of_.size())),
      packed_(train_capacity(block_of_.size())) {
  for (std::size_t b = 0; b < compiled.blocks().size(); ++b) {
    for (Index place = 0; const Index state : compiled.blocks()[b]) {
      block_of_[state] = b;
      place_of_[state] = place++;
    }
  }
}

bool EchoTrains::only_permutes(const Monomial& monomial) const {
  const Blocks& blocks = compiled_.blocks();
  return std::ranges::all_of(blocks, [&](const std::vector<Index>& block) {
    const std::size_t target = block_of_[monomial.targets[block[0]]];
    return blocks[target].size() == block.size() && std::ranges::all_of(block, [&](Index state) {
             return block_of_[monomial.targets[state]] == target &&
                    std::norm(monomial.factors[state] - monomial.factors[block[0]]) <=
                        kEqualFactors * kEqualFactors;
           });
  });
}

Letter EchoTrains::letter(std::uint32_t element, const Monomial& through) {
  const auto [place, added] = numbers_.try_emplace(through.targets, numbers_.size());
  if (added) permutations_.push_back(&place->first);
  return {element, place->second};
}

void EchoTrains::add_gain(std::uint32_t element, int sign, const Monomial& through,
                          std::vector<double>& gains) const {
  const std::shared_ptr<const Stride> stride = delay(element);
  for (std::size_t state = 0; state < gains.size(); ++state)
    gains[state] += sign * stride->parts[block_of_[through.targets[state]]].gain(0, 0).real();
}

std::shared_ptr<const Stride> EchoTrains::delay(std::uint32_t element) const {
  return delays_.get(element, [&] {
    return evolve(compiled_, point_, question_,
                  *evolution_of(compiled_.program().elements[element]), 1, stop_);
  });
}

EchoTrains::Matrices EchoTrains::matrices_of(Letter letter) const {
  const std::shared_ptr<const Stride> stride = delay(letter.element);
  const std::vector<Index>& targets = *permutations_[letter.permutation];
  Matrices out;
  for (const std::vector<Index>& block : compiled_.blocks()) {
    const ComplexMatrix& back = stride->parts[block_of_[targets[block[0]]]].back;
    std::vector<Index> places(block.size());
    std::ranges::transform(block, places.begin(), [&](Index i) { return place_of_[targets[i]]; });
    out.emplace_back(back(places, places));
  }
  return out;
}

std::shared_ptr<const EchoTrains::Matrices> EchoTrains::matrices(
    std::span<const Letter> word) const {
  if (stop_.stop_requested()) throw Stopped();
  return products_.get({word.begin(), word.end()}, [&] {
    if (word.size() == 1) return matrices_of(word[0]);
    const std::size_t cut = std::bit_floor(word.size() - 1);
    const auto early = matrices(word.first(cut));
    const auto late = matrices(word.subspan(cut));
    Matrices out;
    for (std::size_t b = 0; b < early->size(); ++b)
      out.push_back(product((*late)[b], (*early)[b], Adjoint::kNeither, stop_));
    return out;
  });
}

std::shared_ptr<const std::vector<PackedBlock>> EchoTrains::packed(const Word& word) const {
  return packed_.get(word, [&] {
    const auto plain = matrices(word);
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

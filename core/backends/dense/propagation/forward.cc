#include "baht/core/backends/dense/propagation/forward.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/compile/fold.h"

namespace baht::dense {

ForwardPropagation::ForwardPropagation(const SequencePropagator& sequence_propagator,
                                       std::stop_token stop)
    : program_(sequence_propagator.compiled().program()),
      cache_(sequence_propagator.cache()),
      stop_(std::move(stop)),
      capacity_(cache_capacity(cache_.operators().dimension())),
      chains_(std::min(cache_.chains().size(), capacity_)) {}

ForwardResult ForwardPropagation::operator()(const Point& point,
                                             const PropagationRequest& request) {
  point_ = point;
  request_ = request;
  const std::uint64_t cycles = point.cycles(program_);
  keeps_back_ = request.wants_propagator || cycles > 1 || program_.passages.size() > 1;
  const double angle = 2 * std::numbers::pi * request.epsilon_hz * point.duration_s();
  composer_.configure({0, -angle}, request.epsilon_hz == 0 && request.frequency_hz == 0, stop_);
  propagators_.clear();
  Value value = Fold(cache_.fused(), *this)(cycles);
  BlockPropagator::Part& whole = flush(value).parts[0];
  const Index side = cache_.operators().dimension();
  if (request.wants_gain && whole.gain.size() == 0) whole.gain.setZero(side, side);
  return {std::move(whole.back), std::move(whole.gain)};
}

void ForwardPropagation::apply(Value& so_far, std::uint32_t element, int sign) {
  if (stop_.stop_requested()) throw Stopped();
  if (element >= program_.elements.size()) {
    const std::size_t chain = element - program_.elements.size();
    const auto make = [&] { return cache_.instant(cache_.chains()[chain]); };
    if (chain < chains_.size() && !chains_[chain]) chains_[chain] = make();
    apply(so_far, chain < chains_.size() ? chains_[chain] : make());
  } else if (const auto evolution = evolution_of(program_.elements[element])) {
    apply(so_far, element, *evolution, sign);
  } else {
    apply(so_far, cache_.gate(std::get<Gate>(program_.elements[element])), 0);
  }
}

void ForwardPropagation::apply(Value& so_far, std::uint32_t element, const Evolution& evolution,
                               int sign) {
  if (is_instant(evolution)) {
    apply(so_far, cache_.instant({point_.control(evolution)}));
    return;
  }
  // In the limit the gain is linear in the signal, so one block propagator serves every sign.
  const bool linear = request_.epsilon_hz == 0;
  const std::pair key(element, linear ? 1 : sign);
  auto found = propagators_.find(key);
  if (found == propagators_.end()) {
    if (propagators_.size() >= capacity_) propagators_.erase(std::prev(propagators_.end()));
    found =
        propagators_.emplace(key, evolve(cache_, point_, request_, evolution, key.second, stop_))
            .first;
  }
  const Complex wave =
      request_.frequency_hz == 0 ? 1 : phase(-request_.frequency_hz * so_far.seconds);
  apply(so_far, found->second, static_cast<double>(sign) * wave);
  so_far.seconds += point_.seconds(evolution.length);
}

void ForwardPropagation::apply(Value& so_far, const std::shared_ptr<const IdealPulse>& instant) {
  if (instant->propagator) {
    apply(so_far, *instant->propagator, 0);
    return;
  }
  flush(so_far);
  so_far.turn = instant;
}

void ForwardPropagation::apply(Value& so_far, const BlockPropagator& propagator, Complex factor) {
  if (propagator.is_full()) {
    composer_.append(flush(so_far), propagator, factor);
  } else if (so_far.run) {
    composer_.append(*so_far.run, propagator, factor);
  } else {
    for (BlockPropagator::Part& part : so_far.run.emplace(propagator).parts) part.gain *= factor;
  }
}

BlockPropagator& ForwardPropagation::flush(Value& value) {
  if (!value.full) {
    const Index side = keeps_back_ ? cache_.operators().dimension() : 0;
    value.full = full_propagator(ComplexMatrix::Identity(side, side));
  }
  if (value.turn || value.run) {
    composer_.append(*value.full, value.turn ? &value.turn->rotation : nullptr,
                     value.run ? &*value.run : nullptr, cache_.blocks());
    value.turn.reset();
    value.run.reset();
  }
  return *value.full;
}

void ForwardPropagation::append(Value& so_far, const Value& later) {
  if (stop_.stop_requested()) throw Stopped();
  const Complex wave = phase(-request_.frequency_hz * so_far.seconds);
  if (later.full) apply(so_far, *later.full, wave);
  if (later.turn) apply(so_far, later.turn);
  if (later.run) apply(so_far, *later.run, wave);
  so_far.seconds += later.seconds;
}

void ForwardPropagation::settle(Value& value) {
  BlockPropagator& propagator = value.run && !value.full && !value.turn ? *value.run : flush(value);
  for (BlockPropagator::Part& part : propagator.parts) unitarise(part.back, stop_);
}

}  // namespace baht::dense

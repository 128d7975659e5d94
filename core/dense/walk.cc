#include "baht/core/dense/walk.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "baht/core/model/error.h"
#include "baht/core/model/fold.h"

namespace baht::dense {

Walk::Walk(const Evolver& evolver, std::stop_token stop)
    : program_(evolver.setup().program()),
      compiled_(evolver.compiled()),
      stop_(std::move(stop)),
      capacity_(cache_capacity(compiled_.operators().dimension())),
      chains_(std::min(compiled_.chains().size(), capacity_)) {}

Outcome Walk::operator()(const Point& point, const Question& question) {
  point_ = point;
  question_ = question;
  const std::uint64_t cycles = point.cycles(program_);
  keeps_back_ = question.wants_propagator || cycles > 1 || program_.passages.size() > 1;
  const double angle = 2 * std::numbers::pi * question.epsilon_hz * point.duration_s();
  composer_.configure({0, -angle}, question.epsilon_hz == 0 && question.frequency_hz == 0, stop_);
  strides_.clear();
  Value value = Fold(compiled_.fused(), *this)(cycles);
  Stride::Part& whole = flush(value).parts[0];
  const Index side = compiled_.operators().dimension();
  if (question.wants_gain && whole.gain.size() == 0) whole.gain.setZero(side, side);
  return {std::move(whole.back), std::move(whole.gain)};
}

void Walk::apply(Value& so_far, std::uint32_t element, int sign) {
  if (stop_.stop_requested()) throw Stopped();
  if (element >= program_.elements.size()) {
    const std::size_t chain = element - program_.elements.size();
    const auto make = [&] { return compiled_.instant(compiled_.chains()[chain]); };
    if (chain < chains_.size() && !chains_[chain]) chains_[chain] = make();
    apply(so_far, chain < chains_.size() ? chains_[chain] : make());
  } else if (const auto evolution = evolution_of(program_.elements[element])) {
    apply(so_far, element, *evolution, sign);
  } else {
    apply(so_far, compiled_.gate(std::get<Gate>(program_.elements[element])), 0);
  }
}

void Walk::apply(Value& so_far, std::uint32_t element, const Evolution& evolution, int sign) {
  if (is_instant(evolution)) {
    apply(so_far, compiled_.instant({point_.control(evolution)}));
    return;
  }
  // In the limit the gain is linear in the signal, so one stride serves every sign.
  const bool linear = question_.epsilon_hz == 0;
  const std::pair key(element, linear ? 1 : sign);
  auto found = strides_.find(key);
  if (found == strides_.end()) {
    if (strides_.size() >= capacity_) strides_.erase(std::prev(strides_.end()));
    found =
        strides_.emplace(key, evolve(compiled_, point_, question_, evolution, key.second, stop_))
            .first;
  }
  const Complex wave =
      question_.frequency_hz == 0 ? 1 : phase(-question_.frequency_hz * so_far.seconds);
  apply(so_far, found->second, static_cast<double>(sign) * wave);
  so_far.seconds += point_.seconds(evolution.length);
}

void Walk::apply(Value& so_far, const std::shared_ptr<const Instant>& instant) {
  if (instant->stride) {
    apply(so_far, *instant->stride, 0);
    return;
  }
  flush(so_far);
  so_far.turn = instant;
}

void Walk::apply(Value& so_far, const Stride& stride, Complex factor) {
  if (stride.is_full()) {
    composer_.append(flush(so_far), stride, factor);
  } else if (so_far.run) {
    composer_.append(*so_far.run, stride, factor);
  } else {
    for (Stride::Part& part : so_far.run.emplace(stride).parts) part.gain *= factor;
  }
}

Stride& Walk::flush(Value& value) {
  if (!value.full) {
    const Index side = keeps_back_ ? compiled_.operators().dimension() : 0;
    value.full = full_stride(ComplexMatrix::Identity(side, side));
  }
  if (value.turn || value.run) {
    composer_.append(*value.full, value.turn ? &value.turn->rotation : nullptr,
                     value.run ? &*value.run : nullptr, compiled_.blocks());
    value.turn.reset();
    value.run.reset();
  }
  return *value.full;
}

void Walk::append(Value& so_far, const Value& later) {
  if (stop_.stop_requested()) throw Stopped();
  const Complex wave = phase(-question_.frequency_hz * so_far.seconds);
  if (later.full) apply(so_far, *later.full, wave);
  if (later.turn) apply(so_far, later.turn);
  if (later.run) apply(so_far, *later.run, wave);
  so_far.seconds += later.seconds;
}

void Walk::settle(Value& value) {
  Stride& stride = value.run && !value.full && !value.turn ? *value.run : flush(value);
  for (Stride::Part& part : stride.parts) unitarise(part.back, stop_);
}

}  // namespace baht::dense

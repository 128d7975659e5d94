#include "baht/core/design/multistart.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <mutex>
#include <tuple>

#include "baht/core/base/error.h"
#include "baht/core/formats/notation/catalogue.h"
#include "baht/core/formats/notation/notation.h"

namespace baht::design {
namespace {

constexpr std::uint64_t kMostRounds = 10'000;

// Scores that differ only by rounding are equal.
double coarse(double score) { return std::round(score * 1e9); }

// A bound is often a residual that was read off a table, and a result's delays are rounded.
bool is_within(const Score& score, double max_residual) {
  return score.dipolar_residual_max <= max_residual * (1 + 1e-5) + 1e-12;
}

// Without a flip, an ac signal is a dc one by another name.
bool may_compete(const Score& score, const Multistart& multistart) {
  return (score.closes || !multistart.closed) &&
         (score.alternates || multistart.judged.signal.waveform != Waveform::kAc);
}

// The catalogue's single sequences, and for a sine the echo trains that are tuned to it.
std::vector<std::string> rivals(const Multistart& multistart) {
  std::vector<std::string> names;
  for (const CatalogueEntry& named : catalogue()) {
    if (named.member == nullptr) names.emplace_back(named.name);
  }
  const double half_periods =
      2 * multistart.judged.settings[Parameter::kFrequency].value_or(0) * multistart.duration_s;
  if (const double pulses = std::round(half_periods); pulses > 2)
    names.push_back(fmt::format("cpmg-{:.0f}", pulses));
  if (const double cycles = std::round(half_periods / 8); cycles > 1)
    names.push_back(fmt::format("xy8-{:.0f}", cycles));
  return names;
}

// What to say of the sequence that tuning has ended with.
std::vector<std::string> verdict(const Score& found, const Score& start) {
  std::vector<std::string> notes;
  if (found.alpha_ensemble < start.alpha_ensemble * (1 - 1e-3)) {
    notes.push_back(fmt::format(
        "warning: the result has an alpha_ensemble of {:.4g}, below the start's {:.4g}, so an "
        "ensemble that fills the band senses worse with it",
        found.alpha_ensemble, start.alpha_ensemble));
  }
  if (!found.closes) {
    notes.emplace_back(
        "The result does not close: its pulses alone are not the identity, so it is a shot and not "
        "a cycle to repeat. Ask for a closed one to require that.");
  }
  return notes;
}

// The entries of a front that are shown.
std::vector<ScoredSequence> winners(const std::vector<ScoredSequence>& front,
                                    const Multistart& multistart) {
  if (front.empty()) return {};
  if (multistart.max_residual) {
    const auto best = std::find_if(front.rbegin(), front.rend(), [&](const ScoredSequence& entry) {
      return is_within(entry.score, *multistart.max_residual);
    });
    return {best == front.rend() ? front.front() : *best};
  }
  if (front.size() <= multistart.keep) return front;
  std::vector<ScoredSequence> spread;
  spread.reserve(multistart.keep);
  for (std::size_t i = 0; i < multistart.keep; ++i)
    spread.push_back(front[i * (front.size() - 1) / std::max<std::size_t>(multistart.keep - 1, 1)]);
  return spread;
}

// Any thread may ask for any round. The standings are always joined in order.
class BestSoFar {
 public:
  BestSoFar(Multistart multistart, Effort effort, const Limits& limits)
      : multistart_(std::move(multistart)),
        effort_(std::move(effort)),
        limits_(limits),
        rounds_(effort_.rounds) {
    for (const std::string& text : effort_.known) known_.push_back(parse_notation(text, limits_));
  }

  // The winners after `count` rounds, then empty entries up to `keep`, then the catalogue's best.
  std::vector<ScoredSequence> after(std::size_t count, const std::stop_token& stop) {
    if (count > 0) results(count - 1, stop);
    const std::lock_guard lock(mutex_);
    if (shown_.empty()) {
      rival_ = catalogue_best(stop);
      front_ = judge(known_, stop);
      shown_.push_back(winners(front_, multistart_));
    }
    while (shown_.size() <= count) {
      const std::vector<ScoredSequence>& more = results(shown_.size() - 1, stop);
      front_.insert(front_.end(), more.begin(), more.end());
      keep_front(front_);
      shown_.push_back(winners(front_, multistart_));
    }
    std::vector<ScoredSequence> rows = shown_[count];
    rows.resize(multistart_.keep, nobody());
    rows.push_back(rival_);
    return rows;
  }

 private:
  struct Round {
    std::mutex mutex;
    std::optional<std::vector<ScoredSequence>> results;
  };

  static ScoredSequence nobody() {
    return {{-HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL}, "", 0, ""};
  }

  const std::vector<ScoredSequence>& results(std::size_t index, const std::stop_token& stop) {
    Round& round = rounds_[index];
    const std::lock_guard lock(round.mutex);
    if (round.results) return *round.results;
    Random random(effort_.seed, effort_.first_round + index);
    return round.results.emplace(
        judge(multistart_.play(effort_.first_round + index, random, stop), stop));
  }

  std::vector<ScoredSequence> judge(const std::vector<Sequence>& sequences,
                                    const std::stop_token& stop) const {
    std::vector<ScoredSequence> entries;
    entries.reserve(sequences.size());
    for (const Sequence& sequence : sequences) {
      const Score score = score_of(multistart_.judged, sequence, limits_, stop);
      if (may_compete(score, multistart_))
        entries.push_back({score, to_notation(sequence), sequence.size()});
    }
    keep_front(entries);
    return entries;
  }

  ScoredSequence catalogue_best(const std::stop_token& stop) const {
    Experiment experiment = multistart_.judged;
    experiment.settings[Parameter::kTau].reset();
    experiment.settings[Parameter::kDuration] = multistart_.duration_s;
    std::vector<ScoredSequence> entries;
    for (const std::string& name : rivals(multistart_)) {
      try {
        const Sequence steps = find_sequence(name, limits_).value();
        const Score score = score_of(experiment, steps, limits_, stop);
        if (may_compete(score, multistart_))
          entries.push_back({score, to_notation(steps), steps.size(), name});
      } catch (const InvalidInput&) {
        continue;  // Its pulses do not fit, or the signal does not.
      }
    }
    keep_front(entries);
    if (entries.empty()) return nobody();
    if (multistart_.max_residual) return winners(entries, multistart_).front();
    // With equal weights, Ramsey, which decouples nothing, would often win.
    return std::ranges::max(entries, {}, [](const ScoredSequence& entry) {
      return entry.score.alpha_min - 2 * entry.score.dipolar_residual_max;
    });
  }

  const Multistart multistart_;
  const Effort effort_;
  const Limits limits_;
  std::vector<Sequence> known_;
  std::deque<Round> rounds_;
  std::mutex mutex_;
  ScoredSequence rival_;
  std::vector<ScoredSequence> front_;
  std::vector<std::vector<ScoredSequence>> shown_;
};

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t round) {
  std::seed_seq words{seed, seed >> 32, round, round >> 32};
  generator_.seed(words);
}

void keep_front(std::vector<ScoredSequence>& entries) {
  std::ranges::sort(entries, {}, [](const ScoredSequence& entry) {
    return std::tuple(coarse(entry.score.dipolar_residual_max), -coarse(entry.score.alpha_min),
                      -coarse(entry.score.alpha_ensemble), entry.steps,
                      std::string_view(entry.notation));
  });
  std::vector<ScoredSequence> front;
  for (ScoredSequence& entry : entries) {
    if (front.empty() || coarse(entry.score.alpha_min) > coarse(front.back().score.alpha_min))
      front.push_back(std::move(entry));
  }
  entries = std::move(front);
}

Experiment finer(Experiment experiment, double duration_s) {
  for (Axis& axis : experiment.sweep) {
    auto* range = std::get_if<Range>(&axis.points);
    if (range == nullptr || range->count == 1) continue;
    // A score can swing once for each turn of phase that the detuning makes over the duration.
    const double turns = std::abs(range->stop - range->start) * duration_s;
    const double needed =
        axis.parameter == Parameter::kDetuning ? std::clamp(8 * turns, 128.0, 1024.0) : 0;
    const auto steps = static_cast<double>(range->count - 1);
    range->count = static_cast<std::uint64_t>(steps * std::max(4.0, std::ceil(needed / steps))) + 1;
  }
  return experiment;
}

std::uint64_t check_design(const Experiment& experiment, const Limits& limits) {
  constexpr std::uint64_t kMostPoints = 1000;
  const std::uint64_t points = check_band(experiment, limits);
  if (points > kMostPoints)
    refuse(
        "the band has {} points, past the limit of {} for designing; results are checked on a "
        "finer one anyway",
        points, kMostPoints);
  if (experiment.settings[Parameter::kRepeats].value_or(1) != 1)
    refuse("repeats is given, but a design is one pass; leave it out");
  return points;
}

Job run_multistart(Multistart multistart, const Effort& effort, const Limits& limits) {
  using enum ColumnKind;
  if (effort.rounds > kMostRounds)
    refuse("rounds is {}, past the limit of {}", effort.rounds, kMostRounds);
  if (effort.rounds == 0 && effort.known.empty())
    refuse("rounds is 0 and no sequence is known, so there is nothing to choose from");
  if (effort.known.size() > kMostRounds)
    refuse("known has {} sequences, past the limit of {}", effort.known.size(), kMostRounds);
  const std::size_t places = multistart.keep + 1;
  const std::optional<double> bound = multistart.max_residual;
  const std::uint64_t snapshots = std::max<std::uint64_t>(effort.rounds, 1);
  const auto band = static_cast<double>(check_band(multistart.judged, limits));
  const double judging = 1e-5 * band * static_cast<double>(effort.known.size() + 16);
  Job job{
      .columns = {{"round", "", kInteger},
                  {"source", "", kText},
                  {"alpha_min"},
                  {"alpha_mean"},
                  {"dipolar_residual_max"}},
      .points = snapshots,
      .rows_per_point = places,
      // Never less than a block's worth, so that each round goes out as soon as it is done.
      .seconds_per_point = std::max(multistart.seconds_per_round + judging, 0.05),
      .held_bytes = 1e3 * static_cast<double>(snapshots * (places + 16) + 20 * effort.known.size()),
      .working_bytes = 2e7};
  if (bound) job.columns.push_back({"within_bound", "", kFlag});
  const std::size_t sequence_column = job.columns.size();
  job.columns.insert(job.columns.end(),
                     {{"sequence", "", kText}, {"alpha_ensemble"}, {"closes", "", kFlag}});
  const std::optional<Score> start = multistart.start;
  if (start) job.columns.push_back({"start_alpha_ensemble"});
  const Signal& signal = multistart.judged.signal;
  if (signal.waveform == Waveform::kAc ||
      std::ranges::adjacent_find(signal.signs, std::not_equal_to{}) != signal.signs.end()) {
    job.notes.emplace_back(
        "warning: this signal is a square wave that moves with the pulses, so a result may sense "
        "no real field well; to design for a sine, give its frequency instead");
  }
  Limits small = limits;
  small.steps = std::min<std::uint64_t>(limits.steps, 1000);
  job.fill = [best_so_far = std::make_shared<BestSoFar>(std::move(multistart), effort, small),
              rounds = effort.rounds, bound, start, sequence_column](Block& block) {
    std::size_t row = 0;
    for (std::size_t i = 0; i < block.points; ++i) {
      const std::size_t count = std::min(block.first_point + i + 1, rounds);
      const std::vector<ScoredSequence> entries = best_so_far->after(count, block.stop);
      if (start && count == rounds && !entries.front().source.empty())
        block.notes = verdict(entries.front().score, *start);
      for (const ScoredSequence& entry : entries) {
        block.set(0, row, static_cast<double>(count));
        block.set_text(1, row, entry.source);
        block.set(2, row, entry.score.alpha_min);
        block.set(3, row, entry.score.alpha_mean);
        block.set(4, row, entry.score.dipolar_residual_max);
        if (bound) block.set(5, row, is_within(entry.score, *bound) ? 1 : 0);
        block.set_text(sequence_column, row, entry.notation);
        block.set(sequence_column + 1, row, entry.score.alpha_ensemble);
        block.set(sequence_column + 2, row, entry.score.closes ? 1 : 0);
        if (start) block.set(sequence_column + 3, row, start->alpha_ensemble);
        ++row;
      }
    }
  };
  return job;
}

}  // namespace baht::design

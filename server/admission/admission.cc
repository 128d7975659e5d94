#include "baht/server/admission/admission.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "baht/core/base/error.h"

namespace baht::server {
namespace {

using namespace std::chrono_literals;

constexpr double kSmallBytes = 16 << 20;
constexpr double kLongSeconds = 30;
constexpr auto kWatchPeriod = 200ms;
constexpr auto kStalledAfter = 1s;

std::uint64_t half(std::uint64_t count) { return (count + 1) / 2; }
std::uint64_t left_of(std::uint64_t all, std::uint64_t taken) { return all - std::min(all, taken); }

}  // namespace

Busy::Busy(const std::string& reason, std::chrono::milliseconds retry_after)
    : std::runtime_error(
          fmt::format("the server is busy: {}; try again in {} ms", reason, retry_after.count())),
      retry_after_(retry_after) {}

Admission::Admission(const Capacity& capacity)
    : capacity_(capacity), watchdog_([this](const std::stop_token& stop) { watch(stop); }) {}

ServerLoad Admission::load() const {
  const std::lock_guard lock(mutex_);
  std::uint64_t bytes = reserved_bytes_;
  for (const CallState& entry : entries_) {
    if (entry.loan > 0 && !is_crowded(entry)) bytes += entry.loan;
  }
  return {entries_.size(), count(CallStage::kRunning, false), count(CallStage::kWaiting, false),
          bytes};
}

// An eighth of the memory is kept for small calls.
std::uint64_t Admission::room(bool small) const {
  return capacity_.memory_bytes - (small ? 0 : capacity_.memory_bytes / 8);
}

std::uint64_t Admission::loans_before(std::uint64_t number) const {
  std::uint64_t bytes = 0;
  for (const CallState& entry : entries_) bytes += entry.number < number ? entry.loan : 0;
  return bytes;
}

bool Admission::is_crowded(const CallState& entry) const {
  const std::uint64_t earlier = loans_before(entry.number);
  return earlier > 0 && reserved_bytes_ + earlier + entry.loan > room(false);
}

std::uint64_t Admission::count(CallStage stage, bool only_long) const {
  return std::ranges::count_if(entries_, [&](const CallState& entry) {
    return entry.stage == stage && !entry.stalled && (entry.is_long || !only_long);
  });
}

bool Admission::has_place(const CallState& entry) const {
  if (count(CallStage::kRunning, false) >= capacity_.running) return false;
  const bool long_may_start = count(CallStage::kRunning, true) < half(capacity_.running);
  for (const CallState& other : entries_) {
    if (&other == &entry) break;
    if (other.stage == CallStage::kWaiting && (long_may_start || !other.is_long)) return false;
  }
  return long_may_start || !entry.is_long;
}

void Admission::watch(const std::stop_token& stop) {
  const std::chrono::seconds patience(capacity_.stall_seconds);
  std::unique_lock lock(mutex_);
  while (!changed_.wait_for(lock, stop, kWatchPeriod, [&stop] { return stop.stop_requested(); })) {
    const Clock::time_point now = Clock::now();
    for (CallState& entry : entries_) {
      const Clock::time_point since = entry.blocked;
      entry.stalled = since <= now - kStalledAfter;
      if (entry.stalled && now - since >= patience && entry.abort) std::exchange(entry.abort, {})();
    }
  }
}

Admission::Ticket::Ticket(Admission& admission, std::function<void()> abort)
    : admission_(admission) {
  const std::lock_guard lock(admission_.mutex_);
  if (admission_.entries_.size() >= admission_.capacity_.calls) {
    throw Busy(fmt::format("it has its limit of {} calls (max_calls)", admission_.capacity_.calls),
               100ms);
  }
  entry_ = admission_.entries_.emplace(admission_.entries_.end());
  entry_->abort = std::move(abort);
}

Admission::Ticket::~Ticket() {
  const std::lock_guard lock(admission_.mutex_);
  if (entry_->stage != CallStage::kSmall) admission_.changed_.notify_all();
  admission_.reserved_bytes_ -= entry_->bytes;
  admission_.entries_.erase(entry_);
}

void Admission::Ticket::check_room(double bytes, bool small) const {
  const std::uint64_t room = admission_.room(small);
  if (bytes > static_cast<double>(room)) {
    refuse(
        "the request would need about {:.0f} bytes, past the {} that the limit max_memory_bytes "
        "leaves for it; ask for less",
        std::ceil(bytes), room);
  }
  if (admission_.reserved_bytes_ - entry_->bytes + static_cast<std::uint64_t>(bytes) > room) {
    throw Busy(fmt::format("its limit of {} bytes (max_memory_bytes) is taken",
                           admission_.capacity_.memory_bytes),
               small ? 100ms : 1000ms);
  }
}

void Admission::Ticket::set_memory(std::uint64_t bytes, std::uint64_t loan) {
  admission_.reserved_bytes_ += bytes - std::exchange(entry_->bytes, bytes);
  entry_->loan = loan;
  entry_->number = admission_.next_number_++;
}

void Admission::Ticket::wait(std::unique_lock<std::mutex>& lock,
                             const std::function<bool()>& gone) {
  admission_.changed_.wait_for(lock, 25ms);
  lock.unlock();
  if (gone()) throw Stopped();
  lock.lock();
}

MemoryLoan Admission::Ticket::borrow(const MemoryNeed& need, LoanShare share,
                                     const std::function<bool()>& gone) {
  std::unique_lock lock(admission_.mutex_);
  if (!need.light) check_room(static_cast<double>(need.held + need.least), false);
  set_memory(need.held, 0);
  const auto bounded = [&](std::uint64_t bytes) {
    return std::clamp(bytes, need.least, need.most);
  };
  const std::uint64_t free = left_of(admission_.room(false), admission_.reserved_bytes_);
  const std::uint64_t bytes = bounded(
      share == LoanShare::kAll ? free : left_of(free, admission_.loans_before(entry_->number)) / 2);
  entry_->loan = bytes;
  if (!need.light || bytes > need.least) {
    while (admission_.is_crowded(*entry_)) wait(lock, gone);
  }
  return {bytes, bytes < bounded(left_of(admission_.room(false), need.held))};
}

void Admission::Ticket::reserve(const Cost& cost) {
  const Capacity& capacity = admission_.capacity_;
  if (cost.seconds > static_cast<double>(capacity.work_seconds)) {
    refuse(
        "the request would take about {} s on one core, past the limit of {} (max_work_seconds); "
        "ask for fewer points, or for a slice at a time",
        std::ceil(cost.seconds), capacity.work_seconds);
  }
  const bool small = cost.seconds < kSmallSeconds && cost.bytes < kSmallBytes;
  const std::lock_guard lock(admission_.mutex_);
  check_room(cost.bytes, small);
  if (!small) {
    entry_->is_long = cost.seconds >= kLongSeconds;
    // The queue is in order of reservation, which a slow upload must not jump.
    admission_.entries_.splice(admission_.entries_.end(), admission_.entries_, entry_);
    const bool starts = admission_.has_place(*entry_);
    if (!starts && (admission_.count(CallStage::kWaiting, false) >= capacity.waiting ||
                    (entry_->is_long &&
                     admission_.count(CallStage::kWaiting, true) >= half(capacity.waiting)))) {
      throw Busy(fmt::format("it has its limit of large calls running ({}) and waiting ({}), of "
                             "which long ones may take half",
                             capacity.running, capacity.waiting),
                 entry_->is_long ? 5000ms : 1000ms);
    }
    entry_->stage = starts ? CallStage::kRunning : CallStage::kWaiting;
  }
  set_memory(static_cast<std::uint64_t>(cost.bytes), 0);
}

void Admission::Ticket::await_turn(const std::function<bool()>& gone) {
  std::unique_lock lock(admission_.mutex_);
  while (entry_->stage == CallStage::kWaiting) {
    if (admission_.has_place(*entry_)) {
      entry_->stage = CallStage::kRunning;
      admission_.changed_.notify_all();
    } else {
      wait(lock, gone);
    }
  }
  while (entry_->stage != CallStage::kSmall && admission_.is_crowded(*entry_)) wait(lock, gone);
}

bool Admission::Ticket::await_client(const std::function<bool()>& transfer) {
  entry_->blocked = Clock::now();
  const bool done = transfer();
  entry_->blocked = Clock::time_point::max();
  return done;
}

}  // namespace baht::server

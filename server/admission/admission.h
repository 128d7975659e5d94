// Who is in the server, who may compute, and who must wait or come back later.
//
// A small call never waits. Large ones share a number of places, of which the long ones can take
// only half, so that a job of seconds does not queue behind jobs of hours. A call whose client has
// stopped reading gives its place back, and is ended if that goes on.
//
// What a request costs is only known once it has been read, so reading borrows memory that no call
// has reserved. A loan is an upper bound and soon ends: it can delay a large call, but never turns
// one away.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <stdexcept>
#include <thread>

#include "baht/core/run/stream.h"
#include "baht/server/admission/capacity.h"

namespace baht::server {

/// The server has no room now. The same request may succeed later.
class Busy : public std::runtime_error {
 public:
  Busy(const std::string& reason, std::chrono::milliseconds retry_after);
  std::chrono::milliseconds retry_after() const { return retry_after_; }

 private:
  std::chrono::milliseconds retry_after_;
};

struct ServerLoad {
  std::uint64_t calls = 0;
  std::uint64_t running = 0;
  std::uint64_t waiting = 0;
  std::uint64_t memory_bytes = 0;
};

/// The bytes of memory that reading a request takes.
struct MemoryNeed {
  /// What the request's own bytes hold already.
  std::uint64_t held = 0;
  std::uint64_t least = 0;
  std::uint64_t most = 0;
  /// Such a request gets its least at once, however full the server is.
  bool light = false;
};

/// How much a reader asks for: half of what is free now, or all that earlier readers will leave.
enum class LoanShare { kHalf, kAll };

struct MemoryLoan {
  std::uint64_t bytes = 0;
  /// Whether an idle server would have lent more.
  bool cut_short = false;
};

class Admission {
  using Clock = std::chrono::steady_clock;
  enum class CallStage { kSmall, kWaiting, kRunning };
  struct CallState {
    std::function<void()> abort;
    CallStage stage = CallStage::kSmall;
    bool is_long = false;
    bool stalled = false;
    std::uint64_t bytes = 0;
    std::uint64_t loan = 0;
    /// Counts loans and reservations, in their order.
    std::uint64_t number = 0;
    /// Since when it has been waiting for its client, or never.
    std::atomic<Clock::time_point> blocked{Clock::time_point::max()};
  };

 public:
  /// One call's claim on the server, from before its request is read to after its last chunk.
  class Ticket {
   public:
    /// Throws Busy. `abort` is called, from another thread, if the client stalls for too long.
    Ticket(Admission& admission, std::function<void()> abort);
    Ticket(const Ticket&) = delete;
    Ticket& operator=(const Ticket&) = delete;
    ~Ticket();

    /// Replaces any earlier loan, and waits until the memory is free. Throws as `reserve` does, and
    /// Stopped once `gone`.
    MemoryLoan borrow(const MemoryNeed& need, LoanShare share, const std::function<bool()>& gone);
    /// Ends the loan, reserves the memory and joins the queue. Throws InvalidInput for work that
    /// can never fit, and Busy for work that does not fit now.
    void reserve(const Cost& cost);
    /// Returns when the call may compute. Throws Stopped once `gone`.
    void await_turn(const std::function<bool()>& gone);
    /// Runs a read or a write, which may block on the client.
    bool await_client(const std::function<bool()>& transfer);

   private:
    /// With the lock held. Throws as `reserve` does.
    void check_room(double bytes, bool small) const;
    void set_memory(std::uint64_t bytes, std::uint64_t loan);
    void wait(std::unique_lock<std::mutex>& lock, const std::function<bool()>& gone);

    Admission& admission_;
    std::list<CallState>::iterator entry_;
  };

  /// The capacity's memory must be set.
  explicit Admission(const Capacity& capacity);

  ServerLoad load() const;

 private:
  bool has_place(const CallState& entry) const;
  std::uint64_t room(bool small) const;
  std::uint64_t loans_before(std::uint64_t number) const;
  /// Whether earlier loans still hold some of the entry's memory.
  bool is_crowded(const CallState& entry) const;
  std::uint64_t count(CallStage stage, bool only_long) const;
  void watch(const std::stop_token& stop);

  const Capacity capacity_;
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  /// In order of arrival.
  std::list<CallState> entries_;
  std::uint64_t reserved_bytes_ = 0;
  std::uint64_t next_number_ = 0;
  std::jthread watchdog_;
};

using Ticket = Admission::Ticket;

}  // namespace baht::server

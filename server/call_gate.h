// What happens around every call, over gRPC or HTTP: it is authenticated and admitted, and at its
// end logged and counted.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <utility>

#include "baht/server/admission/admission.h"
#include "baht/server/auth/access.h"
#include "baht/server/telemetry/call_record.h"

namespace baht::server {

class Engine;
class Metrics;

/// A call whose request has not been read yet.
struct IncomingCall {
  std::string_view method;
  std::string peer;
  Credentials credentials;
  std::chrono::system_clock::time_point deadline = std::chrono::system_clock::time_point::max();
  std::function<bool()> cancelled;
  /// Ends the call. Another thread calls it if the client stalls.
  std::function<void()> abort;
  /// Whether a server that is stopping waits for it.
  bool awaited = true;
};

/// A call that has been authenticated and admitted.
struct AdmittedCall {
  Ticket& ticket;
  /// For the bytes and the rows.
  CallRecord& record;
  /// Once this is true, the work should throw Stopped.
  std::function<bool()> gone;
};

class CallGate {
 public:
  /// Reads the request and answers it.
  using Work = std::function<void(const AdmittedCall&)>;

  /// `metrics` may be null. It and `engine` must outlive the gate.
  CallGate(AccessPolicy access, Engine& engine, Metrics* metrics)
      : access_(std::move(access)), engine_(engine), metrics_(metrics) {}

  /// Runs `work` only for a caller that has access, and while there is room.
  Status serve(const IncomingCall& incoming, const Work& work);

  /// Logs and counts a call that has ended. `serve` does so for its own.
  void report(const CallRecord& record) const;

  bool needs_certificate() const { return access_.needs_certificate; }
  bool is_open_to_all() const { return !access_.needs_certificate && !access_.tokens; }

  /// From now on, new calls get kUnavailable.
  void close() { closed_ = true; }
  /// So do the calls that are running.
  void cancel_running() { closed_ = cancelled_ = true; }
  bool is_closed() const { return closed_; }
  bool idle() const { return awaited_ == 0; }

 private:
  AccessPolicy access_;
  Engine& engine_;
  Metrics* metrics_;
  std::atomic<int> awaited_ = 0;
  std::atomic<bool> closed_ = false;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace baht::server

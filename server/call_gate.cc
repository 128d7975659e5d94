#include "baht/server/call_gate.h"

#include "baht/core/base/error.h"
#include "baht/server/engine.h"
#include "baht/server/telemetry/log.h"
#include "baht/server/telemetry/metrics.h"

namespace baht::server {

Status CallGate::serve(const IncomingCall& incoming, const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  const auto late = [&incoming] { return std::chrono::system_clock::now() >= incoming.deadline; };
  CallRecord record{.method = incoming.method, .peer = incoming.peer};
  // Counted before `closed_` is read, so that no call starts in a server that was seen idle.
  if (incoming.awaited) ++awaited_;
  const bool turned_away = closed_;
  record.status = status_of([&] {
    record.caller = identify(incoming.credentials, access_);
    if (turned_away) throw Stopped();
    Ticket ticket = engine_.enter(incoming.abort);
    work({ticket, record, [&] { return cancelled_ || late() || incoming.cancelled(); }});
  });
  if (incoming.awaited) --awaited_;

  if (record.status.code == Code::kCancelled) {
    if (turned_away || cancelled_) {
      record.status = stopping_status();
    } else if (late()) {
      record.status = {Code::kDeadlineExceeded, "the deadline passed"};
    }
  }
  record.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  report(record);
  return std::move(record.status);
}

void CallGate::report(const CallRecord& record) const {
  log(record);
  if (metrics_ != nullptr) metrics_->count(record);
}

}  // namespace baht::server

#include "baht/server/reception.h"

#include "baht/core/model/error.h"
#include "baht/server/engine.h"
#include "baht/server/log.h"
#include "baht/server/metrics.h"

namespace baht::server {

Status Reception::receive(const Arrival& arrival, const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  const auto late = [&arrival] { return std::chrono::system_clock::now() >= arrival.deadline; };
  Record record{.method = arrival.method, .peer = arrival.peer};
  // Counted before `closed_` is read, so that no call starts in a server that was seen idle.
  if (arrival.awaited) ++awaited_;
  const bool turned_away = closed_;
  record.status = status_of([&] {
    record.caller = identify(arrival.credentials, access_);
    if (turned_away) throw Stopped();
    Ticket ticket = engine_.enter(arrival.abort);
    work({ticket, record, [&] { return dismissed_ || late() || arrival.cancelled(); }});
  });
  if (arrival.awaited) --awaited_;

  if (record.status.code == Code::kCancelled) {
    if (turned_away || dismissed_) {
      record.status = stopping_status();
    } else if (late()) {
      record.status = {Code::kDeadlineExceeded, "the deadline passed"};
    }
  }
  record.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  report(record);
  return std::move(record.status);
}

void Reception::report(const Record& record) const {
  log(record);
  if (metrics_ != nullptr) metrics_->count(record);
}

}  // namespace baht::server

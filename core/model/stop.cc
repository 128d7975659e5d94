#include "baht/core/model/stop.h"

#include <utility>

#include "baht/core/model/error.h"

namespace baht {
namespace {

thread_local StopScope* innermost_scope = nullptr;

}  // namespace

StopScope::StopScope(std::function<bool()> requested)
    : requested_(std::move(requested)), outer_(std::exchange(innermost_scope, this)) {}

StopScope::~StopScope() { innermost_scope = outer_; }

void poll_stop() {
  StopScope* scope = innermost_scope;
  if (scope != nullptr && ++scope->polls_ % 1024 == 0 && scope->requested_()) throw Stopped();
}

}  // namespace baht

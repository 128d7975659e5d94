#include "baht/core/base/stop.h"

#include <utility>

#include "baht/core/base/error.h"

namespace baht {
namespace {

thread_local StopScope* innermost_scope = nullptr;

}  // namespace

StopScope::StopScope(std::function<bool()> requested)
    : requested_(std::move(requested)), outer_(std::exchange(innermost_scope, this)) {}

StopScope::~StopScope() { innermost_scope = outer_; }

void poll_stop(std::uint64_t steps) {
  StopScope* scope = innermost_scope;
  if (scope == nullptr || (scope->steps_ += steps) < 1024) return;
  scope->steps_ = 0;
  for (; scope != nullptr; scope = scope->outer_) {
    if (scope->requested_()) throw Stopped();
  }
}

}  // namespace baht

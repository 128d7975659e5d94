// `baht search`: new sequences of 90 and 180 degree pulses.
#include "baht/cli/command.h"
#include "baht/cli/multistart.h"
#include "baht/cli/options/request.h"
#include "baht/client/client.h"
#include "baht/core/base/error.h"

namespace baht::cli {
namespace {

/// As search.proto states it.
constexpr std::uint32_t kUsualKeep = 8;

void run_search(const Invocation& invocation) {
  const OutputFormat format = invocation.table_format();
  const auto message = make_request(invocation);
  auto& request = dynamic_cast<v1::SearchRequest&>(*message);
  if (request.frames() == 0)
    refuse("search needs --frames, the number of delays, as in --frames 6");
  run_multistart(invocation, request, format,
                 {.found_rows = request.has_keep() ? request.keep() : kUsualKeep});
}

Command search_command() {
  return {.call = remote_call(&client::Client::search),
          .examples = {"--frames 6 --signal ac --tau 250ns --rounds 2"},
          .own_flags = {budget_flag()},
          .run = run_search};
}

const CommandRegistration kSearchCommand(search_command);

}  // namespace
}  // namespace baht::cli

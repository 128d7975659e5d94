#include "baht/server/requests/reading.h"

#include <algorithm>
#include <memory>
#include <string>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/formats/yaml/document.h"
#include "baht/server/requests/wire.h"

namespace baht::server {
namespace {

// A sequence of up to this length is read in a few milliseconds. No loan is for fewer steps, since
// jobs that read further sequences as they run must not depend on it.
constexpr std::uint64_t kLightSteps = 20'000;
// The most that a step takes on its way to a job, which is in a conversion to OpenQASM.
constexpr std::uint64_t kBytesPerStep = 800;
// A request's texts and numbers are copied as a message, as they are decoded, and into the job.
constexpr std::uint64_t kCopiesOfWire = 5;
// The parser of YAML holds two tokens for each mark, up to the number at which a file is refused.
constexpr std::uint64_t kBytesPerMark = 300;
constexpr std::uint64_t kMostMarks = 4 * kMostDocumentValues;

DecodedRequest read_under(std::uint64_t steps, const AnalysisRpc& rpc, std::string_view wire,
                          Limits limits) {
  limits.steps = std::min(limits.steps, steps);
  limits.unfolded_steps = std::min(limits.unfolded_steps, steps);
  const std::unique_ptr<AnalysisRpc::Message> request(rpc.request.New());
  parse(wire, limits, *request);
  return rpc.decode(*request, limits);
}

}  // namespace

DecodedRequest read_request(const AnalysisRpc& rpc, std::string_view wire, const Limits& limits,
                            Ticket& ticket, const std::function<bool()>& gone) {
  const StopScope scope([&] { return gone && gone(); });
  const std::uint64_t all_steps = std::max(limits.steps, limits.unfolded_steps);
  const std::uint64_t marks = marks_in_system_file(wire, *rpc.request.GetDescriptor());
  const std::uint64_t for_text =
      kCopiesOfWire * wire.size() + kBytesPerMark * std::min(marks, kMostMarks);
  const MemoryNeed need{.held = wire.size(),
                        .least = for_text + kBytesPerStep * std::min(all_steps, kLightSteps),
                        .most = for_text + kBytesPerStep * all_steps,
                        .light = wire.size() <= kLightBytes && marks <= kLightSteps};
  const auto steps_in = [&](const MemoryLoan& loan) {
    return (loan.bytes - for_text) / kBytesPerStep;
  };

  std::uint64_t steps = steps_in(ticket.borrow(need, LoanShare::kHalf, gone));
  std::string first_refusal;
  try {
    return read_under(steps, rpc, wire, limits);
  } catch (const InvalidInput& error) {
    if (steps >= all_steps) throw;
    first_refusal = error.what();
  }

  // The lower limit may have been the only reason. A refusal names the limit that it is about, so
  // one that stays the same under another limit is about something else.
  const MemoryLoan loan = ticket.borrow(need, LoanShare::kAll, gone);
  steps = steps_in(loan) + (steps_in(loan) == steps ? 1 : 0);
  try {
    return read_under(steps, rpc, wire, limits);
  } catch (const InvalidInput& error) {
    if (steps >= all_steps || error.what() == first_refusal) throw;
    if (loan.cut_short) {
      throw Busy(fmt::format("other calls leave it memory to read only {} steps (max_memory_bytes)",
                             steps),
                 std::chrono::seconds(1));
    }
    refuse("{}; max_memory_bytes leaves room to read {} steps, where max_steps would allow {}",
           error.what(), steps, limits.steps);
  }
}

}  // namespace baht::server

// A sequence as it is typed: a name or notation.
#include "baht/core/formats/sequence_text.h"
#include "tests/fuzz/round_trip.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace baht::fuzz;
  const auto sequence =
      unless_refused([&] { return baht::read_sequence(as_text(data, size), kSequenceLimits); });
  if (sequence) require_round_trip(*sequence);
  return 0;
}

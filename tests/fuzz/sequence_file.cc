// A sequence as it is saved: any format that baht reads, in any encoding.
#include "baht/core/formats/sequence_text.h"
#include "tests/fuzz/round_trip.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace baht::fuzz;
  const auto sequence = unless_refused(
      [&] { return baht::read_sequence_file(as_text(data, size), "file", kSequenceLimits); });
  if (sequence) require_round_trip(*sequence);
  return 0;
}

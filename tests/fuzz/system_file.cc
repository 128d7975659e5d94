// A system file, in YAML or JSON and in any encoding.
#include "baht/core/formats/system_file.h"

#include "tests/fuzz/property.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace baht::fuzz;
  const auto system =
      unless_refused([&] { return baht::read_system_file(as_text(data, size), "file"); });
  if (system) require(baht::completed(*system, {}) == *system, "a file gives a completed system");
  return 0;
}

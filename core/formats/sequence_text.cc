#include "baht/core/formats/sequence_text.h"

#include <cmath>
#include <string>

#include "baht/core/base/error.h"
#include "baht/core/base/text.h"
#include "baht/core/formats/notation/name_or_notation.h"
#include "baht/core/formats/registry.h"

namespace baht {

Sequence read_sequence(std::string_view text, const Limits& limits) {
  std::string unfenced;
  if (text.find('`') != text.npos) {
    unfenced = text;
    remove_fence(unfenced);
    text = unfenced;
  }
  return read_name_or_notation(text, TextOrigin::kTyped, limits).steps;
}

Sequence read_sequence_file(std::string_view bytes, std::string_view name, const Limits& limits,
                            std::optional<double> dt_s) {
  if (dt_s && !(*dt_s > 0 && std::isfinite(*dt_s)))
    refuse("dt_s is {}, but it must be a time above 0", *dt_s);
  try {
    SequenceFile file(bytes, limits, dt_s);
    const SequenceFormat& format = readable_format_of(file);
    if (dt_s && !format.takes_dt) refuse("it is not OpenQASM, so leave out --dt (dt_s in the API)");
    Sequence sequence = format.read(file);
    validate(sequence, limits);
    return sequence;
  } catch (const InvalidInput& error) {
    if (name.empty()) throw;
    refuse("{}: {}", quote(name, 200), error.what());
  }
}

}  // namespace baht

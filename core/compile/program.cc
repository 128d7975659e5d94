#include "baht/core/compile/program.h"

namespace baht {

std::optional<Evolution> evolution_of(const Element& element) {
  if (const auto* wait = std::get_if<Wait>(&element)) return Evolution{wait->length};
  if (const auto* evolution = std::get_if<Evolution>(&element)) return *evolution;
  return std::nullopt;
}

std::size_t Program::operations() const {
  std::size_t count = 0;
  for (const LoopBody& passage : passages) count += passage.operations.size();
  return count;
}

}  // namespace baht

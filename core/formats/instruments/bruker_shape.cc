#include "baht/core/formats/instruments/bruker_shape.h"

#include "baht/core/base/spelling.h"

namespace baht {

bool is_bruker_shape(std::string_view text) {
  return trimmed(text).starts_with("##") && text.find("##JCAMP") != text.npos &&
         text.find("\n##XYPOINTS=") != text.npos;
}

}  // namespace baht

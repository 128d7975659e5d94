#include "baht/core/formats/instruments/qua_script.h"

namespace baht {

bool is_qua_script(std::string_view text) {
  return text.find("qm.qua import ") != text.npos && text.find("with program() as ") != text.npos;
}

}  // namespace baht

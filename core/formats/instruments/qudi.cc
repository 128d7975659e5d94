#include "baht/core/formats/instruments/qudi.h"

namespace baht {

bool is_qudi_pulse_object(std::string_view bytes) {
  // A pickle opens with the byte 0x80 and its protocol, and then names the module of its class.
  const std::string_view start = bytes.substr(0, 64);
  return start.starts_with('\x80') && start.find("logic.pulsed.pulse_objects") != start.npos;
}

bool is_qudi_measurement(std::string_view text) {
  return text.starts_with("#Saved Data from the class pulsed_measurement_logic") ||
         (text.starts_with("# [General]\n") &&
          text.find("\n# number of laser pulses=") != text.npos);
}

}  // namespace baht

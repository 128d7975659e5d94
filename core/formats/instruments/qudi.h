// Recognises the files of Qudi's pulsed logic, which pulse_objects.py and
// pulsed_measurement_logic.py define in Ulm-IQO/qudi-iqo-modules and Ulm-IQO/qudi-legacy.
#pragma once

#include <string_view>

namespace baht {

/// Whether these are the bytes of a .block, .ensemble or .sequence file. Each is a Python pickle,
/// which is never run.
bool is_qudi_pulse_object(std::string_view bytes);

/// Whether decoded `text` is a saved pulsed measurement, with the old header or the new.
bool is_qudi_measurement(std::string_view text);

}  // namespace baht

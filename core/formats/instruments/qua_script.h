// Recognises a program for Quantum Machines' controllers, as generate_qua_script in the package
// qm-qua writes it. It is Python, and is never run.
#pragma once

#include <string_view>

namespace baht {

/// Whether decoded `text` is such a file.
bool is_qua_script(std::string_view text);

}  // namespace baht

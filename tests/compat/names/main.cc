// Uses every name and public member that 1.0.0's headers declared. It is compiled and linked, but
// its functions are never called.
//
// project.cmake writes included.h for each target. A macro such as CORE_MODEL_LIMITS_H turns on
// the names of core/model/limits.h, and is defined wherever 1.0.0 would have brought that header.
#include <array>
#include <chrono>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "included.h"

// In a template the names are only looked up, which is far quicker. Members are checked by the
// target that has all the headers.
#ifdef LOOK_UP_ONLY
#define USE template <int>
#else
#define USE
#endif

/// Takes its arguments as a `Value`, which checks their type and makes the linker look for them.
template <class Value, class... Given>
void use(Given&&... given) {
  (static_cast<void>([](Value) {}(std::forward<Given>(given))), ...);
}

#include "analysis.h"
#include "client.h"
#include "design.h"
#include "formats.h"
#include "model.h"
#include "program.h"
#include "run.h"

int main() {}

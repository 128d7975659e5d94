// Catches the message of a refusal, for a matcher to look at.
#pragma once

#include <string>

#include "baht/core/base/error.h"

namespace baht {

template <class Call>
std::string refusal_of(const Call& call) {
  try {
    call();
  } catch (const InvalidInput& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace baht

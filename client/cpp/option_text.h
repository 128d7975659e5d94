// Trims the text of an option, and refuses a bad one.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "baht/client/error.h"

namespace baht::client {

inline std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

[[noreturn]] inline void refuse(const std::string& message) {
  throw Error(StatusCode::kInvalidArgument, message);
}

}  // namespace baht::client

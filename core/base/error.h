// How the engine refuses input and gives up work.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace baht {

/// Input that cannot be answered. The message names the field, the value and the rule.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Work that was given up because a stop was requested.
class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("the work was stopped") {}
};

/// Throws an InvalidInput with a formatted message.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) {
  throw InvalidInput(fmt::format(format, std::forward<Args>(args)...));
}

/// A user's text in single quotes, fit for a message or a log: valid UTF-8 with control characters
/// escaped, cut at a character boundary after about `most` bytes.
std::string quote(std::string_view text, std::size_t most = 60);

}  // namespace baht

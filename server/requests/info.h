// What a server says of itself.
#pragma once

#include <string_view>

#include "baht/v1/info.pb.h"

namespace baht::server {

class Engine;

/// Answers the InfoRequest whose bytes are `wire`.
v1::InfoResponse answer_info(const Engine& engine, std::string_view wire);

}  // namespace baht::server

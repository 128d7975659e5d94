// Changes to a protobuf message that keep it well formed, which changes to its bytes rarely do.
#pragma once

#include <google/protobuf/message.h>

#include <random>

namespace baht::fuzz {

/// Sets, adds or clears one field at any depth, often to a value at the edge of its type.
void mutate(google::protobuf::Message& message, std::minstd_rand& random);

}  // namespace baht::fuzz

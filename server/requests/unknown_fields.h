// Protobuf passes over what it does not know. An answer that ignores part of its request is wrong.
#pragma once

namespace google::protobuf {
class Message;
}

namespace baht::server {

/// Refuses a field or an enum value, at any depth, that this version of the API does not have.
void refuse_unknown_fields(const google::protobuf::Message& request);

}  // namespace baht::server

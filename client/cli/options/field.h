// Reaches into a request of any type. Requests differ in type but share their fields' names.
#pragma once

#include <google/protobuf/message.h>

#include <string>
#include <string_view>

namespace baht::cli {

/// One field of one message. Its descriptor is null if the message has no such field.
struct RequestField {
  google::protobuf::Message& owner;
  const google::protobuf::FieldDescriptor* descriptor;

  const google::protobuf::Reflection& access() const { return *owner.GetReflection(); }
  /// The message in the field, or a new one at its end if it is repeated.
  template <class Part>
  Part& as() const {
    return dynamic_cast<Part&>(descriptor->is_repeated()
                                   ? *access().AddMessage(&owner, descriptor)
                                   : *access().MutableMessage(&owner, descriptor));
  }
};

/// The field at a path such as "selection.top", whose outer parts must exist.
inline RequestField field_at(google::protobuf::Message& message, std::string_view path) {
  const std::size_t dot = path.find('.');
  const RequestField field{
      message, message.GetDescriptor()->FindFieldByName(std::string(path.substr(0, dot)))};
  return dot == path.npos ? field
                          : field_at(field.as<google::protobuf::Message>(), path.substr(dot + 1));
}

}  // namespace baht::cli

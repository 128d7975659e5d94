#include "baht/server/requests/unknown_fields.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>
#include <google/protobuf/unknown_field_set.h>

#include <string>
#include <vector>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"

namespace baht::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

/// The way from the request to a value. It becomes text only in a refusal.
struct FieldPath {
  const FieldPath* parent;
  const FieldDescriptor* field;
  int index;
};

std::string to_text(const FieldPath* path) {
  if (path == nullptr) return "the request";
  return (path->parent != nullptr ? to_text(path->parent) + "." : "") + path->field->name() +
         (path->field->is_repeated() ? fmt::format("[{}]", path->index) : "");
}

void check_enum(int value, const FieldPath& path) {
  const auto& type = *path.field->enum_type();
  if (type.FindValueByNumber(value) != nullptr) return;
  std::string known;
  for (int i = 0; i < type.value_count(); ++i) {
    known += fmt::format("{}{} ({})", i == 0 ? "" : ", ", type.value(i)->name(),
                         type.value(i)->number());
  }
  refuse("{} is {}, but it must be one of {}", to_text(&path), value, known);
}

void check(const Message& message, const FieldPath* path) {
  poll_stop();
  const auto& reflection = *message.GetReflection();
  if (const auto& unknown = reflection.GetUnknownFields(message); !unknown.empty()) {
    refuse(
        "{} has a field number {} that this server does not know in {}; leave it out, or use a "
        "newer server",
        to_text(path), unknown.field(0).number(), message.GetDescriptor()->full_name());
  }
  std::vector<const FieldDescriptor*> fields;
  reflection.ListFields(message, &fields);
  for (const FieldDescriptor* field : fields) {
    const bool is_enum = field->cpp_type() == FieldDescriptor::CPPTYPE_ENUM;
    if (!is_enum && field->cpp_type() != FieldDescriptor::CPPTYPE_MESSAGE) continue;
    const bool many = field->is_repeated();
    const int count = many ? reflection.FieldSize(message, field) : 1;
    for (int i = 0; i < count; ++i) {
      const FieldPath inner{path, field, i};
      if (is_enum) {
        check_enum(many ? reflection.GetRepeatedEnumValue(message, field, i)
                        : reflection.GetEnumValue(message, field),
                   inner);
      } else {
        check(many ? reflection.GetRepeatedMessage(message, field, i)
                   : reflection.GetMessage(message, field),
              &inner);
      }
    }
  }
}

}  // namespace

void refuse_unknown_fields(const Message& request) { check(request, nullptr); }

}  // namespace baht::server

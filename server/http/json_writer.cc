// Protobuf's own printer, asked for default values, first builds a tree with a node for each
// number.
#include "baht/server/http/json_writer.h"

#include <absl/strings/escaping.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

namespace baht::server {
namespace {

namespace pb = google::protobuf;

void append_json(const pb::Message& message, std::string& out);

void append_json_number(double number, std::string& out) {
  if (std::isfinite(number)) {
    std::array<char, 32> digits{};
    out.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
  } else {
    out += std::isnan(number) ? "\"NaN\"" : number > 0 ? "\"Infinity\"" : "\"-Infinity\"";
  }
}

// `index` only counts in a repeated field.
void append_json_value(const pb::Message& message, const pb::FieldDescriptor& field, int index,
                       std::string& out) {
  const pb::Reflection& reflection = *message.GetReflection();
#define BAHT_GET(Type)                                                        \
  (field.is_repeated() ? reflection.GetRepeated##Type(message, &field, index) \
                       : reflection.Get##Type(message, &field))
  switch (field.cpp_type()) {
    case pb::FieldDescriptor::CPPTYPE_DOUBLE:
      append_json_number(BAHT_GET(Double), out);
      break;
    case pb::FieldDescriptor::CPPTYPE_FLOAT:
      append_json_number(BAHT_GET(Float), out);
      break;
    case pb::FieldDescriptor::CPPTYPE_INT32:
      out += std::to_string(BAHT_GET(Int32));
      break;
    case pb::FieldDescriptor::CPPTYPE_UINT32:
      out += std::to_string(BAHT_GET(UInt32));
      break;
    case pb::FieldDescriptor::CPPTYPE_INT64:
      out += '"' + std::to_string(BAHT_GET(Int64)) + '"';
      break;
    case pb::FieldDescriptor::CPPTYPE_UINT64:
      out += '"' + std::to_string(BAHT_GET(UInt64)) + '"';
      break;
    case pb::FieldDescriptor::CPPTYPE_BOOL:
      out += BAHT_GET(Bool) ? "true" : "false";
      break;
    case pb::FieldDescriptor::CPPTYPE_ENUM:
      out += json_string(BAHT_GET(Enum)->name());
      break;
    case pb::FieldDescriptor::CPPTYPE_STRING:
      out += json_string(field.type() == pb::FieldDescriptor::TYPE_BYTES
                             ? absl::Base64Escape(BAHT_GET(String))
                             : BAHT_GET(String));
      break;
    case pb::FieldDescriptor::CPPTYPE_MESSAGE:
      if (field.is_map()) {
        const pb::Message& entry = BAHT_GET(Message);
        append_json_value(entry, *field.message_type()->map_key(), 0, out);
        out += ':';
        append_json_value(entry, *field.message_type()->map_value(), 0, out);
      } else {
        append_json(BAHT_GET(Message), out);
      }
      break;
  }
#undef BAHT_GET
}

void append_json(const pb::Message& message, std::string& out) {
  const pb::Descriptor& type = *message.GetDescriptor();
  const pb::Reflection& reflection = *message.GetReflection();
  out += '{';
  for (int f = 0; f < type.field_count(); ++f) {
    const pb::FieldDescriptor& field = *type.field(f);
    if (field.has_presence() && !reflection.HasField(message, &field)) continue;
    if (out.back() != '{') out += ',';
    out += '"' + field.name() + "\":";
    if (!field.is_repeated()) {
      append_json_value(message, field, 0, out);
      continue;
    }
    out += field.is_map() ? '{' : '[';
    for (int i = 0, size = reflection.FieldSize(message, &field); i < size; ++i) {
      if (i > 0) out += ',';
      append_json_value(message, field, i, out);
    }
    out += field.is_map() ? '}' : ']';
  }
  out += '}';
}

}  // namespace

std::string json_line(const pb::Message& message) {
  std::string line;
  append_json(message, line);
  line += '\n';
  return line;
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace baht::server

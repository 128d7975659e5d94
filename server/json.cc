#include "baht/server/json.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>
#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/type_resolver.h>
#include <google/protobuf/util/type_resolver_util.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>
#include <vector>

#include "baht/core/model/error.h"
#include "baht/server/wire.h"

namespace baht::server {
namespace {

namespace pb = google::protobuf;

// Sees the text before protobuf does, whose parser is slow, cannot be stopped, and forgives much.
class JsonScreen final : public nlohmann::json::json_sax_t {
 public:
  JsonScreen(const Capacity& capacity, const std::function<bool()>& gone)
      : capacity_(capacity), gone_(gone) {}

  bool null() override {
    if (!levels_.empty() && levels_.back().is_list) {
      refuse("{} is null, but a list cannot hold null, which is how some programs write NaN",
             path());
    }
    return value();
  }
  bool boolean(bool) override { return value(); }
  bool number_integer(number_integer_t) override { return number(); }
  bool number_unsigned(number_unsigned_t) override { return number(); }
  bool number_float(number_float_t, const string_t&) override { return number(); }
  bool string(string_t&) override { return value(); }
  bool binary(binary_t&) override { return value(); }
  bool start_object(std::size_t) override { return open(false); }
  bool start_array(std::size_t) override { return levels_.empty() ? value() : open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    count_part();
    Depth& level = levels_.back();
    level.key = name.substr(0, kMostKeyBytes);
    // The same for both spellings.
    std::string plain = absl::AsciiStrToLower(level.key);
    std::erase(plain, '_');
    if (std::ranges::find(level.keys, plain) != level.keys.end()) {
      refuse("{} is given twice", path());
    }
    if (level.keys.size() == kMostKeys) refuse("{} is one of more fields than exist", path());
    level.keys.push_back(std::move(plain));
    return true;
  }

  bool parse_error(std::size_t, const std::string&,
                   const nlohmann::json::exception& error) override {
    const std::string_view reason = error.what();
    refuse("the body is not JSON: {}", reason.substr(reason.find("] ") + 2, 300));
  }

 private:
  static constexpr std::size_t kMostKeyBytes = 100;
  static constexpr std::size_t kMostKeys = 100;
  static constexpr std::size_t kMostDepth = 128;

  struct Depth {
    bool is_list = false;
    std::size_t index = 0;
    std::string key;
    std::vector<std::string> keys;
  };

  std::string path() const {
    std::string text;
    for (const Depth& level : levels_) {
      text +=
          level.is_list ? fmt::format("[{}]", level.index) : (text.empty() ? "" : ".") + level.key;
    }
    return text;
  }

  void count_part() {
    if (++parts_ > most_parts(capacity_.limits)) {
      refuse("the request has more parts than a sequence at the limit of {} steps",
             capacity_.limits.steps);
    }
  }

  // Two bytes of JSON can take eight on the wire, and several times that on their way there.
  bool number() {
    if (++numbers_ > capacity_.request_bytes / sizeof(double)) {
      refuse("the request has more numbers than fit the limit of {} request_bytes, at 8 bytes each",
             capacity_.request_bytes);
    }
    return value();
  }

  bool value() {
    if (levels_.empty()) refuse("the body must be a JSON object, such as {{}}");
    ++levels_.back().index;
    if (++values_ % 65'536 == 0 && gone_()) throw Stopped();
    return true;
  }

  bool open(bool is_list) {
    if (levels_.size() == kMostDepth) refuse("the body nests more than {} deep", kMostDepth);
    if (!levels_.empty() && levels_.back().is_list) count_part();
    levels_.push_back({.is_list = is_list});
    return true;
  }

  bool close() {
    levels_.pop_back();
    return levels_.empty() || value();
  }

  const Capacity& capacity_;
  const std::function<bool()>& gone_;
  std::vector<Depth> levels_;
  std::uint64_t parts_ = 0;
  std::uint64_t numbers_ = 0;
  std::uint64_t values_ = 0;
};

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

}  // namespace

std::string wire_from_json(std::string_view json, const pb::Descriptor& type,
                           const Capacity& capacity, const std::function<bool()>& gone) {
  if (json.starts_with("\xEF\xBB\xBF")) json.remove_prefix(3);
  if (json.empty()) return "";
  if (json.substr(0, 4).find('\0') != json.npos) refuse("the body must be UTF-8, not UTF-16");
  JsonScreen screen(capacity, gone);
  nlohmann::json::sax_parse(json.begin(), json.end(), &screen);

  static pb::util::TypeResolver* const resolver =
      pb::util::NewTypeResolverForDescriptorPool("baht", pb::DescriptorPool::generated_pool());
  std::string wire;
  const auto status = pb::util::JsonToBinaryString(resolver, "baht/" + type.full_name(),
                                                   {json.data(), json.size()}, &wire);
  if (!status.ok()) {
    refuse("the body is no {}: {}", type.name(), std::string(status.message().substr(0, 600)));
  }
  return wire;
}

// Protobuf's own printer, asked for default values, first builds a tree with a node for each
// number.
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

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace baht::server

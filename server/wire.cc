#include "baht/server/wire.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/message.h>
#include <google/protobuf/wire_format_lite.h>

#include "baht/core/model/error.h"
#include "baht/server/unknown_fields.h"

namespace baht::server {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::internal::WireFormatLite;
using google::protobuf::io::CodedInputStream;

// A frame with a signal of its own has the most fields of any step.
constexpr std::uint64_t kFieldsInStep = 13;

// Takes the message's fields, at every depth, off `left`. False if the bytes are malformed.
bool count_fields(CodedInputStream& input, const Descriptor& type, std::uint64_t& left) {
  while (const std::uint32_t tag = left == 0 ? 0 : input.ReadTag()) {
    --left;
    const auto* field = type.FindFieldByNumber(WireFormatLite::GetTagFieldNumber(tag));
    const WireFormatLite::WireType wire_type = WireFormatLite::GetTagWireType(tag);
    if (wire_type == WireFormatLite::WIRETYPE_START_GROUP) return false;
    if (field == nullptr || field->message_type() == nullptr ||
        wire_type != WireFormatLite::WIRETYPE_LENGTH_DELIMITED) {
      if (!WireFormatLite::SkipField(&input, tag)) return false;
      continue;
    }
    int size = 0;
    if (!input.ReadVarintSizeAsInt(&size)) return false;
    const auto [limit, depth_left] = input.IncrementRecursionDepthAndPushLimit(size);
    if (depth_left < 0 || !count_fields(input, *field->message_type(), left)) return false;
    input.DecrementRecursionDepthAndPopLimit(limit);
  }
  return true;
}

}  // namespace

std::uint64_t most_parts(const Limits& limits) { return kFieldsInStep * limits.steps + 10'000; }

void refuse_too_many_parts(const Limits& limits) {
  refuse("the request has more parts than a sequence at the limit of {} steps", limits.steps);
}

void parse(std::string_view wire, const Limits& limits, google::protobuf::Message& request) {
  const auto size = static_cast<int>(wire.size());
  std::uint64_t left = most_parts(limits);
  bool readable = true;
  if (wire.size() / 2 >= left) {
    CodedInputStream input(reinterpret_cast<const std::uint8_t*>(wire.data()), size);
    readable = count_fields(input, *request.GetDescriptor(), left);
    if (left == 0) refuse_too_many_parts(limits);
  }
  if (!readable || !request.ParseFromArray(wire.data(), size)) {
    refuse(
        "the request cannot be read as a {}: it is malformed, has a string that is not UTF-8, or "
        "nests groups far past the limit",
        request.GetTypeName());
  }
  refuse_unknown_fields(request);
}

}  // namespace baht::server

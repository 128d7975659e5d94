#include "baht/server/requests/wire.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <google/protobuf/message.h>
#include <google/protobuf/wire_format_lite.h>

#include <algorithm>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/server/requests/unknown_fields.h"
#include "baht/v1/experiment.pb.h"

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
    poll_stop();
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

// Hands out the bytes in pieces, and ends early at a stop. No exception may pass through protobuf.
class PolledInput final : public google::protobuf::io::ZeroCopyInputStream {
 public:
  explicit PolledInput(std::string_view wire)
      : pieces_(wire.data(), static_cast<int>(wire.size()), kPieceBytes) {}

  bool stopped() const { return stopped_; }

  bool Next(const void** data, int* size) override {
    try {
      poll_stop(kPieceBytes / 64);
    } catch (const Stopped&) {
      stopped_ = true;
    }
    return !stopped_ && pieces_.Next(data, size);
  }
  void BackUp(int count) override { pieces_.BackUp(count); }
  bool Skip(int count) override { return pieces_.Skip(count); }
  std::int64_t ByteCount() const override { return pieces_.ByteCount(); }

 private:
  static constexpr int kPieceBytes = 256 << 10;

  google::protobuf::io::ArrayInputStream pieces_;
  bool stopped_ = false;
};

bool parse_polled(std::string_view wire, google::protobuf::Message& request) {
  if (wire.size() <= kLightBytes)
    return request.ParseFromArray(wire.data(), static_cast<int>(wire.size()));
  PolledInput input(wire);
  const bool parsed = request.ParseFromZeroCopyStream(&input);
  if (input.stopped()) throw Stopped();
  return parsed;
}

}  // namespace

std::uint64_t most_parts(const Limits& limits) { return kFieldsInStep * limits.steps + 10'000; }

void refuse_too_many_parts(const Limits& limits) {
  refuse("the request has more parts than a sequence at the limit of {} steps", limits.steps);
}

std::uint64_t marks_in_system_file(std::string_view wire, const Descriptor& type) {
  if (&type == v1::File::descriptor()) {
    return std::ranges::count_if(wire, [](char c) {
      return c == ',' || c == ':' || c == '[' || c == ']' || c == '{' || c == '}' || c == '\n';
    });
  }
  CodedInputStream input(reinterpret_cast<const std::uint8_t*>(wire.data()),
                         static_cast<int>(wire.size()));
  std::uint64_t marks = 0;
  while (const std::uint32_t tag = input.ReadTag()) {
    poll_stop();
    const auto* field = type.FindFieldByNumber(WireFormatLite::GetTagFieldNumber(tag));
    const Descriptor* inner = field != nullptr ? field->message_type() : nullptr;
    const bool leads_there = inner == v1::Experiment::descriptor() ||
                             inner == v1::System::descriptor() || inner == v1::File::descriptor();
    if (!leads_there ||
        WireFormatLite::GetTagWireType(tag) != WireFormatLite::WIRETYPE_LENGTH_DELIMITED) {
      if (!WireFormatLite::SkipField(&input, tag)) break;
      continue;
    }
    int size = 0;
    if (!input.ReadVarintSizeAsInt(&size)) break;
    marks += marks_in_system_file(wire.substr(input.CurrentPosition(), size), *inner);
    if (!input.Skip(size)) break;
  }
  return marks;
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
  if (!readable || !parse_polled(wire, request)) {
    refuse(
        "the request cannot be read as a {}: it is malformed, has a string that is not UTF-8, or "
        "nests groups far past the limit",
        request.GetTypeName());
  }
  refuse_unknown_fields(request);
}

}  // namespace baht::server

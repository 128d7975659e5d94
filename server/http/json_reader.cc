#include "baht/server/http/json_reader.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/type_resolver.h>
#include <google/protobuf/util/type_resolver_util.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <vector>

#include "baht/core/base/error.h"
#include "baht/server/requests/wire.h"

namespace baht::server {
namespace {

namespace pb = google::protobuf;

// Sees the text before protobuf does, whose parser is slow and forgives much.
class JsonValidator final : public nlohmann::json::json_sax_t {
 public:
  JsonValidator(const Capacity& capacity, const std::function<bool()>& gone)
      : capacity_(capacity), gone_(gone) {}

  bool null() override {
    if (in_list()) {
      refuse("{} is null, but a list cannot hold null, which is how some programs write NaN",
             path());
    }
    return value();
  }
  bool boolean(bool) override { return value(); }
  bool number_integer(number_integer_t) override { return number(); }
  bool number_unsigned(number_unsigned_t) override { return number(); }
  bool number_float(number_float_t read, const string_t& text) override {
    if (read == 0 && text.find_first_of("123456789") < text.find_first_of("eE")) {
      refuse("{} is {}, which is too small to tell from 0", path(), quote(text));
    }
    return number();
  }
  bool string(string_t&) override { return value(); }
  bool binary(binary_t&) override { return value(); }
  bool start_object(std::size_t) override { return open(false); }
  bool start_array(std::size_t) override {
    if (in_list()) {
      refuse("{} is a list inside a list, but it must be one value; flatten a matrix row by row",
             path());
    }
    return levels_.empty() ? value() : open(true);
  }
  bool end_object() override { return close(); }
  bool end_array() override {
    has_empty_list_ |= levels_.back().index == 0;
    return close();
  }

  bool key(string_t& name) override {
    count_part();
    OpenValue& level = levels_.back();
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

  bool has_empty_list() const { return has_empty_list_; }

 private:
  static constexpr std::size_t kMostKeyBytes = 100;
  static constexpr std::size_t kMostKeys = 100;
  static constexpr std::size_t kMostDepth = 128;

  struct OpenValue {
    bool is_list = false;
    std::size_t index = 0;
    std::string key;
    std::vector<std::string> keys;
  };

  bool in_list() const { return !levels_.empty() && levels_.back().is_list; }

  std::string path() const {
    std::string text;
    for (const OpenValue& level : levels_) {
      text +=
          level.is_list ? fmt::format("[{}]", level.index) : (text.empty() ? "" : ".") + level.key;
    }
    return text;
  }

  void count_part() {
    if (++parts_ > most_parts(capacity_.limits)) refuse_too_many_parts(capacity_.limits);
  }

  // Two bytes of JSON can take eight on the wire, and several times that on their way there.
  bool number() {
    if (++numbers_ > capacity_.request_bytes / sizeof(double)) {
      refuse(
          "the request has more numbers than fit the limit of {} bytes (max_request_bytes), at 8 "
          "bytes each",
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
    if (in_list()) count_part();
    levels_.push_back({.is_list = is_list});
    return true;
  }

  bool close() {
    levels_.pop_back();
    return levels_.empty() || value();
  }

  const Capacity& capacity_;
  const std::function<bool()>& gone_;
  std::vector<OpenValue> levels_;
  std::uint64_t parts_ = 0;
  std::uint64_t numbers_ = 0;
  std::uint64_t values_ = 0;
  bool has_empty_list_ = false;
};

// MATLAB writes a field that is not set as [], which protobuf takes only for a list. null leaves
// any field unset. `json` has passed the validator, so each list in it is the value of a field.
std::string with_null_for_empty_lists(std::string_view json) {
  std::string text;
  text.reserve(json.size());
  bool in_string = false;
  for (std::size_t i = 0; i < json.size(); ++i) {
    if (!in_string && json[i] == '[') {
      if (const std::size_t next = json.find_first_not_of(" \t\r\n", i + 1); json[next] == ']') {
        text += "null";
        i = next;
        continue;
      }
    }
    text += json[i];
    if (json[i] == '"') in_string = !in_string;
    if (json[i] == '\\') text += json[++i];
  }
  return text;
}

// Hands protobuf the text piece by piece, and no more of it once the caller has gone.
class StoppableJson final : public pb::io::CopyingInputStream {
 public:
  StoppableJson(std::string_view text, const std::function<bool()>& gone)
      : text_(text), gone_(gone) {}

  int Read(void* buffer, int size) override {
    if (given_ > 0 && given_ < text_.size() && gone_()) return -1;
    const std::size_t count =
        text_.copy(static_cast<char*>(buffer), static_cast<std::size_t>(size), given_);
    given_ += count;
    return static_cast<int>(count);
  }

 private:
  std::string_view text_;
  const std::function<bool()>& gone_;
  std::size_t given_ = 0;
};

}  // namespace

std::string wire_from_json(std::string_view json, const pb::Descriptor& type,
                           const Capacity& capacity, const std::function<bool()>& gone) {
  if (json.starts_with("\xEF\xBB\xBF")) json.remove_prefix(3);
  if (json.empty()) return "";
  if (json.substr(0, 4).find('\0') != json.npos) refuse("the body must be UTF-8, not UTF-16");
  JsonValidator validator(capacity, gone);
  nlohmann::json::sax_parse(json.begin(), json.end(), &validator);
  const std::string mended = validator.has_empty_list() ? with_null_for_empty_lists(json) : "";
  if (validator.has_empty_list()) json = mended;

  static pb::util::TypeResolver* const resolver =
      pb::util::NewTypeResolverForDescriptorPool("baht", pb::DescriptorPool::generated_pool());
  std::string wire;
  constexpr std::size_t kPieceBytes = 256 << 10;
  StoppableJson text(json, gone);
  pb::io::CopyingInputStreamAdaptor in(&text, static_cast<int>(std::min(json.size(), kPieceBytes)));
  pb::io::StringOutputStream out(&wire);
  const auto status = pb::util::JsonToBinaryStream(resolver, "baht/" + type.full_name(), &in, &out);
  if (!status.ok()) {
    if (gone()) throw Stopped();
    refuse("the body is no {}: {}", type.name(),
           absl::StrReplaceAll(std::string(status.message().substr(0, 600)),
                               {{"type baht/", "type "}}));
  }
  return wire;
}

std::uint64_t bytes_to_convert(std::string_view json, const Capacity& capacity) {
  // The parsers copy a long string several times. A number takes 9 bytes on the wire however short
  // its text, in buffers that grow by doubling.
  constexpr std::uint64_t kCopiesOfText = 7;
  constexpr std::uint64_t kBytesPerNumber = 4 * 9;
  const auto commas = static_cast<std::uint64_t>(std::ranges::count(json, ','));
  return kCopiesOfText * json.size() +
         kBytesPerNumber * std::min<std::uint64_t>(commas, capacity.request_bytes / sizeof(double));
}

}  // namespace baht::server

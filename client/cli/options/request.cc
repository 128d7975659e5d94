#include "baht/cli/options/request.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "baht/cli/options/field.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/v1/experiment.pb.h"

namespace baht::cli {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

/// The items between commas, without the spaces around them and in lower case.
std::vector<std::string> split_list(std::string_view text) {
  std::vector<std::string> items(1);
  for (const char c : lower_case(text)) {
    if (c == ',') {
      items.emplace_back();
    } else if (c != ' ' || !items.back().empty()) {
      items.back() += c;
    }
  }
  for (std::string& item : items) item.erase(item.find_last_not_of(' ') + 1);
  return items;
}

/// A number of the field's own type, which is appended if the field is repeated.
void set_number(const RequestField& field, const Flag& flag, std::string_view text) {
  // Past 2^53 a double no longer tells whole numbers apart.
  constexpr std::uint64_t kMostExact = (std::uint64_t{1} << 53) - 1;
  const std::uint64_t least = flag.kind == FlagKind::kWhole ? 0 : 1;
  const auto& access = field.access();
  const bool repeated = field.descriptor->is_repeated();
  if (field.descriptor->cpp_type() == FieldDescriptor::CPPTYPE_UINT64) {
    const std::uint64_t count = parse_whole(text, flag.name, least, kMostExact);
    if (repeated) return access.AddUInt64(&field.owner, field.descriptor, count);
    access.SetUInt64(&field.owner, field.descriptor, count);
  } else if (field.descriptor->cpp_type() == FieldDescriptor::CPPTYPE_UINT32) {
    const auto count = static_cast<std::uint32_t>(
        parse_whole(text, flag.name, least, std::numeric_limits<std::uint32_t>::max()));
    if (repeated) return access.AddUInt32(&field.owner, field.descriptor, count);
    access.SetUInt32(&field.owner, field.descriptor, count);
  } else {
    access.SetDouble(&field.owner, field.descriptor, parse_value(text, flag.quantity, flag.name));
  }
}

void set_parameter(Message& request, const Flag& flag, std::string_view text) {
  const auto values = parse_values(text, flag.quantity, flag.name);
  if (std::holds_alternative<double>(values)) {
    return set_number(field_at(request, flag.path), flag, text);
  }
  const RequestField sweep = field_at(request, "sweep");
  if (sweep.descriptor == nullptr) {
    refuse("{} is {}, but this command sweeps nothing; give one value", flag.name, quote(text));
  }
  auto& axis = sweep.as<v1::Axis>();
  axis.set_parameter(std::string(flag.field()));
  if (const auto* range = std::get_if<Range>(&values)) {
    axis.mutable_range()->set_start(range->start);
    axis.mutable_range()->set_stop(range->stop);
    axis.mutable_range()->set_count(range->count);
    axis.mutable_range()->set_logarithmic(range->logarithmic);
  } else {
    const auto& list = std::get<std::vector<double>>(values);
    axis.mutable_list()->mutable_values()->Add(list.begin(), list.end());
  }
}

void set_value(const RequestField& field, const Flag& flag, std::string_view text) {
  if (text.find("..") != text.npos) {
    refuse("{} is {}, but it cannot be swept; give one value", flag.name, quote(text));
  }
  if (flag.path.ends_with("_per_t") && lower_case(text).ends_with("/t")) text.remove_suffix(2);
  set_number(field, flag, text);
}

void set_values(const RequestField& field, const Flag& flag, std::string_view text) {
  const auto values = parse_values(text, flag.quantity, flag.name);
  if (std::holds_alternative<Range>(values)) {
    refuse("{} is {}, but it takes no range; put commas between the values", flag.name,
           quote(text));
  }
  const auto* one = std::get_if<double>(&values);
  for (const double value : one ? std::vector{*one} : std::get<std::vector<double>>(values)) {
    field.access().AddDouble(&field.owner, field.descriptor, value);
  }
}

void set_file(v1::File& file, const ArgumentContent& argument) {
  file.set_content(argument.content);
  file.set_name(argument.file_name);
}

void set_signal(v1::Signal& signal, const Flag& flag, std::string_view text) {
  const std::vector<std::string> items = split_list(text);
  if (items.size() == 1 && items[0] == "dc") return signal.set_waveform(v1::WAVEFORM_DC);
  if (items.size() == 1 && items[0] == "ac") return signal.set_waveform(v1::WAVEFORM_AC);
  if (items.size() == 1 && items[0] == "sine") return signal.set_waveform(v1::WAVEFORM_SINE);
  for (const std::string& item : items) {
    if (item == "+" || item == "1" || item == "+1") {
      signal.add_signs(1);
    } else if (item == "-" || item == "-1" || item == "−" || item == "−1") {
      signal.add_signs(-1);
    } else if (item == "0") {
      signal.add_signs(0);
    } else {
      refuse("{} has {}; it must be dc, ac, sine, or a sign for each interval, such as +,-,0",
             flag.name, quote(item));
    }
  }
}

void set_choice(const RequestField& field, const Flag& flag, std::string_view text) {
  const std::string word = lower_case(text) == "center" ? "centre" : lower_case(text);
  const auto found = std::ranges::find(flag.choices, word);
  if (found == flag.choices.end()) {
    refuse("{} is {}; it must be {}", flag.name, quote(text), fmt::join(flag.choices, " or "));
  }
  // The enum's first value is the unspecified one.
  const auto index = static_cast<int>(found - flag.choices.begin()) + 1;
  field.access().SetEnum(&field.owner, field.descriptor,
                         field.descriptor->enum_type()->value(index));
}

/// The field is a string or a File, or a message that has one as its `text` or its `file`.
void set_text_or_file(const RequestField& field, const GivenFlag& given) {
  const auto* type = field.descriptor->message_type();
  if (type == nullptr) return field.access().SetString(&field.owner, field.descriptor, given.value);
  if (type == v1::File::descriptor()) return set_file(field.as<v1::File>(), given.file.value());
  set_text_or_file(field_at(field.as<Message>(), given.file ? "file" : "text"), given);
}

void add_strings(const RequestField& field, const std::vector<std::string>& items) {
  for (const std::string& item : items)
    field.access().AddString(&field.owner, field.descriptor, item);
}

void set_flag(Message& request, const GivenFlag& given) {
  const Flag& flag = *given.flag;
  const std::string& text = given.value;
  if (flag.path.empty()) return;
  const RequestField field = field_at(request, flag.path);
  switch (flag.kind) {
    case FlagKind::kParameter:
      return set_parameter(request, flag, text);
    case FlagKind::kValue:
      return set_value(field, flag, text);
    case FlagKind::kValues:
      return set_values(field, flag, text);
    case FlagKind::kWhole:
    case FlagKind::kCount:
      if (!field.descriptor->is_repeated()) return set_number(field, flag, text);
      for (const std::string& item : split_list(text)) set_number(field, flag, item);
      return;
    case FlagKind::kSwitch:
      return field.access().SetBool(&field.owner, field.descriptor, true);
    case FlagKind::kWord:
      return field.access().SetString(&field.owner, field.descriptor, lower_case(text));
    case FlagKind::kWords:
      return add_strings(field, split_list(text));
    case FlagKind::kChoice:
      return set_choice(field, flag, text);
    case FlagKind::kSignal:
      return set_signal(field.as<v1::Signal>(), flag, text);
    case FlagKind::kText:
    case FlagKind::kFile:
    case FlagKind::kTextOrFile:
      return set_text_or_file(field, given);
    case FlagKind::kSequenceList:
      return add_strings(field, read_sequence_list(text));
  }
}

}  // namespace

void set_sequence(v1::Sequence& sequence, const ArgumentContent& argument) {
  if (argument.file_name.empty()) return sequence.set_text(argument.content);
  set_file(*sequence.mutable_file(), argument);
}

std::uint64_t parse_whole(std::string_view text, std::string_view flag, std::uint64_t least,
                          std::uint64_t most) {
  const double value = parse_value(text, Quantity::kPureNumber, flag);
  if (value < static_cast<double>(least) || value != std::floor(value)) {
    refuse("{} is {}; it must be a whole number, at least {}", flag, quote(text), least);
  }
  if (value > static_cast<double>(most)) {
    refuse("{} is {}, which is past its limit; give a smaller number", flag, quote(text));
  }
  return static_cast<std::uint64_t>(value);
}

std::unique_ptr<Message> make_request(const Invocation& invocation) {
  std::unique_ptr<Message> request(invocation.command->call.prototype->New());
  if (invocation.sequence) {
    set_sequence(field_at(*request, "experiment.sequence").as<v1::Sequence>(),
                 *invocation.sequence);
  }
  for (const GivenFlag& given : invocation.flags) set_flag(*request, given);
  return request;
}

}  // namespace baht::cli

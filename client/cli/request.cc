#include "baht/cli/request.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "baht/core/model/error.h"
#include "baht/v1/analysis.pb.h"
#include "baht/v1/experiment.pb.h"
#include "baht/v1/sensing.pb.h"
#include "baht/v1/table.pb.h"

namespace baht::cli {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

/// The spin products that the readable table shows of a system's terms, unless told otherwise.
constexpr std::uint32_t kTableProducts = 6;

/// One field of one message. Requests differ in type but share their fields' names.
struct Field {
  Message& owner;
  const FieldDescriptor* descriptor;

  const google::protobuf::Reflection& access() const { return *owner.GetReflection(); }
  template <class Part>
  Part& as() const {
    return dynamic_cast<Part&>(descriptor->is_repeated()
                                   ? *access().AddMessage(&owner, descriptor)
                                   : *access().MutableMessage(&owner, descriptor));
  }
};

Field field_at(Message& message, std::string_view path) {
  const std::size_t dot = path.find('.');
  const Field field{message,
                    message.GetDescriptor()->FindFieldByName(std::string(path.substr(0, dot)))};
  return dot == path.npos ? field : field_at(field.as<Message>(), path.substr(dot + 1));
}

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

void set_number(const Field& field, const Flag& flag, std::string_view text) {
  // Past 2^53 a double no longer tells whole numbers apart.
  constexpr std::uint64_t kMostExact = (std::uint64_t{1} << 53) - 1;
  const auto& access = field.access();
  if (field.descriptor->cpp_type() == FieldDescriptor::CPPTYPE_UINT64) {
    access.SetUInt64(&field.owner, field.descriptor, parse_count(text, flag.name, kMostExact));
  } else if (field.descriptor->cpp_type() == FieldDescriptor::CPPTYPE_UINT32) {
    const auto count = parse_count(text, flag.name, std::numeric_limits<std::uint32_t>::max());
    access.SetUInt32(&field.owner, field.descriptor, static_cast<std::uint32_t>(count));
  } else {
    access.SetDouble(&field.owner, field.descriptor, parse_value(text, flag.quantity, flag.name));
  }
}

/// The significant digits that tell apart values which differ by this fraction of their size.
int digits_for(double relative_step) {
  if (!(relative_step > 0)) return kTableDigits;
  return static_cast<int>(
      std::clamp(std::ceil(-std::log10(relative_step)) + 2, double{kTableDigits}, 15.0));
}

int digits_for(const Range& range) {
  const double span = range.logarithmic ? std::log(range.stop / range.start)
                                        : (range.stop - range.start) /
                                              std::max(std::abs(range.start), std::abs(range.stop));
  return digits_for(std::abs(span) / static_cast<double>(range.count));
}

int digits_for(std::vector<double> values) {
  std::ranges::sort(values);
  int digits = kTableDigits;
  for (std::size_t i = 1; i < values.size(); ++i) {
    digits = std::max(digits, digits_for(Range{values[i - 1], values[i]}));
  }
  return digits;
}

void set_parameter(Request& request, const Flag& flag, std::string_view text) {
  const auto values = parse_values(text, flag.quantity, flag.name);
  if (std::holds_alternative<double>(values)) {
    return set_number(field_at(*request.message, flag.path), flag, text);
  }
  if (field_at(*request.message, "sweep").descriptor == nullptr) {
    refuse("{} is {}, but this command sweeps nothing; give one value", flag.name, quote(text));
  }
  auto& axis = field_at(*request.message, "sweep").as<v1::Axis>();
  axis.set_parameter(std::string(flag.field()));
  int& digits = request.style.swept_digits[axis.parameter()];
  if (const auto* range = std::get_if<Range>(&values)) {
    axis.mutable_range()->set_start(range->start);
    axis.mutable_range()->set_stop(range->stop);
    axis.mutable_range()->set_count(range->count);
    axis.mutable_range()->set_logarithmic(range->logarithmic);
    digits = digits_for(*range);
  } else {
    const auto& list = std::get<std::vector<double>>(values);
    axis.mutable_list()->mutable_values()->Add(list.begin(), list.end());
    digits = digits_for(list);
  }
}

void set_value(const Field& field, const Flag& flag, std::string_view text) {
  if (text.find("..") != text.npos) {
    refuse("{} is {}, but it cannot be swept; give one value", flag.name, quote(text));
  }
  if (flag.path.ends_with("_per_t") && lower_case(text).ends_with("/t")) text.remove_suffix(2);
  set_number(field, flag, text);
}

void set_whole(const Field& field, const Flag& flag, std::string_view text) {
  const double value = parse_value(text, flag.quantity, flag.name);
  if (value < 0 || value != std::floor(value)) {
    refuse("{} is {}; it must be a whole number, at least 0", flag.name, quote(text));
  }
  if (value != 0) set_number(field, flag, text);
}

void set_values(const Field& field, const Flag& flag, std::string_view text) {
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

void set_file(v1::File& file, const SequenceArgument& argument) {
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

void set_choice(const Field& field, const Flag& flag, std::string_view text) {
  const auto& choices = *field.descriptor->enum_type();
  const std::string word = lower_case(text) == "center" ? "centre" : lower_case(text);
  std::string names;
  for (int i = 1; i < choices.value_count(); ++i) {  // The first is "unspecified".
    std::string name = lower_case(choices.value(i)->name().substr(choices.name().size() + 1));
    std::ranges::replace(name, '_', '-');
    if (name == word) {
      return field.access().SetEnum(&field.owner, field.descriptor, choices.value(i));
    }
    names += (i == 1 ? "" : " or ") + name;
  }
  refuse("{} is {}; it must be {}", flag.name, quote(text), names);
}

void set_flag(Request& request, const GivenFlag& given) {
  const Flag& flag = *given.flag;
  const std::string& text = given.value;
  if (flag.kind == FlagKind::kLocal) return;
  const Field field = field_at(*request.message, flag.path);
  switch (flag.kind) {
    case FlagKind::kParameter:
      return set_parameter(request, flag, text);
    case FlagKind::kValue:
      return set_value(field, flag, text);
    case FlagKind::kValues:
      return set_values(field, flag, text);
    case FlagKind::kSystem:
      return set_file(*field.as<v1::System>().mutable_file(), given.file.value());
    case FlagKind::kNoise:
      if (!given.file) return field.as<v1::Noise>().set_text(text);
      return set_file(*field.as<v1::Noise>().mutable_file(), *given.file);
    case FlagKind::kWhole:
      return set_whole(field, flag, text);
    case FlagKind::kCounts:
      for (const std::string& item : split_list(text)) {
        const auto count = parse_count(item, flag.name, std::numeric_limits<std::uint32_t>::max());
        field.access().AddUInt32(&field.owner, field.descriptor, static_cast<std::uint32_t>(count));
      }
      return;
    case FlagKind::kSwitch:
      return field.access().SetBool(&field.owner, field.descriptor, true);
    case FlagKind::kWord:
      return field.access().SetString(&field.owner, field.descriptor, lower_case(text));
    case FlagKind::kChoice:
      return set_choice(field, flag, text);
    case FlagKind::kState:
      return field.as<v1::State>().set_text(text);
    case FlagKind::kCount:
      return set_number(field, flag, text);
    case FlagKind::kSignal:
      return set_signal(field.as<v1::Signal>(), flag, text);
    case FlagKind::kNames:
      for (const std::string& name : split_list(text)) {
        field.access().AddString(&field.owner, field.descriptor, name);
      }
      return;
    case FlagKind::kLocal:
      return;
  }
}

/// In the readable table, a system's Magnus terms come with their largest products.
void show_products(Request& request, const Invocation& invocation) {
  auto* magnus = dynamic_cast<v1::MagnusRequest*>(request.message.get());
  if (magnus == nullptr || invocation.value("--columns")) return;
  if (invocation.value("--system") && !invocation.value("--products")) {
    magnus->set_products(kTableProducts);
  }
  request.style.products_below = magnus->products() > 0;
}

/// Asks for the columns that the format needs, and for none that it cannot show.
void fit_to_format(Request& request, const Command& command, Format format) {
  const Field part = field_at(*request.message, "selection");
  if (part.descriptor == nullptr) return;
  auto& selection = part.as<v1::Selection>();
  const auto& chosen = selection.columns();
  if (const Field matrices = field_at(*request.message, "matrices"); matrices.descriptor) {
    matrices.access().SetBool(&matrices.owner, matrices.descriptor, format == Format::kJson);
    for (const std::string& name : chosen) {
      if (format != Format::kJson && name.starts_with("matrix")) {
        refuse("--columns has {}, but matrices need --format json", quote(name));
      }
    }
  }
  const auto is_chosen = [&](std::string_view name) {
    return std::find(chosen.begin(), chosen.end(), name) != chosen.end();
  };
  if (const Field verdict = field_at(*request.message, "verdict"); verdict.descriptor) {
    request.style.verdict = format == Format::kTable && chosen.empty();
    verdict.access().SetBool(&verdict.owner, verdict.descriptor,
                             request.style.verdict || is_chosen("verdict"));
  }
  if (format != Format::kTable) return;
  if (request.style.verdict) request.style.hidden = {"radius_kind", "verdict", "tau_s"};
  if (is_chosen("radius_s") && !is_chosen("radius_kind")) {
    selection.add_columns("radius_kind");
    request.style.hidden = {"radius_kind"};
  }
  request.style.wrap_last_column = !command.table_columns.empty();
  request.style.error_column = command.error_column;
  if (chosen.empty()) {
    for (const std::string_view name : command.table_columns) {
      selection.add_columns(std::string(name));
    }
  } else if (!command.error_column.empty() && !is_chosen(command.error_column)) {
    selection.add_columns(request.style.error_column);
    request.style.hide_error_column = true;
  }
}

}  // namespace

void set_sequence(v1::Sequence& sequence, const SequenceArgument& argument) {
  if (argument.file_name.empty()) return sequence.set_text(argument.content);
  set_file(*sequence.mutable_file(), argument);
}

std::uint64_t parse_count(std::string_view text, std::string_view flag, std::uint64_t most) {
  const double value = parse_value(text, Quantity::kPureNumber, flag);
  if (value < 1 || value != std::floor(value)) {
    refuse("{} is {}; it must be a whole number, at least 1", flag, quote(text));
  }
  if (value > static_cast<double>(most)) {
    refuse("{} is {}, which is past its limit; give a smaller number", flag, quote(text));
  }
  return static_cast<std::uint64_t>(value);
}

Request make_request(const Invocation& invocation, const SequenceArgument& sequence,
                     Format format) {
  const Command& command = *invocation.command;
  Request request{std::unique_ptr<Message>(command.rpc.prototype->New())};
  if (command.takes_sequence() && !command.takes_batch()) {
    set_sequence(field_at(*request.message, "experiment.sequence").as<v1::Sequence>(), sequence);
  }
  for (const GivenFlag& given : invocation.flags) set_flag(request, given);
  if (format == Format::kTable) show_products(request, invocation);
  fit_to_format(request, command, format);
  return request;
}

}  // namespace baht::cli

#include "baht/cli/options/flags.h"

#include <google/protobuf/descriptor.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>

#include "baht/core/base/spelling.h"
#include "baht/v1/annotations.pb.h"
#include "baht/v1/experiment.pb.h"

namespace baht::cli {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::EnumDescriptor;
using google::protobuf::FieldDescriptor;

[[noreturn]] void no_flag_can_fill(const FieldDescriptor& field) {
  throw std::logic_error(field.full_name() + " has a flag, but no flag can fill its type");
}

FlagKind kind_of_message(const FieldDescriptor& field) {
  const Descriptor& type = *field.message_type();
  const bool takes_text = type.FindFieldByName("text") != nullptr;
  const bool takes_file =
      &type == v1::File::descriptor() || type.FindFieldByName("file") != nullptr;
  if (field.is_repeated()) no_flag_can_fill(field);
  if (&type == v1::Signal::descriptor()) return FlagKind::kSignal;
  if (takes_file) return takes_text ? FlagKind::kTextOrFile : FlagKind::kFile;
  if (takes_text) return FlagKind::kText;
  no_flag_can_fill(field);
}

FlagKind kind_of(const FieldDescriptor& field, const v1::FlagOptions& options) {
  using enum FlagKind;
  if (options.sweepable()) return kParameter;
  switch (field.type()) {
    case FieldDescriptor::TYPE_DOUBLE:
      return field.is_repeated() ? kValues : kValue;
    case FieldDescriptor::TYPE_UINT32:
    case FieldDescriptor::TYPE_UINT64:
      return options.kind() == v1::VALUE_KIND_WHOLE ? kWhole : kCount;
    case FieldDescriptor::TYPE_STRING:
      if (options.kind() == v1::VALUE_KIND_SEQUENCE_LIST) return kSequenceList;
      if (options.kind() != v1::VALUE_KIND_TEXT) return field.is_repeated() ? kWords : kWord;
      if (!field.is_repeated()) return kText;
      break;
    case FieldDescriptor::TYPE_BOOL:
      if (!field.is_repeated()) return kSwitch;
      break;
    case FieldDescriptor::TYPE_ENUM:
      if (!field.is_repeated()) return kChoice;
      break;
    case FieldDescriptor::TYPE_MESSAGE:
      return kind_of_message(field);
    default:
      break;
  }
  no_flag_can_fill(field);
}

/// The first value is PREFIX_UNSPECIFIED, which is no choice.
std::vector<std::string> choices_in(const EnumDescriptor& type) {
  const std::size_t prefix = type.value(0)->name().rfind('_') + 1;
  std::vector<std::string> words;
  for (int i = 1; i < type.value_count(); ++i) {
    std::ranges::replace(words.emplace_back(lower_case(type.value(i)->name().substr(prefix))), '_',
                         '-');
  }
  return words;
}

Flag annotated_flag(const FieldDescriptor& field, const std::string& path) {
  const v1::FlagOptions& options = field.options().GetExtension(v1::flag);
  Flag flag{.name = "--" + options.name(),
            .value_name = options.value_name(),
            .help = options.help(),
            .kind = kind_of(field, options),
            .path = path};
  if (options.quantity() == v1::FLAG_QUANTITY_TIME) flag.quantity = Quantity::kTime;
  if (options.quantity() == v1::FLAG_QUANTITY_FREQUENCY) flag.quantity = Quantity::kFrequency;
  if (flag.kind == FlagKind::kChoice) flag.choices = choices_in(*field.enum_type());
  if (flag.kind == FlagKind::kSignal) flag.choices = choices_in(*v1::Waveform_descriptor());
  return flag;
}

void collect_flags(const Descriptor& message, const std::string& prefix,
                   const v1::CommandOptions& command, std::vector<Flag>& flags) {
  for (int i = 0; i < message.field_count(); ++i) {
    const FieldDescriptor& field = *message.field(i);
    const std::string path = prefix + field.name();
    if (std::count(command.refuses().begin(), command.refuses().end(), path) > 0) continue;
    const v1::FlagOptions& options = field.options().GetExtension(v1::flag);
    if (!options.name().empty() && !options.python_only()) {
      flags.push_back(annotated_flag(field, path));
    }
    if (field.message_type() != nullptr && !field.is_repeated()) {
      collect_flags(*field.message_type(), path + ".", command, flags);
    }
  }
}

}  // namespace

std::vector<const google::protobuf::MethodDescriptor*> service_calls() {
  // The generated sources are one object file, so using any message links the service in too.
  const auto& service =
      *v1::Experiment::descriptor()->file()->pool()->FindServiceByName("baht.v1.BahtService");
  std::vector<const google::protobuf::MethodDescriptor*> calls;
  for (int i = 0; i < service.method_count(); ++i) calls.push_back(service.method(i));
  return calls;
}

std::vector<Flag> request_flags(const google::protobuf::MethodDescriptor& call) {
  std::vector<Flag> flags;
  collect_flags(*call.input_type(), "", call.options().GetExtension(v1::command), flags);
  return flags;
}

std::span<const Flag> all_request_flags() {
  static const std::vector<Flag> kFlags = [] {
    std::vector<Flag> flags;
    for (const auto* call : service_calls()) {
      std::ranges::move(request_flags(*call), std::back_inserter(flags));
    }
    return flags;
  }();
  return kFlags;
}

std::span<const Flag> connection_flags() {
  static const std::vector<Flag> kFlags = {
      {"--server", "HOST:PORT", "One or more servers (default $BAHT_SERVER, or a private one)"},
      {"--threads", "N", "Threads of the private server (default: one a core)"},
      {"--timeout", "TIME", "The longest that a call may take (default: no limit)"},
      {"--patience", "TIME", "How long to retry a lost or busy server (default 30s)"},
      {"--tls", "", "Use TLS, and trust the system's authorities"},
      {"--tls-ca", "FILE", "Use TLS, and trust these authorities"},
      {"--client-cert", "FILE", "Use TLS, and show this certificate"},
      {"--client-key", "FILE", "The key of --client-cert"},
      {"--token-file", "FILE", "A file that holds your token (default: $BAHT_TOKEN)"},
  };
  return kFlags;
}

}  // namespace baht::cli

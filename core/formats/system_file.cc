#include "baht/core/formats/system_file.h"

#include <complex>
#include <optional>
#include <string>

#include "baht/core/base/angular.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/text.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/system/product.h"
#include "baht/core/formats/yaml/document.h"

namespace baht {
namespace {

using enum Quantity;

std::string at(const YamlNode& node, std::string_view name) {
  return fmt::format("line {}: {}", node.line, name);
}

[[noreturn]] void fail(const YamlNode& node, std::string_view name, std::string_view rule) {
  refuse("{} is {}, but it must be {}", at(node, name), quote(node.text), rule);
}

const YamlNode& required(const YamlNode& map, std::string_view name, std::string_view key) {
  const YamlNode* value = map.find(key);
  if (value == nullptr) refuse("{} has no {}, but it needs one", at(map, name), key);
  return *value;
}

/// What `read` makes of each item in the list under `key`, which may be absent or empty.
template <class Read>
auto each(const YamlNode& map, std::string_view key, const Read& read) {
  std::vector<decltype(read(map))> values;
  const YamlNode* list = map.find(key);
  if (list == nullptr || list->kind == YamlNode::YamlKind::kEmpty) return values;
  for (const YamlNode* item : items_of(*list, key)) {
    poll_stop();
    values.push_back(read(*item));
  }
  return values;
}

double read_value(const YamlNode& node, std::string_view name, Quantity quantity) {
  return parse_value(text_of(node, name), quantity, at(node, name));
}

/// A spin or a value of m: "1", "-0.5" or "3/2".
double read_halves(const YamlNode& node, std::string_view name) {
  std::string word = plain_spelling(text_of(node, name));
  if (word == "½" || word == "+½" || word == "-½") word.replace(word.find("½"), word.npos, "0.5");
  const std::optional<Decimal> number = leading_decimal(word);
  const std::optional<double> value = number ? number->value() : std::nullopt;
  if (!value || !(number->rest.empty() || number->rest == "/2")) {
    fail(node, name, "a whole or half number, such as 1, 0.5 or 3/2");
  }
  return number->rest.empty() ? *value : *value / 2;
}

std::size_t read_index(const YamlNode& node) {
  const std::optional<Decimal> number = leading_decimal(text_of(node, "a spin's number"));
  const auto whole = number && number->rest.empty() ? number->whole() : std::nullopt;
  if (!whole) fail(node, "a spin's number", "a whole number, counted from 0");
  return *whole;
}

bool read_flag(const YamlNode& node, std::string_view name) {
  const std::string word = lower_case(text_of(node, name));
  if (word == "true" || word == "yes") return true;
  if (word != "false" && word != "no") fail(node, name, "true or false");
  return false;
}

Spin read_spin(const YamlNode& node) {
  require_map(node, "a spin", {"spin", "driven"});
  Spin spin{read_halves(required(node, "a spin", "spin"), "spin")};
  if (const YamlNode* driven = node.find("driven")) spin.driven = read_flag(*driven, "driven");
  return spin;
}

Term read_term(const YamlNode& node, Quantity quantity) {
  require_map(node, "a term", {"strength", "product", "dipolar"});
  const double strength = read_value(required(node, "a term", "strength"), "strength", quantity);
  const YamlNode* product = node.find("product");
  if ((product == nullptr) == (node.find("dipolar") == nullptr)) {
    refuse("{} needs one of product and dipolar, but it has {}", at(node, "a term"),
           product == nullptr ? "neither" : "both");
  }
  if (product != nullptr) {
    return {strength, read_product(text_of(*product, "product"), at(*product, "product"))};
  }
  const std::vector<std::size_t> pair = each(node, "dipolar", read_index);
  if (pair.size() != 2) {
    refuse("{} has {} spins, but it needs two, as in [0, 1]", at(node, "dipolar"), pair.size());
  }
  return {strength, Dipolar{pair[0], pair[1]}};
}

/// "1", "-2i", "0.5-i" or "(1+2j)", times 10^shift.
std::optional<std::complex<double>> read_complex(std::string_view text, int shift) {
  if (text.starts_with('(') && text.ends_with(')')) text = text.substr(1, text.size() - 2);
  const auto whole_text = [shift](std::string_view part) {
    const std::optional<Decimal> number = leading_decimal(part);
    return number && number->rest.empty() ? number->value(shift) : std::nullopt;
  };
  if (!text.ends_with('i') && !text.ends_with('j')) return whole_text(text);
  text.remove_suffix(1);
  std::optional<double> real = 0;
  const std::optional<Decimal> first = leading_decimal(text);
  if (first && (first->rest.starts_with('+') || first->rest.starts_with('-'))) {
    real = first->value(shift);
    text = first->rest;
  }
  const bool bare = text.empty() || text == "+" || text == "-";
  const std::optional<double> imaginary = whole_text(std::string(text) + (bare ? "1" : ""));
  if (!real || !imaginary) return std::nullopt;
  return std::complex(*real, *imaginary);
}

/// `unit` is the matrix's, if it states one.
std::complex<double> read_entry(const YamlNode& node, std::optional<RateUnit> unit,
                                Quantity quantity) {
  poll_stop();
  constexpr std::string_view kName = "a matrix entry";
  const std::string plain = lower_case(plain_spelling(text_of(node, kName)));
  const auto has = [&](std::string_view part) { return plain.find(part) != plain.npos; };
  if (!unit && (has("hz") || has("rad") || has("pi") || has("π")))
    return read_value(node, kName, quantity);
  // Spaces may stand round a sign, but "1 2" is two entries that lack their comma.
  std::string word;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    const bool between_digits = !word.empty() && is_digit(word.back()) && is_digit(plain[i + 1]);
    if (plain[i] != ' ' || between_digits) word += plain[i];
  }
  const auto entry = read_complex(word, unit ? unit->exponent : 0);
  if (!entry) fail(node, kName, "a finite number such as 1.5 or 0.5-2i, in the matrix's unit");
  return unit ? std::complex(unit->in_hz(entry->real()), unit->in_hz(entry->imag())) : *entry;
}

Matrix read_matrix(const YamlNode& node, Quantity quantity) {
  const YamlNode* rows = &node;
  std::optional<RateUnit> rate;
  if (node.kind == YamlNode::YamlKind::kMap) {
    require_map(node, "matrix", {"rows", "unit"});
    rows = &required(node, "matrix", "rows");
    if (const YamlNode* unit = node.find("unit")) {
      const std::string name = plain_spelling(text_of(*unit, "unit"));
      if (quantity == kFrequency && !name.empty()) {
        rate = rate_unit(name);
      } else if (const std::optional<int> exponent = unit_exponent(name, quantity)) {
        rate = {*exponent};
      }
      if (!rate) {
        fail(*unit, "unit",
             quantity == kFrequency ? "Hz, kHz, MHz, GHz, THz, or angular such as rad/us"
                                    : "left out, since a signal has none");
      }
    }
  }
  const std::size_t side = items_of(*rows, "matrix").size();
  if (side == 0) refuse("{} has no rows", at(*rows, "matrix"));
  Matrix matrix;
  for (const YamlNode* row : rows->items) {
    if (items_of(*row, "a matrix row").size() != side) {
      refuse("{} has {} entries, but the matrix has {} rows and must be square",
             at(*row, "a matrix row"), row->items.size(), side);
    }
    for (const YamlNode* entry : row->items)
      matrix.entries.push_back(read_entry(*entry, rate, quantity));
  }
  return matrix;
}

Operator read_operator(const YamlNode& map, Quantity quantity) {
  Operator sum{each(map, "terms", [&](const YamlNode& term) { return read_term(term, quantity); })};
  if (const YamlNode* matrix = map.find("matrix")) sum.matrix = read_matrix(*matrix, quantity);
  return sum;
}

Operator read_signal(const YamlNode& node) {
  if (node.kind == YamlNode::YamlKind::kText)
    return {{Term{1, read_product(node.text, at(node, "signal"))}}};
  require_map(node, "signal", {"terms", "matrix"});
  return read_operator(node, kPureNumber);
}

Channel read_channel(const YamlNode& node) {
  require_map(node, "a channel", {"name", "spins", "transition", "rabi", "detuning"});
  required(node, "a channel", "spins");
  Channel channel{lower_case(text_of(required(node, "a channel", "name"), "name")),
                  each(node, "spins", read_index),
                  each(node, "transition",
                       [](const YamlNode& level) { return read_halves(level, "transition"); })};
  if (const YamlNode* rabi = node.find("rabi"))
    channel.rabi_hz = read_value(*rabi, "rabi", kFrequency);
  if (const YamlNode* detuning = node.find("detuning")) {
    channel.detuning_hz = read_value(*detuning, "detuning", kFrequency);
  }
  return channel;
}

System read_system(const YamlNode& root) {
  require_map(root, "the system", {"spins", "terms", "matrix", "signal", "channels"});
  System system{.spins = each(root, "spins", read_spin),
                .hamiltonian = read_operator(root, kFrequency),
                .channels = each(root, "channels", read_channel)};
  if (const YamlNode* signal = root.find("signal")) system.signal = read_signal(*signal);
  return system;
}

/// `text` with ASCII for full-width characters. A full-width colon has its space built in.
std::string in_ascii(std::string text) {
  if (text.size() > kMostDocumentBytes || !may_be_full_width(text)) return text;
  const std::string narrow = narrowed(text, ":");
  text.clear();
  std::size_t start = 0;
  for (std::size_t at = 0; (at = narrow.find("：", start)) != narrow.npos;) {
    text.append(narrow, start, at - start).append(": ");
    start = at + kFullWidthBytes;
  }
  return text.append(narrow, start);
}

/// A refusal that starts with a path in the API, with the path that a file has for it.
std::string in_keys_of_file(std::string message) {
  for (const std::string_view start : {"system.hamiltonian.", "system."}) {
    if (message.starts_with(start)) message.erase(0, start.size());
  }
  const std::size_t unit = message.find("_hz ");
  if (unit < message.find(' ')) message.erase(unit, 3);
  return message;
}

}  // namespace

System read_system_file(std::string_view bytes, std::string_view name, const Limits& limits) {
  try {
    return completed(read_system(YamlDocument(in_ascii(decode_text(bytes))).root()), limits);
  } catch (const InvalidInput& error) {
    refuse("{}: {}", name.empty() ? "system.file" : quote(name, 200),
           in_keys_of_file(error.what()));
  }
}

}  // namespace baht

#include "baht/cli/options/arguments.h"

#include <utf8.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <set>

#include "baht/core/base/error.h"

namespace baht::cli {
namespace {

constexpr std::string_view kValuesHelp =
    "A value is in SI units or has its own: 1e-6, 1us, 2.5MHz. A list (1,2,5us) or a range\n"
    "(0..6us/601, 1ns..1ms/61log) sweeps it. Several sweeps form a grid, the last fastest.\n\n";

constexpr std::string_view kBandHelp =
    "A value is in SI units or has its own: 1e-6, 1us, 2.5MHz. Lists (1,2MHz) or ranges\n"
    "(0.8..1.2MHz/9) of --detuning, --angle-error and --rabi make up the band.\n\n";

/// Appends to a list of names for a message.
void add_name(std::string& names, std::string_view name) {
  names.append(names.empty() ? "" : ", ").append(name);
}

template <class Item>
const Item* find_named(std::span<const Item> items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  return found == items.end() ? nullptr : &*found;
}

/// The flag of this name that `command` takes, or null.
const Flag* flag_taken(const Command& command, std::string_view name) {
  const Flag* flag = find_named<Flag>(command.flags, name);
  return flag != nullptr ? flag : find_named(connection_flags(), name);
}

/// Of the flags with this name, the one that `command` takes, or else another command's.
const Flag* find_flag(const Command& command, std::string_view name) {
  const Flag* flag = flag_taken(command, name);
  for (const Command& other : commands()) {
    if (flag == nullptr) flag = flag_taken(other, name);
  }
  return flag;
}

std::string example(const Command& command, std::string_view rest) {
  return fmt::format("baht {}{}{}", command.name, rest.empty() ? "" : " ", rest);
}

/// CLI11 would show the sequence as optional, since it is checked for afterwards.
class HelpFormatter final : public CLI::Formatter {
 public:
  std::string make_usage(const CLI::App* app, std::string name) const override {
    const Command* command = find_named(commands(), app->get_name());
    if (command == nullptr) return "\nUsage: baht COMMAND SEQUENCE [flags]\n";
    return fmt::format("\nUsage: {}{} [flags]\n", name,
                       command->sequences == SequenceCount::kMany  ? " [SEQUENCE...]"
                       : command->sequences == SequenceCount::kOne ? " SEQUENCE"
                                                                   : "");
  }
};

void add_flag(CLI::App& sub, const Flag& flag, const std::string& group) {
  (flag.takes_value() ? sub.add_option(flag.name) : sub.add_flag(flag.name))
      ->description(flag.help)
      ->type_name(flag.value_name)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->group(group);
}

void describe(CLI::App& sub, const Command& command) {
  if (command.sequences != SequenceCount::kNone) {
    sub.add_option("SEQUENCE")
        ->description("A name from 'baht sequences', notation in quotes, a file, or - for stdin");
  }
  for (const Flag& flag : command.flags) add_flag(sub, flag, "Options");
  // Flags that do not apply are parsed too, unlisted, so that the refusal can say where they do.
  std::set<std::string_view> listed;
  for (const Flag& flag : command.flags) listed.insert(flag.name);
  for (const Command& other : commands()) {
    for (const Flag& flag : other.flags) {
      if (listed.insert(flag.name).second) add_flag(sub, flag, "");
    }
  }
  for (const Flag& flag : connection_flags()) add_flag(sub, flag, "Connection");
  std::string footer(command.band                                ? kBandHelp
                     : command.sequences != SequenceCount::kNone ? kValuesHelp
                                                                 : "");
  footer += "Examples:";
  for (const std::string_view rest : command.examples) footer += "\n  " + example(command, rest);
  sub.footer(footer);
}

/// Only the command that is `asked_for`, which may be null, gets its flags.
void describe(CLI::App& app, const Command* asked_for) {
  app.set_version_flag("--version", "baht " BAHT_VERSION, "Print the version and exit");
  app.require_subcommand(0, 1);
  // A sequence may start with a minus, so what CLI11 does not know is sorted out afterwards.
  app.allow_extras();
  app.formatter(std::make_shared<HelpFormatter>());
  app.get_formatter()->column_width(28);
  app.get_formatter()->label("Positionals", "Arguments");
  std::string footer = "Examples ('baht COMMAND --help' has more):";
  for (const Command& command : commands()) {
    CLI::App& sub = *app.add_subcommand(std::string(command.name), std::string(command.summary));
    sub.group("Commands");
    if (&command == asked_for) describe(sub, command);
    footer += "\n  " + example(command, command.examples.front());
  }
  app.footer(footer);
}

[[noreturn]] void refuse_missing_value(const Flag& flag) {
  refuse("{0} needs a value, as in {0} {1}", flag.name, flag.value_name);
}

/// CLI11 would take whatever word comes next as the missing value.
void refuse_missing_values(const Command& command, const std::vector<std::string>& words) {
  for (auto word = words.begin(); word != words.end() && *word != "--"; ++word) {
    const bool attached = word->ends_with('=');
    const Flag* flag = find_flag(command, word->substr(0, word->find('=')));
    if (flag == nullptr) continue;
    if (!flag->takes_value() && *word != flag->name) refuse("{} takes no value", flag->name);
    if (!flag->takes_value() || word->size() > flag->name.size() + 1) continue;
    const auto next = word + 1;
    if (attached || next == words.end() || next->empty() || next->starts_with("--")) {
      refuse_missing_value(*flag);
    }
  }
}

std::vector<GivenFlag> given_flags(const CLI::App& sub, const Command& command) {
  std::vector<GivenFlag> given;
  for (const CLI::Option* option : sub.parse_order()) {
    if (option->get_lnames().empty()) continue;
    const Flag* flag = find_flag(command, "--" + option->get_lnames().front());
    if (flag == nullptr) continue;
    if (flag_taken(command, flag->name) == nullptr) {
      std::string takers;
      for (const Command& other : commands()) {
        if (flag_taken(other, flag->name) != nullptr) add_name(takers, other.name);
      }
      refuse("{} does not apply to {}; it is for {}", flag->name, command.name, takers);
    }
    if (option->count() > 1) {
      refuse(
          "{} is given more than once; give it once{}", flag->name,
          flag->kind == FlagKind::kParameter ? ", with commas between values to sweep them" : "");
    }
    const std::string& value = option->results().front();
    const bool is_path = flag->value_name.ends_with("FILE") || flag->value_name == "DIR";
    if (!is_path && !utf8::is_valid(value)) {
      refuse("{} is {}, which is not UTF-8 text; write u for micro", flag->name, quote(value));
    }
    given.push_back({flag, value});
  }
  return given;
}

/// The words that are not flags or their values. Refuses those that were meant as flags.
std::vector<std::string> operands(const CLI::App& app, const CLI::App& sub,
                                  const Command& command) {
  std::vector<std::string> words;
  if (command.sequences != SequenceCount::kNone) words = sub.get_option("SEQUENCE")->results();
  for (const std::string& word : app.remaining(true)) {
    if (word == "--") continue;
    const std::string name = word.substr(0, word.find('='));
    const bool one_letter = name.size() == 2 && name[0] == '-';
    if (name.starts_with("--") || one_letter || find_flag(command, "-" + name) != nullptr) {
      std::string taken;
      for (const Flag& flag : command.flags) add_name(taken, flag.name);
      for (const Flag& flag : connection_flags()) add_name(taken, flag.name);
      refuse("unknown flag {}; {} takes {}", quote(name), command.name, taken);
    }
    words.push_back(word);
  }
  return words;
}

Invocation read_invocation(const CLI::App& app, const Command& command) {
  const CLI::App& sub = *app.get_subcommands().front();
  const std::vector<std::string> words = operands(app, sub, command);
  Invocation invocation{&command, words, given_flags(sub, command)};
  if (command.sequences == SequenceCount::kNone) {
    if (!words.empty()) refuse("{} takes only flags, but got {}", command.name, quote(words[0]));
    return invocation;
  }
  if (words.empty() && !invocation.value("--candidates")) {
    refuse("{} needs a sequence: a name, notation, a file or -. For example:\n  {}", command.name,
           example(command, command.examples.front()));
  }
  if (words.size() > 1 && command.sequences == SequenceCount::kOne) {
    refuse("{} takes one sequence, but got {} and {}; put quotes round anything that has spaces",
           command.name, quote(words[0]), quote(words[1]));
  }
  return invocation;
}

/// The words that a flag takes, one a line, for the shell's completion.
std::string choices_of(std::string_view command_name, std::string_view flag_name) {
  const Command* command = find_named(commands(), command_name);
  const Flag* flag = command != nullptr ? flag_taken(*command, flag_name) : nullptr;
  std::string lines;
  if (flag == nullptr) return lines;
  for (const std::string& word : flag->choices) lines += word + "\n";
  return lines;
}

}  // namespace

std::optional<std::string> Invocation::value(std::string_view name) const {
  for (const GivenFlag& given : flags) {
    if (given.flag->name == name) return given.value;
  }
  return std::nullopt;
}

std::variant<Invocation, std::string> parse_arguments(std::vector<std::string> words) {
  CLI::App app("What a pulse sequence really does, beyond average Hamiltonian theory", "baht");
  if (words.size() == 3 && words[0] == "--choices") return choices_of(words[1], words[2]);
  if (!words.empty() && words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const Command* command = words.empty() ? nullptr : find_named(commands(), words[0]);
  describe(app, command);
  if (words.empty()) refuse("a command is needed\n\n{}", app.help());
  if (command == nullptr) {
    if (words[0] == "--version") return app.version() + "\n";
    if (words[0] == "--help" || words[0] == "-h") return app.help();
    std::string names;
    for (const Command& known : commands()) add_name(names, known.name);
    refuse("{} is not a command; start with one of {}", quote(words[0]), names);
  }
  refuse_missing_values(*command, words);
  try {
    std::ranges::reverse(words);  // CLI11 takes them from the back.
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    return app.help();
  } catch (const CLI::ParseError& error) {
    refuse("{}; see 'baht {} --help'", quote(error.what(), 200), command->name);
  }
  return read_invocation(app, *command);
}

}  // namespace baht::cli

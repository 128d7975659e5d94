#include "baht/server/flags.h"

#include <absl/strings/ascii.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "baht/core/base/error.h"

namespace baht::server {
namespace {

/// A flag that is also a variable.
struct Setting {
  std::string name;
  /// Empty for a switch.
  std::string type;
  std::string help;
  /// Throws an InvalidInput that states the rule.
  std::function<void(const std::string&)> set;
  /// Whether a private server ignores the variable, which was meant for a shared one.
  bool shared_only = false;
};

std::string variable_of(const std::string& flag) {
  std::string variable = "BAHT_" + absl::AsciiStrToUpper(flag);
  std::ranges::replace(variable, '-', '_');
  return variable;
}

// 0 if `unit` is none. "Mi" is how Kubernetes writes it.
double bytes_in(const std::string& unit) {
  if (unit == "b") return 1;
  const std::size_t place = std::string_view("kmgt").find(unit[0]);
  if (place == std::string_view::npos) return 0;
  const std::string rest = unit.substr(1);
  const double base = rest == "b" ? 1000 : rest == "ib" || rest == "i" ? 1024 : 0;
  return std::pow(base, place + 1);
}

std::uint64_t parse_count(const std::string& text, const Limit& limit) {
  const bool is_bytes = limit.name.ends_with("bytes");
  double value = 0;
  const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
  const std::string unit = absl::AsciiStrToLower(absl::StripAsciiWhitespace(read.ptr));
  const double scale = unit.empty() ? 1 : is_bytes ? bytes_in(unit) : 0;
  if (scale > 1) value = std::round(value * scale);
  if (read.ec != std::errc() || scale == 0 || value != std::floor(value) ||
      value < static_cast<double>(limit.least) || value > static_cast<double>(limit.most)) {
    refuse("a whole number from {} to {}{}", limit.least, limit.most,
           is_bytes ? ", which may have a unit such as MB or MiB" : "");
  }
  return static_cast<std::uint64_t>(value);
}

template <class T>
auto one_of(T& target, const char* rule, std::map<std::string, T> choices) {
  return [&target, rule, choices = std::move(choices)](const std::string& text) {
    const auto choice = choices.find(absl::AsciiStrToLower(text));
    if (choice == choices.end()) throw InvalidInput(rule);
    target = choice->second;
  };
}

Setting text_setting(const char* name, const char* type, const char* help, std::string& target) {
  const auto set = [&target, type](const std::string& text) {
    // An unset shell variable after --tokens must not turn the tokens off.
    if (text.empty()) refuse("given as {}", type);
    target = text;
  };
  return {name, type, help, set, true};
}

Setting count_setting(const Limit& limit) {
  std::string name(limit.name);
  std::ranges::replace(name, '_', '-');
  return {name, "N", fmt::format("{} (default {})", limit.meaning, *limit.value),
          [limit](const std::string& text) { *limit.value = parse_count(text, limit); }};
}

std::vector<Setting> list_settings(ServerFlags& flags) {
  ServerOptions& options = flags.options;
  std::vector<Setting> settings = {
      text_setting("listen", "ADDRESS",
                   "HOST:PORT or unix:PATH; port 0 picks a free one (default 127.0.0.1:50051)",
                   options.listen),
      text_setting("http", "HOST:PORT", "Serve the web page, and the API as JSON, here",
                   options.http),
      text_setting("http-hosts", "NAME,...",
                   "Further names under which HTTP is reached, such as a proxy's",
                   options.http_hosts),
      {"threads", "N", "Threads that compute (default one a core)",
       [&options](const std::string& text) {
         options.threads = static_cast<int>(parse_count(text, {.least = 1, .most = 1024}));
       }},
      text_setting("tls-cert", "FILE", "The server's certificate chain, in PEM; turns TLS on",
                   options.tls.certificate),
      text_setting("tls-key", "FILE", "Its private key, in PEM", options.tls.key),
      text_setting("tls-client-ca", "FILE", "Callers need a certificate signed by one of these",
                   options.tls.client_ca),
      text_setting("tokens", "FILE", "Callers need a bearer token from these lines of NAME TOKEN",
                   options.tokens),
      {"allow-unauthenticated", "",
       "Listen beyond loopback with neither tokens nor client certificates",
       one_of(options.allow_unauthenticated, "true or false",
              {{"true", true},
               {"1", true},
               {"yes", true},
               {"on", true},
               {"false", false},
               {"0", false},
               {"no", false},
               {"off", false}}),
       true},
      text_setting("metrics", "HOST:PORT", "Serve Prometheus metrics here, at /metrics",
                   options.metrics),
      {"log-format", "FORMAT", "text or json (default text)",
       one_of(flags.log_format, "text or json",
              {{"text", LogFormat::kText}, {"json", LogFormat::kJson}})},
      {"log-level", "LEVEL", "debug, info, warning or error (default info)",
       one_of(flags.log_level, "debug, info, warning or error",
              {{"debug", LogLevel::kDebug},
               {"info", LogLevel::kInfo},
               {"warn", LogLevel::kWarning},
               {"warning", LogLevel::kWarning},
               {"error", LogLevel::kError}})},
      count_setting({.name = "drain_seconds",
                     .meaning = "How long running calls may go on after SIGTERM",
                     .value = &flags.drain_seconds,
                     .most = 1'000'000}),
      count_setting({.name = "connection_age_seconds",
                     .meaning = "How often gRPC clients connect anew, and so find new replicas; 0 "
                                "is never",
                     .value = &options.connection_age_seconds,
                     .most = 1'000'000})};
  for (const Limit& limit : list_limits(options.capacity)) {
    settings.push_back(count_setting(limit));
  }
  return settings;
}

void apply(const Setting& setting, const std::string& source, const std::string& text) {
  try {
    setting.set(text);
  } catch (const InvalidInput& rule) {
    refuse("{} is {}, but it must be {}", source, quote(text), rule.what());
  }
}

}  // namespace

std::optional<ServerFlags> read_flags(int argc, const char* const* argv) {
  ServerFlags flags;
  const std::vector<Setting> settings = list_settings(flags);
  CLI::App app("Serves baht's gRPC API: what a pulse sequence really does.", "baht-server");
  app.footer(
      "Each flag from --listen on is also a variable, such as BAHT_LISTEN or BAHT_MAX_POINTS.\n"
      "A number may be written as 1e9, and bytes as 64MiB.");
  app.set_version_flag("--version", "baht-server " BAHT_VERSION);
  app.add_flag("--private", flags.is_private,
               "Serve the parent process alone: when standard input ends, remove the socket and "
               "its folder, and exit");
  app.add_flag("--health-check", flags.health_check,
               "Exit with 0 if the server that the other flags describe is serving, else with 1");
  std::vector<const CLI::Option*> given;
  for (const Setting& setting : settings) {
    const std::string flag = "--" + setting.name;
    given.push_back(setting.type.empty()
                        ? app.add_flag(flag, setting.help)
                        : app.add_option(flag, setting.help)->type_name(setting.type));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& done) {
    app.exit(done);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    refuse("{}; --help lists the flags", error.what());
  }

  if (flags.is_private) flags.log_level = LogLevel::kWarning;
  for (std::size_t i = 0; i < settings.size(); ++i) {
    const Setting& setting = settings[i];
    const std::string variable = variable_of(setting.name);
    const char* const value = std::getenv(variable.c_str());
    if (given[i]->count() > 0) {
      apply(setting, "--" + setting.name, given[i]->results().back());
    } else if (value != nullptr && *value != '\0' && !(flags.is_private && setting.shared_only)) {
      apply(setting, variable, std::string(absl::StripAsciiWhitespace(value)));
    }
  }
  return flags;
}

}  // namespace baht::server

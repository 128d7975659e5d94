// The real program with HTTP turned on, and curl to call it.
#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "tests/end_to_end/process.h"

namespace baht::server::gateway {

using Words = std::vector<std::string>;

inline const std::string kJson = "Content-Type: application/json";
inline const std::string kLines = "Accept: application/x-ndjson";

/// `ulimit` holds the arguments of that command, such as "-n 128", or is empty.
inline test::Launch launch(Words flags, const std::string& ulimit = "") {
  flags.insert(flags.begin(), BAHT_BUILT_SERVER);
  if (!ulimit.empty()) {
    flags.insert(flags.begin(), {"/bin/sh", "-c", "ulimit " + ulimit + R"( && exec "$0" "$@")"});
  }
  return {.words = flags,
          .environment = {{"BAHT_LISTEN", "127.0.0.1:0"}, {"BAHT_HTTP", "127.0.0.1:0"}}};
}

struct Answer {
  /// 0 if there was no response.
  int code = 0;
  std::string head;
  std::string body;
};

struct Gateway {
  explicit Gateway(const Words& flags = {}, const std::string& ulimit = "")
      : process(launch(flags, ulimit)) {
    grpc_address = test::listening_address(process);
    std::istringstream(process.out().substr(process.out().find("\nhttp on ") + 9)) >> url;
  }

  test::Launch curl(const std::string& path, Words words, const std::string& body = "") const {
    words.insert(words.begin(), {"/usr/bin/env", "curl", "-qsi", "--noproxy", "*", url + path});
    if (!body.empty()) words.insert(words.end(), {"-HExpect:", "--data-binary", "@body"});
    return {.words = words, .files = {{"body", body}}};
  }

  Answer ask(const std::string& path, const Words& words = {}, const std::string& body = "") const {
    const std::string out = test::Process(curl(path, words, body)).finish().out;
    const std::size_t end = out.find("\r\n\r\n");
    if (end == out.npos) return {};
    return {std::stoi(out.substr(9, 3)), out.substr(0, end), out.substr(end + 4)};
  }

  bool logs(const std::string& text) const {
    return test::eventually([&] { return process.err().find(text) != std::string::npos; });
  }

  test::Process process;
  std::string grpc_address;
  std::string url;
};

/// The coupling of a bare delay of 1 µs.
inline std::string sweep(const std::string& points, const std::string& selection = "") {
  return R"({"experiment": {"sequence": {"steps": {"steps": [{"delay": {"taus": 1}}]}},
             "durationS": 1e-6}, "selection": {)" +
         selection +
         R"(}, "sweep": [{"parameter": "detuning_hz", "range": {"stop": 1e6, "count": )" + points +
         "}}]}";
}

/// Hours of work, whose answer is one row.
inline const std::string kEndless = sweep("1e11", R"("top": 1)");

}  // namespace baht::server::gateway

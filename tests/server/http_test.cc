// The HTTP gateway of the real program, as curl sees it.
#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>

#include <cmath>
#include <csignal>
#include <nlohmann/json.hpp>
#include <sstream>

#include "baht/core/base/error.h"
#include "baht/server/http/json_reader.h"
#include "baht/server/http/json_writer.h"
#include "baht/v1/service.pb.h"
#include "tests/end_to_end/process.h"
#include "tests/server/certify.h"
#include "tests/server/gateway.h"

namespace baht::server::gateway {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

TEST(Http, ADocumentHoldsWhatAStreamHoldsInManyLines) {
  const Gateway server;
  const std::string request = sweep("70001", R"("columns": ["detuning_hz", "alpha"], "offset": 1)");
  const json whole = json::parse(server.ask("/v1/coupling", {"-H", kJson}, request).body)["chunk"];
  EXPECT_EQ(whole["offset"], "1");
  EXPECT_EQ(whole["rows"], "70000");
  EXPECT_EQ(whole["total_rows"], "70001");
  EXPECT_EQ(whole["dimensions"].size(), 1);
  EXPECT_EQ(whole["columns"][1]["unit"], "");
  EXPECT_NEAR(whole["columns"][1]["numbers"].back().get<double>(), 1, 1e-14);
  const std::vector<double> detunings = whole["columns"][0]["numbers"];
  ASSERT_EQ(detunings.size(), 70'000);
  EXPECT_DOUBLE_EQ(detunings[34'999], 5e5);

  std::istringstream lines(server.ask("/v1/coupling", {"-H", kJson, "-H", kLines}, request).body);
  std::vector<double> streamed;
  int count = 0;
  for (std::string line; std::getline(lines, line); ++count) {
    v1::CouplingResponse response;
    ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(line, &response).ok());
    const auto& numbers = response.chunk().columns(0).numbers();
    streamed.insert(streamed.end(), numbers.begin(), numbers.end());
  }
  EXPECT_GT(count, 1);
  EXPECT_TRUE(streamed == detunings);
  EXPECT_TRUE(server.logs("rows=70000"));
}

TEST(Http, ProtobufReadsBackWhatIsPrinted) {
  v1::Chunk chunk;
  chunk.set_total_rows(UINT64_MAX);
  chunk.add_notes("\"<µ>\\\n\x01");
  v1::Column& column = *chunk.add_columns();
  column.set_kind(v1::COLUMN_KIND_FLAG);
  column.add_flags(true);
  for (const double x : {0.1, -1.0 / 3, 5e-324, 1e21, 1.8e19, HUGE_VAL, -HUGE_VAL}) {
    column.add_numbers(x);
  }
  const std::string text = json_line(chunk);
  v1::Chunk back;
  ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(text, &back).ok()) << text;
  EXPECT_EQ(back.SerializeAsString(), chunk.SerializeAsString());
}

TEST(Http, ABadRequestIsRefusedWithItsCause) {
  const Gateway server({"--max-request-bytes", "200000", "--max-steps", "10"});
  std::string many = R"({"sweep": [{})";
  for (int i = 0; i < 11'000; ++i) many += ",{}";
  std::string zeros = R"({"sweep": {"list": {"values": [0)";
  for (int i = 0; i < 25'000; ++i) zeros += ",0";
  std::string deep;
  for (int i = 0; i < 20'000; ++i) deep += R"({"a":[)";
  const std::vector<std::pair<std::string, const char*>> cases = {
      {zeros + "]}}}", "more numbers"},
      {R"({"experiment": {"detunning_hz": 1}})", "detunning_hz"},
      {R"({"experiment": {"detunning_hz": []}})", "detunning_hz"},
      {R"({"experiment": {"tau_s": 1, "tauS": 2}})", "experiment.tauS is given twice"},
      {R"({"sweep": [{"list": {"values": [1, null]}}]})", "sweep[0].list.values[1] is null"},
      {R"({"sweep": [{"list": {"values": [[1, 2], [3, 4]]}}]})",
       "values[0] is a list inside a list"},
      {R"({"experiment": {"epsilon_hz": 1e-999}})", "experiment.epsilon_hz is '1e-999'"},
      {R"({"experiment": {"detuning_hz": "NaN", "sequence": {"text": "1us"}}})",
       "detuning_hz is nan"},
      {R"({"experiment": {"repeats": 2.5}})", "experiment.repeats"},
      {R"({"experiment": {"spacing": "gap"}})", "for type baht.v1.Spacing"},
      {R"({"experiment": {"spacing": 9}})", "SPACING_GAP (1)"},
      {"{\n'a'}", "line 2"},
      {"[]", "must be a JSON object"},
      {deep, "nests more than"},
      {many + "]}", "more parts"},
      {"\xEF\xBB\xBF{}", "sequence"},
      {sweep("1e9"), "application/x-ndjson"}};
  for (const auto& [body, cause] : cases) {
    const Answer answer = server.ask("/v1/coupling", {"-H", kJson}, body);
    EXPECT_EQ(answer.code, 400) << cause;
    json error = json::parse(answer.body)["error"];
    EXPECT_EQ(error["code"], 400);
    EXPECT_EQ(error["status"], "INVALID_ARGUMENT");
    EXPECT_THAT(error["message"].get<std::string>(), HasSubstr(cause));
  }
  const std::string large = "{}" + std::string(200'000, ' ');
  const Words chunked = {"-H", kJson, "-HTransfer-Encoding: chunked"};
  EXPECT_EQ(server.ask("/v1/info", {"-H", kJson}, large).code, 413);
  EXPECT_EQ(server.ask("/v1/info", chunked, large).code, 413);
  EXPECT_EQ(server.ask("/v1/info", chunked, large.substr(0, 200'000)).code, 200);
  EXPECT_EQ(server.ask("/v1/info", {"-H", kJson, "-HContent-Encoding: gzip"}, "{}").code, 415);
  EXPECT_EQ(server.ask("/v1/info", {"-H", kJson, "-H", kLines}, R"({"a": 1})").code, 400);
  EXPECT_EQ(server.ask("/v1/info", Words(20, "-HLong: " + std::string(4000, 'x'))).code, 400);
  EXPECT_EQ(server.ask("/v1/sequences?limit=1").code, 400);
  EXPECT_EQ(server.ask("/v1/sequences", {"-XGET", "-H", kJson}, "{}").code, 400);
  EXPECT_EQ(server.ask("/v1/coupling").code, 405);
  EXPECT_EQ(server.ask("/v1/couplings", {"-H", kJson}, "{}").code, 404);
}

TEST(Http, EverySpellingThatTheMappingAllowsGivesOneAnswer) {
  const Gateway server;
  // The file is "3tau 180x tau #???>>>~", whose echo leaves (3 - 1) / 4 of a dc signal, and all of
  // an ac signal.
  for (const char* fields :
       {R"("sequence": {"file": {"content": "M3RhdSAxODB4IHRhdSAjPz8/Pj4+fg=="}},
           "duration_s": 1e-6, "repeats": "1", "signal": {"waveform": "WAVEFORM_AC"})",
        R"("sequence": {"file": {"content": "M3RhdSAxODB4IHRhdSAjPz8_Pj4-fg"}, "text": null},
           "durationS": "1E-6", "repeats": 1.0, "signal": {"waveform": 2, "signs": null},
           "tau_s": null, "detuning_hz": 0e-999)"}) {
    const Answer answer = server.ask(
        "/v1/coupling", {"-H", kJson},
        R"({"selection": {"columns": "alpha"}, "experiment": {)" + std::string(fields) + "}}");
    ASSERT_EQ(answer.code, 200) << answer.body;
    EXPECT_NEAR(json::parse(answer.body)["chunk"]["columns"][0]["numbers"][0].get<double>(), 1,
                1e-15);
  }
}

TEST(Http, WhatMatlabWritesForUnsetFieldsAndListsOfOneIsUnderstood) {
  const Gateway server;
  // Each is 3tau 180x tau, whose echo leaves (3 - 1) / 4 of a dc signal. In an array of structs,
  // every element has every field.
  for (const char* fields :
       {R"("sequence":{"text":[],"file":[],"dt_s":[],"steps":{"steps":[
             {"delay":{"taus":3,"seconds":[]},"pulse":[],"group":[]},
             {"delay":[],"pulse":{"angle_deg":180,"phase_deg":[],"channel":[]},"group":[]},
             {"delay":[],"pulse":[],"group":{"steps":{"delay":{"taus":1}},"count":1}}]}},
           "signal":[],"system":[ ],"spacing":[],"repeats":[],"tau_s":[],"rabi_hz":[])",
        R"("sequence":{"text":"3tau 180x tau # \\\"[] \\"},"signal":{"waveform":[],"signs":[]})",
        R"("sequence":{"file":{"content":"M3RhdSAxODB4IHRhdSAjPz8\/Pj4+fg==","name":[]}},
           "repeats":1.0E+0)"}) {
    const Answer answer =
        server.ask("/v1/coupling", {"-H", kJson},
                   R"({"selection":{"columns":"alpha","offset":[],"limit":[],"top":[]},
                       "sweep":{"parameter":"duration_s","list":{"values":1.0E-6},"range":[]},
                       "experiment":{"duration_s":[],)" +
                       std::string(fields) + "}}");
    ASSERT_EQ(answer.code, 200) << answer.body;
    EXPECT_NEAR(json::parse(answer.body)["chunk"]["columns"][0]["numbers"][0].get<double>(), 0.5,
                1e-15);
  }
  // Brackets in a text are no list.
  EXPECT_THAT(
      server.ask("/v1/sequences", {"-H", kJson}, R"({"selection":{"top":[],"columns":"\"[]"}})")
          .body,
      HasSubstr("[]"));
}

TEST(Http, ALongBodyIsReadWholeAndOnlyWhileItsCallerWaits) {
  // Pieces of the text end inside characters, escapes and numbers.
  std::string text;
  for (int i = 0; i < 100'000; ++i) text += "τ\x01";
  std::vector<double> values(50'000);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<double>(i) / 7;
  const std::string body = json{{"parameter", text}, {"list", {{"values", values}}}}.dump();
  v1::Axis axis;
  ASSERT_TRUE(
      axis.ParseFromString(wire_from_json(body, *axis.descriptor(), {}, [] { return false; })));
  EXPECT_TRUE(axis.parameter() == text);
  EXPECT_TRUE(std::ranges::equal(axis.list().values(), values));
  EXPECT_THROW(wire_from_json(body, *axis.descriptor(), {}, [] { return true; }), Stopped);
}

TEST(Http, ConvertingALargeBodyCountsAgainstTheMemory) {
  const Gateway server({"--max-memory-bytes", "20MB"});
  // Blanks leave nothing on the wire, so only the conversion can be past the limit.
  EXPECT_EQ(server.ask("/v1/info", {"-H", kJson}, "{}" + std::string(1'000'000, ' ')).code, 200);
  const Answer answer = server.ask("/v1/info", {"-H", kJson}, "{}" + std::string(8'000'000, ' '));
  EXPECT_EQ(answer.code, 400);
  EXPECT_THAT(answer.body, HasSubstr("max_memory_bytes"));
}

TEST(Http, OneHeaderLineMayTakeNearlyAllOfTheLimit) {
  const Gateway server;
  EXPECT_EQ(server.ask("/v1/info", {"-HCookie: " + std::string(65'000, 'x')}).code, 200);
  EXPECT_EQ(server.ask("/" + std::string(20'000, 'x')).code, 404);
  const Answer answer = server.ask("/v1/info", {"-HCookie: " + std::string(66'000, 'x')});
  EXPECT_EQ(answer.code, 400);
  EXPECT_THAT(answer.body, HasSubstr("limit of 65536 bytes"));
}

TEST(Http, TlsCarriesALongBodyAndALongAnswerOnOneConnection) {
  const test::Folder folder;
  const auto path = [&](const char* name) { return (folder.path() / name).string(); };
  test::certify(folder, "ca");
  test::certify(folder, "host", "ca");
  const Gateway server({"--tls-cert", path("host.pem"), "--tls-key", path("host.key")});
  const std::string request = sweep("20000") + std::string(300'000, ' ');
  const Words words = {"--cacert", path("ca.pem"), "-H", kJson};
  EXPECT_EQ(json::parse(server.ask("/v1/coupling", words, request).body)["chunk"]["rows"], "20000");

  const auto twice = [&](const char* version) {
    Words more = words;
    more.insert(more.end(), {version, "--no-alpn", "-H", kLines, "-ofirst", "-osecond",
                             "-w%{num_connects} %{exitcode};", server.url + "/v1/coupling"});
    return test::Process(server.curl("/v1/coupling", more, sweep("3"))).finish().out;
  };
  EXPECT_EQ(twice("--http1.1"), "1 0;0 0;");
  // Here only the end of TLS marks the end of the stream.
  EXPECT_EQ(twice("--http1.0"), "1 0;1 0;");
}

TEST(Http, OneConnectionCarriesCallAfterCall) {
  const Gateway server;
  // How many connections curl opens for each of two calls.
  const auto connections = [&](const std::string& path, Words words, const std::string& body) {
    words.insert(words.end(),
                 {"-ofirst", "-osecond", "-w%{num_connects} %{http_code};", server.url + path});
    return test::Process(server.curl(path, words, body)).finish().out;
  };
  EXPECT_EQ(connections("/v1/coupling", {"-H", kJson}, sweep("3")), "1 200;0 200;");
  EXPECT_EQ(connections("/v1/coupling", {"-H", kJson, "-H", kLines}, sweep("3")), "1 200;0 200;");
  EXPECT_EQ(connections("/v1/coupling", {"-H", kJson}, "{}"), "1 400;0 400;");
  EXPECT_EQ(connections("/", {}, ""), "1 200;0 200;");
  EXPECT_EQ(connections("/", {"-I"}, ""), "1 200;0 200;");

  EXPECT_EQ(connections("/v1/info", {"-HConnection: Close"}, ""), "1 200;1 200;");
  EXPECT_EQ(connections("/v1/info", {"-0"}, ""), "1 200;1 200;");
  EXPECT_EQ(connections("/v1/info", {"-H", kJson, "-HTransfer-Encoding: chunked"}, "{}"),
            "1 200;1 200;");
  // A body that was not read must not pass for the next request, even if it has not come yet.
  EXPECT_EQ(connections("/v1/info", {}, "GET /healthz HTTP/1.1\r\n\r\n"), "1 415;1 415;");
  EXPECT_EQ(connections("/healthz", {"-HContent-Length: 9"}, ""), "1 200;1 200;");
}

TEST(Http, ARequestThatReachesNoRpcIsLoggedAndCounted) {
  Gateway server({"--metrics", "127.0.0.1:0"});
  EXPECT_EQ(server.ask("/v1/info", {"-HOrigin: http://other.example"}).code, 403);
  EXPECT_EQ(server.ask("/missing").code, 404);
  EXPECT_EQ(server.ask("/v1/coupling").code, 405);
  EXPECT_TRUE(server.logs("method=Other status=NOT_FOUND"));
  const std::string log = server.process.err();
  std::istringstream(log.substr(log.find("metrics at ") + 11)) >> server.url;
  EXPECT_THAT(server.ask("").body,
              testing::AllOf(HasSubstr(R"(total{method="Info",status="PERMISSION_DENIED"} 1)"),
                             HasSubstr(R"(total{method="Other",status="NOT_FOUND"} 1)"),
                             HasSubstr(R"(total{method="Coupling",status="UNIMPLEMENTED"} 1)")));
}

TEST(Http, AnotherSiteMayLinkToThePageButNotCall) {
  const Gateway server({"--http-hosts", "Proxy.example"});
  const std::vector<std::pair<Words, int>> cases = {
      {{"-HOrigin: " + server.url, "-HSec-Fetch-Site: same-origin"}, 200},
      {{"-HHost: localhost:1"}, 200},
      {{"-HHost: proxy.example"}, 200},
      {{"-HOrigin: https://proxy.example"}, 200},
      {{"-HOrigin: http://other.example"}, 403},
      {{"-HOrigin: http://127.0.0.1:1"}, 403},
      {{"-HOrigin: null"}, 403},
      {{"-HSec-Fetch-Site: same-site"}, 403},
      {{"-HHost: other.example", "-HOrigin: http://other.example"}, 403}};
  for (const auto& [headers, code] : cases) {
    const Answer answer = server.ask("/v1/sequences", headers);
    EXPECT_EQ(answer.code, code) << headers[0];
    EXPECT_THAT(answer.head, Not(HasSubstr("Access-Control")));
  }
  EXPECT_EQ(server.ask("/v1/info", {"-HContent-Type: text/plain"}, "{}").code, 415);
  EXPECT_EQ(server.ask("/v1/info", {"-XOPTIONS"}).code, 405);

  const Answer page = server.ask("/", {"-HSec-Fetch-Site: cross-site"});
  EXPECT_THAT(page.head, testing::AllOf(HasSubstr("200 OK"), HasSubstr("text/html"),
                                        HasSubstr("nosniff"), HasSubstr("default-src 'self'")));
  EXPECT_TRUE(server.ask("/chart.min.js").body == test::read_file(BAHT_CHART_JS));
}

TEST(Http, EveryRpcNeedsTheTokenAndTheCertificateBeforeItsBodyIsRead) {
  const test::Folder folder;
  const auto path = [&](const char* name) { return (folder.path() / name).string(); };
  folder.write("tokens", "alice the-token-of-the-tests\n");
  test::certify(folder, "ca");
  test::certify(folder, "host", "ca");
  test::certify(folder, "stranger");
  const Gateway server({"--tokens", path("tokens"), "--tls-cert", path("host.pem"), "--tls-key",
                        path("host.key"), "--tls-client-ca", path("ca.pem")});
  const auto code = [&](const std::string& target, const std::string& name, Words words) {
    words.insert(words.end(), {"--cacert", path("ca.pem")});
    if (!name.empty()) {
      words.insert(words.end(),
                   {"-E", path("") + name + ".pem", "--key", path("") + name + ".key"});
    }
    return server.ask(target, words).code;
  };
  const auto& service =
      *v1::CouplingRequest::descriptor()->file()->pool()->FindServiceByName("baht.v1.BahtService");
  for (int i = 0; i < service.method_count(); ++i) {
    std::string name = service.method(i)->name();
    name[0] = static_cast<char>(std::tolower(name[0]));
    // The body that is announced never comes.
    EXPECT_EQ(code("/v1/" + name, "host", {"-XPOST", "-H", kJson, "-HContent-Length: 9"}), 401)
        << name;
  }
  const Words token = {"-HAuthorization: Bearer the-token-of-the-tests"};
  EXPECT_EQ(code("/v1/info", "host", token), 200);
  EXPECT_TRUE(server.logs(R"(method=Info status=OK caller="alice" peer="ipv4:127.0.0.1:)"));
  EXPECT_EQ(code("/v1/info", "", token), 401);
  EXPECT_EQ(code("/v1/info", "stranger", token), 0);
  EXPECT_EQ(code("/healthz", "", {}), 200);
  EXPECT_EQ(code("/", "", {}), 200);
}

TEST(Http, ABusyServerSaysWhenToComeBackAndAClientThatLeavesFreesIt) {
  const Gateway server({"--max-calls", "1", "--threads", "1"});
  {
    const test::Process caller(
        server.curl("/v1/coupling", {"-H", kJson, "--retry", "9"}, kEndless));
    ASSERT_TRUE(test::eventually(
        [&] { return server.ask("/v1/info").head.find("Retry-After: 1\r") != std::string::npos; }));
    EXPECT_EQ(server.ask("/v1/info").code, 429);
  }
  EXPECT_TRUE(server.logs("method=Coupling status=CANCELLED"));
  EXPECT_EQ(server.ask("/v1/info").code, 200);
}

TEST(Http, AStreamThatOutlastsTheDrainEndsWithAnErrorLine) {
  Gateway server({"--threads", "1"});
  test::Process caller(server.curl("/v1/coupling", {"-N", "-H", kJson, "-H", kLines}, kEndless));
  ASSERT_TRUE(test::eventually([&] { return caller.out().find("progress") != std::string::npos; }));
  kill(server.process.pid(), SIGTERM);
  ASSERT_TRUE(server.logs("stopping"));
  EXPECT_EQ(server.ask("/healthz").code, 503);
  EXPECT_EQ(server.ask("/v1/info").code, 503);
  kill(server.process.pid(), SIGTERM);
  const test::Outcome outcome = caller.finish();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, testing::EndsWith(R"({"error":{"code":503,"status":"UNAVAILABLE",)"
                                             R"("message":"the server is stopping"}})"
                                             "\n"));
  EXPECT_EQ(server.process.finish().status, 0);
}

TEST(Http, ABusyPortOrABadSettingStopsTheStart) {
  const Gateway first;
  const std::vector<std::tuple<Words, int, const char*>> cases = {
      {{"--http", first.url.substr(7)}, 1, "in use"},
      {{"--http", "0.0.0.0:0"}, 2, "needs --tokens"},
      {{"--http", "8080"}, 2, "HOST:PORT"},
      {{"--http-hosts", "https://proxy.example"}, 2, "no scheme"}};
  for (const auto& [flags, status, cause] : cases) {
    const test::Outcome outcome = test::Process(launch(flags)).finish();
    EXPECT_EQ(outcome.status, status) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace baht::server::gateway

// The command line against shared servers: replicas that fail, overload, TLS and tokens.
#include <gmock/gmock.h>

#include <csignal>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

using testing::HasSubstr;

/// Runs `text` in `folder`, with `baht` as the program under test.
Launch shell_in(const Folder& folder, const std::string& text) {
  return {{"bash", "-eo", "pipefail", "-c", "cd \"$1\"; baht() { command \"$0\" \"$@\"; }; " + text,
           baht_program(), folder.path()}};
}

class SharedServer {
 public:
  SharedServer(const Folder& folder, const std::string& flags)
      : process(shell_in(folder, "exec '" BAHT_BUILT_SERVER "' --listen 127.0.0.1:0 " + flags)),
        address(listening_address(process)) {}

  std::string port() const { return address.substr(address.rfind(':')); }

  Process process;
  const std::string address;
};

/// Sends `signal` to the replica that serves a sweep, while the reader of the result pauses.
void expect_sweep_to_survive(int signal, const std::string& server_flags) {
  // Far more than the buffers on the way can hold.
  const std::string sweep =
      "baht coupling wahuha --detuning 0..1MHz/1000 --duration 1..2us/700 "
      "--format csv --server ";
  const Folder folder;
  SharedServer serving(folder, server_flags);
  SharedServer spare(folder, server_flags);
  // A stopped replica completes no connection, so the call goes to the other.
  kill(spare.process.pid(), SIGSTOP);
  Process client(shell_in(folder, sweep + serving.address + "," + spare.address +
                                      " | { head -c 1000000; touch paused;"
                                      " until [ -e go ]; do sleep 0.01; done; cat; } | cksum"));
  ASSERT_TRUE(eventually([&] { return exists(folder.path() / "paused"); })) << client.err();
  kill(spare.process.pid(), SIGCONT);
  kill(serving.process.pid(), signal);
  EXPECT_EQ(serving.process.finish().status, signal == SIGKILL ? 128 + SIGKILL : 0);
  folder.write("go", "");
  const Outcome disturbed = client.finish();
  EXPECT_EQ(disturbed.status, 0);
  EXPECT_EQ(disturbed.err, "");
  ASSERT_TRUE(
      eventually([&] { return spare.process.err().find("Coupling") != std::string::npos; }));
  EXPECT_EQ(disturbed.out,
            Process(shell_in(folder, sweep + spare.address + " | cksum")).finish().out);
}

TEST(Replicas, ASweepWhoseReplicaIsKilledEqualsAnUndisturbedOne) {
  expect_sweep_to_survive(SIGKILL, "");
}

TEST(Replicas, ASweepThatOutlastsItsReplicasDrainEqualsAnUndisturbedOne) {
  expect_sweep_to_survive(SIGTERM, "--drain-seconds 1");
}

TEST(SharedServers, AnOverloadedOneIsTriedAgainUntilItHasRoom) {
  const Folder folder;
  const SharedServer server(folder, "--max-running 1 --max-waiting 0");
  const std::string sweep = "baht coupling droid60 --server " + server.address +
                            " --detuning 0..1MHz/1000 --columns alpha --duration 1..2us/";
  std::optional<Process> hog(
      std::in_place, shell_in(folder, sweep + "1e7 --format csv | { head -c 1; cat >/dev/null; }"));
  ASSERT_TRUE(eventually([&] { return !hog->out().empty(); }));
  // A small call would be let in at once.
  const std::string large = sweep + "30000 --top 1";
  ASSERT_TRUE(eventually(
      [&] { return Process(shell_in(folder, large + " --patience 0")).finish().status == 1; }));

  const auto log_lines = [&] { return std::ranges::count(server.process.err(), '\n'); };
  const auto before = log_lines();
  Process patient(shell_in(folder, large));
  ASSERT_TRUE(eventually([&] { return log_lines() > before; }));
  hog.reset();
  const Outcome outcome = patient.finish();
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("alpha"));
}

TEST(SharedServers, InfoGivesTheVersionAndTheLimits) {
  const Folder folder;
  const SharedServer server(folder, "--max-order 7");
  const std::string table = run_baht({{"info", "--format=csv", "--server", server.address}}).out;
  EXPECT_THAT(table, HasSubstr("\nmax_order,7\n"));
  EXPECT_THAT(table, HasSubstr("\nversion," + run_baht({{"--version"}}).out.substr(5)));
}

TEST(SharedServers, ACallEndsAtItsTimeout) {
  const Outcome outcome = run_baht({{"coupling", "droid60", "--detuning=0..1MHz/1e6",
                                     "--duration=1..2us/1e5", "--top=1", "--timeout=50ms"}});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("--timeout"));
}

/// Has self-signed certificates for "localhost", for 127.0.0.1 and for a client.
class Access : public testing::Test {
 protected:
  void SetUp() override {
    const Outcome made =
        run("make() { openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
            " -subj /CN=$1 -addext subjectAltName=$2 -out $1.pem -keyout $1.key; };"
            "make name DNS:localhost; make number IP:127.0.0.1; make client DNS:client;"
            "cat name.pem number.pem > both.pem");
    ASSERT_EQ(made.status, 0) << made.err;
  }

  Outcome run(const std::string& text) const { return Process(shell_in(folder, text)).finish(); }

  void expect(int status, const std::string& text, const std::string& message = "") const {
    const Outcome outcome = run("export BAHT_PATIENCE=0.2; " + text);
    EXPECT_EQ(outcome.status, status) << text << "\n" << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr(message)) << text;
    EXPECT_THAT(outcome.err, testing::Not(HasSubstr(token))) << text;
  }

  const Folder folder;
  const std::string token = "0123456789abcdef0123456789abcdef";
};

TEST_F(Access, ACertificateMustBeTrustedAndFitTheNameThatWasTyped) {
  const SharedServer named(folder, "--tls-cert name.pem --tls-key name.key");
  const SharedServer numbered(folder, "--tls-cert number.pem --tls-key number.key");
  const std::string by_name = "localhost" + named.port();
  const std::string call = "baht sequences --tls-ca both.pem --server ";
  expect(0, call + by_name);
  expect(0, call + numbered.address);
  expect(1, call + named.address, "cannot reach");
  // In each list, the first has the wrong name for its server.
  expect(0, call + "localhost" + numbered.port() + "," + by_name);
  expect(0, call + named.address + "," + numbered.address);
  expect(0, call + named.address + "," + by_name);
  expect(1, call + named.address + ",localhost" + numbered.port(), "cannot reach");
  expect(1, call + named.address + "," + named.address, "cannot reach");
  expect(0, "BAHT_TLS_CA=name.pem baht sequences --server " + by_name);
  expect(1, "baht sequences --tls --server " + by_name, "trusted CA");
  expect(1, "baht sequences --server " + by_name, "may need TLS");
}

TEST_F(Access, AClientCertificateIsShown) {
  const SharedServer server(
      folder, "--tls-cert number.pem --tls-key number.key --tls-client-ca client.pem");
  const std::string call = "baht sequences --tls-ca number.pem --server " + server.address;
  expect(0, call + " --client-cert client.pem --client-key client.key");
  expect(0, "BAHT_CLIENT_CERT=client.pem BAHT_CLIENT_KEY=client.key " + call);
  expect(1, call, "--client-cert");
  expect(2, call + " --client-cert client.pem", "go together");
  expect(2, call + " --client-cert client.key --client-key client.pem", "holds no CERTIFICATE");
}

TEST_F(Access, ATokenComesFromAFileOrAVariableAndIsNeverShown) {
  folder.write("tokens", "ada " + token + "\n");
  folder.write("mine", "\xEF\xBB\xBF" + token + "\r\n");
  const SharedServer server(folder, "--tokens tokens");
  const std::string call = "baht sequences --server " + server.address;
  expect(0, "BAHT_TOKEN=" + token + " " + call);
  expect(0, "BAHT_TOKEN=wrong " + call + " --token-file mine");
  std::string wide = "\xFF\xFE";
  for (const char c : token + "\r\n") wide.append({c, '\0'});
  folder.write("wide", wide);
  expect(0, call + " --token-file wide");
  expect(0, "baht info --token-file mine --server " + server.address);
  expect(1, call, "--token-file");
  expect(1, "baht paper --server " + server.address, "--token-file");
  expect(1, "BAHT_TOKEN=" + token + "0 " + call, "--token-file");
  expect(2, call + " --token-file tokens", "the token alone");
  expect(2, call + " --token-file missing", "No such file");
}

TEST_F(Access, APrivateServerNeedsNone) {
  expect(0, "BAHT_SERVER= BAHT_TLS=1 BAHT_TLS_CA=missing BAHT_TOKEN=any baht sequences");
  expect(2, "BAHT_SERVER= baht sequences --tls", "shared server");
}

}  // namespace
}  // namespace baht::test

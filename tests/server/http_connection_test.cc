// The HTTP gateway with clients that curl cannot play: idle, slow and malformed ones.
#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <deque>
#include <filesystem>
#include <thread>

#include "baht/server/admission/process_resources.h"
#include "tests/server/gateway.h"

namespace baht::server::gateway {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class RawClient {
 public:
  explicit RawClient(const Gateway& server)
      : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const int port = std::stoi(server.url.substr(server.url.rfind(':') + 1));
    const sockaddr_in address{.sin_family = AF_INET,
                              .sin_port = htons(static_cast<std::uint16_t>(port)),
                              .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const timeval patience{.tv_sec = 30};
    setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
    setsockopt(socket_, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience));
    if (connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof(address)) != 0) {
      close(socket_);
      throw std::runtime_error("the server takes no more connections");
    }
  }
  RawClient(const RawClient&) = delete;
  RawClient& operator=(const RawClient&) = delete;
  ~RawClient() { close(socket_); }

  void send(std::string_view bytes) const {
    ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  }

  /// What comes up to `mark`, or else until the server ends the connection.
  std::string receive(std::string_view mark = "") const {
    std::string text;
    std::array<char, 4096> piece{};
    while (mark.empty() || text.find(mark) == text.npos) {
      const ssize_t count = recv(socket_, piece.data(), piece.size(), 0);
      if (count < 0 && errno == EAGAIN) throw std::runtime_error("the server is silent");
      if (count <= 0) break;
      text.append(piece.data(), static_cast<std::size_t>(count));
    }
    return text;
  }

 private:
  int socket_;
};

std::string post_head(const std::string& path, const std::string& headers) {
  return "POST " + path + " HTTP/1.1\r\n" + kJson + "\r\n" + headers + "\r\n\r\n";
}

std::string stream_request(const std::string& body) {
  return post_head("/v1/coupling", kLines + "\r\nContent-Length: " + std::to_string(body.size())) +
         body;
}

std::string response_to(const Gateway& server, const std::string& request) {
  const RawClient client(server);
  client.send(request);
  return client.receive();
}

// Half of the 10 s after which the server would drop idle connections anyway.
const Words kAtOnce = {"--max-time", "5"};

TEST(HttpConnections, TenThousandIdleOnesHoldNoThreadAndDelayNoHealthCheck) {
  raise_open_file_limit();
  const Gateway server({"--threads", "1", "--max-memory-bytes", "8GiB"}, "-Sn 256");
  rlimit files{};
  ASSERT_EQ(prlimit(server.process.pid(), RLIMIT_NOFILE, nullptr, &files), 0);
  EXPECT_EQ(files.rlim_cur, files.rlim_max);

  std::deque<RawClient> idle;
  while (idle.size() < std::min<std::uint64_t>(10'000, 2 * open_file_limit() / 3)) {
    idle.emplace_back(server);
    if (idle.size() % 2 == 0) idle.back().send("GET /healthz HTTP/1.1\r\nHo");
  }
  EXPECT_EQ(server.ask("/healthz", kAtOnce).code, 200);
  EXPECT_EQ(server.ask("/v1/info", kAtOnce).code, 200);
  const std::filesystem::directory_iterator threads("/proc/" +
                                                    std::to_string(server.process.pid()) + "/task");
  // gRPC's own threads grow with the cores.
  EXPECT_LT(std::distance(begin(threads), end(threads)),
            100 + 2 * std::thread::hardware_concurrency());
}

TEST(HttpConnections, PastTheirLimitTheOldestIdleOneGoesAndCallsAndGrpcGoOn) {
  Gateway server({"--threads", "1"}, "-n 128");
  const RawClient caller(server);
  caller.send(post_head("/v1/info", "Expect: 100-continue\r\nContent-Length: 2"));
  ASSERT_EQ(caller.receive("\r\n\r\n"), "HTTP/1.1 100 Continue\r\n\r\n");

  std::deque<RawClient> idle;
  while (idle.size() < 300) idle.emplace_back(server);
  EXPECT_EQ(server.ask("/healthz", kAtOnce).code, 200);
  const test::Outcome grpc =
      test::Process(launch({"--health-check", "--listen", server.grpc_address})).finish();
  EXPECT_EQ(grpc.status, 0) << grpc.err;

  idle.front().send("GET /healthz HTTP/1.0\r\n\r\n");
  EXPECT_EQ(idle.front().receive(), "");
  caller.send("{}");
  EXPECT_THAT(caller.receive("\r\n"), StartsWith("HTTP/1.1 200"));

  kill(server.process.pid(), SIGTERM);
  EXPECT_EQ(server.process.finish().status, 0);
}

TEST(HttpConnections, AHeadMayHave64KiBAndNotAByteMore) {
  const Gateway server;
  for (const std::size_t line_bytes : {8, 60'000}) {
    for (const std::size_t bytes : {65'536, 65'537}) {
      std::string head = "GET /healthz HTTP/1.0\r\n";
      while (head.size() + line_bytes < 65'500) {
        head += "a: " + std::string(line_bytes - 5, 'x') + "\r\n";
      }
      head += "b: ";
      head += std::string(bytes - head.size() - 4, 'x') + "\r\n\r\n";
      EXPECT_THAT(response_to(server, head),
                  StartsWith(bytes == 65'536 ? "HTTP/1.1 200" : "HTTP/1.1 400"))
          << line_bytes;
    }
  }
}

TEST(HttpConnections, ARequestMayComeAByteAtATime) {
  const Gateway server;
  const RawClient client(server);
  for (const char byte : post_head("/v1/%69nfo", "Transfer-Encoding: chunked") +
                             "1;note=x\r\n{\r\n1\r\n}\r\n0\r\nTrailer: x\r\n\r\n") {
    client.send({&byte, 1});
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  EXPECT_THAT(client.receive(), testing::AllOf(StartsWith("HTTP/1.1 200"), HasSubstr("max_calls")));
}

TEST(HttpConnections, ARequestWithNoSureEndIsRefusedAndEndsItsConnection) {
  const Gateway server;
  const std::string chunked = post_head("/v1/info", "Transfer-Encoding: chunked");
  const std::vector<std::pair<std::string, const char*>> cases = {
      {post_head("/v1/info", "Content-Length: two"), "Content-Length"},
      {post_head("/v1/info", "Content-Length: 2\r\nContent-Length: 3"), "Content-Length"},
      {post_head("/v1/info", "Content-Length: 2\r\nTransfer-Encoding: chunked"), "Content-Length"},
      {post_head("/v1/info", "Transfer-Encoding: gzip"), "only be chunked"},
      {post_head("/v1/info", "Content-Length : 2"), "cannot be read as HTTP/1.1"},
      {chunked + "two\r\n{}\r\n0\r\n\r\n", "chunks are malformed"},
      {chunked + "2;" + std::string(70'000, 'x'), "chunks are malformed"}};
  for (const auto& [request, cause] : cases) {
    EXPECT_THAT(response_to(server, request),
                testing::AllOf(StartsWith("HTTP/1.1 400"), HasSubstr("Connection: close"),
                               HasSubstr(cause)));
  }
}

TEST(HttpConnections, ACallEndsIfItsClientStopsSendingOrReading) {
  const Gateway server({"--max-stall-seconds", "1", "--threads", "1"});
  const RawClient sender(server);
  sender.send(post_head("/v1/info", "Content-Length: 2") + "{");
  const RawClient reader(server);
  reader.send(stream_request(sweep("1e10")));
  EXPECT_TRUE(server.logs("method=Info status=CANCELLED"));
  EXPECT_TRUE(server.logs("method=Coupling status=CANCELLED"));
}

}  // namespace
}  // namespace baht::server::gateway

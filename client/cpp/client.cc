#include "baht/client/client.h"

#include <grpcpp/client_context.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <string_view>

#include "baht/client/private_server.h"
#include "baht/v1/service.grpc.pb.h"

namespace baht::client {
namespace {

using Stub = v1::BahtService::Stub;

/// Whether `address` is on this machine, where a proxy named by the environment cannot reach.
bool is_local(std::string_view address) {
  if (address.starts_with("unix:") || address.starts_with("unix-abstract:")) return true;
  for (const std::string_view scheme : {"dns:///", "dns:", "ipv4:", "ipv6:"}) {
    if (address.starts_with(scheme)) address.remove_prefix(scheme.size());
  }
  const std::string_view host = address.substr(0, address.rfind(':'));
  return host == "localhost" || host == "[::1]" || host == "[::]" || host == "0.0.0.0" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == host.npos);
}

std::shared_ptr<grpc::Channel> open_channel(const std::string& address, const Options& options) {
  grpc::ChannelArguments arguments;
  if (is_local(address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  // Despite its name, this is how long gRPC waits for one attempt to connect.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS,
                   static_cast<int>(std::clamp<std::int64_t>(options.connect_timeout.count(), 100,
                                                             std::numeric_limits<int>::max())));
  return grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
}

}  // namespace

std::string server_address(const Options& options) {
  if (!options.server.empty()) return options.server;
  const char* variable = std::getenv("BAHT_SERVER");
  return variable != nullptr ? variable : "";
}

class Client::Connection {
 public:
  explicit Connection(const Options& options)
      : address_(server_address(options)), deadline_(options.deadline) {
    if (address_.empty()) {
      address_ = private_server_.emplace(options.threads).address();
    } else if (options.threads != 0) {
      throw Error(StatusCode::kInvalidArgument,
                  "threads is for a private server, but the server at " + address_ + " is in use");
    }
    stub_ = v1::BahtService::NewStub(open_channel(address_, options));
  }

  const std::string& address() const { return address_; }

  /// The road that every call takes.
  template <class Request, class Response>
  void stream(std::unique_ptr<grpc::ClientReader<Response>> (Stub::*rpc)(grpc::ClientContext*,
                                                                         const Request&),
              const Request& request, const OnChunk& on_chunk) const {
    // Destroying the context cancels the call, which covers an exception from the callback.
    grpc::ClientContext context;
    if (deadline_) {
      // The clock counts nanoseconds in 64 bits, so a deadline of "max" would overflow it.
      constexpr std::chrono::milliseconds kLongest = std::chrono::years(100);
      context.set_deadline(std::chrono::system_clock::now() + std::min(*deadline_, kLongest));
    }
    const auto reader = (*stub_.*rpc)(&context, request);
    bool answered = false;
    for (Response response; reader->Read(&response); answered = true) {
      if (!on_chunk(response.chunk())) return context.TryCancel();
    }
    check(reader->Finish(), answered);
  }

 private:
  void check(const grpc::Status& status, bool answered) const {
    if (status.ok()) return;
    const auto code = static_cast<StatusCode>(status.error_code());
    std::string message = status.error_message();
    const std::string server = private_server_ ? "the private server" : "the server at " + address_;
    if (code == StatusCode::kUnavailable) {
      message = (answered ? "lost " : "cannot reach ") + server + ": " + message;
    } else if (message.empty()) {
      message = server + " ended the call with gRPC status " + std::to_string(status.error_code());
    }
    throw Error(code, message);
  }

  std::optional<PrivateServer> private_server_;
  std::string address_;
  std::optional<std::chrono::milliseconds> deadline_;
  std::unique_ptr<Stub> stub_;
};

Client::Client(const Options& options) : connection_(std::make_unique<Connection>(options)) {}
Client::Client(Client&&) noexcept = default;
Client& Client::operator=(Client&&) noexcept = default;
Client::~Client() = default;

const std::string& Client::address() const { return connection_->address(); }

#define BAHT_DEFINE_RPC(method, Rpc)                                                    \
  void Client::method(const v1::Rpc##Request& request, const OnChunk& on_chunk) const { \
    connection_->stream(&Stub::Rpc, request, on_chunk);                                 \
  }                                                                                     \
  Table Client::method(const v1::Rpc##Request& request) const {                         \
    Table table;                                                                        \
    method(request, [&table](const v1::Chunk& chunk) {                                  \
      table.append(chunk);                                                              \
      return true;                                                                      \
    });                                                                                 \
    return table;                                                                       \
  }
BAHT_CLIENT_RPCS(BAHT_DEFINE_RPC)

}  // namespace baht::client

#include "baht/client/client.h"

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <algorithm>
#include <charconv>
#include <thread>

#include "baht/client/access.h"
#include "baht/client/backoff.h"
#include "baht/client/private_server.h"
#include "baht/client/replicas.h"
#include "baht/client/resumption.h"
#include "baht/client/variables.h"
#include "baht/v1/service.grpc.pb.h"

namespace baht::client {
namespace {

using std::chrono::milliseconds;
using Clock = std::chrono::system_clock;
using Stub = v1::BahtService::Stub;

constexpr milliseconds kUsualPatience = std::chrono::seconds(30);
/// A call that no server has answered most likely has a wrong address, and should say so soon.
constexpr milliseconds kPatienceUnanswered{2000};
/// The clock counts nanoseconds in 64 bits, so a time of "max" would overflow it.
constexpr milliseconds kLongest = std::chrono::years(100);

/// How one try at a call ended.
struct Attempt {
  grpc::Status status;
  /// Whether the server sent anything, and whether that took the call further than before.
  bool answered = false;
  bool advanced = false;
};

/// The pause that a busy server asks for. Without one, the same request would be refused again.
std::optional<milliseconds> pushback(const grpc::ClientContext& context) {
  const auto& trailers = context.GetServerTrailingMetadata();
  const auto found = trailers.find("grpc-retry-pushback-ms");
  if (found == trailers.end()) return std::nullopt;
  std::int64_t count = -1;
  std::from_chars(found->second.begin(), found->second.end(), count);
  return count < 0 ? std::nullopt : std::optional(milliseconds(count));
}

}  // namespace

class Client::Connection {
 public:
  /// `options` have been through with_variables.
  explicit Connection(const Options& options)
      : timeout_(options.timeout),
        patience_(std::min(options.patience.value_or(kUsualPatience), kLongest)),
        access_(read_access(options)),
        private_server_(options.server.empty() ? std::make_unique<PrivateServer>(options.threads)
                                               : nullptr),
        address_(private_server_ ? private_server_->address() : options.server),
        replicas_(address_, access_) {
    for (std::size_t index = 0; index < replicas_.channel_count(); ++index) {
      stubs_.push_back(v1::BahtService::NewStub(replicas_.channel(index)));
    }
  }

  const std::string& address() const { return address_; }

  v1::InfoResponse info() const {
    v1::InfoResponse response;
    call([&](Stub& stub, grpc::ClientContext& context) {
      return Attempt{stub.Info(&context, {}, &response)};
    });
    return response;
  }

  template <class Request, class Response>
  void stream(std::unique_ptr<grpc::ClientReader<Response>> (Stub::*rpc)(grpc::ClientContext*,
                                                                         const Request&),
              const Request& request, const OnChunk& on_chunk) const {
    Resumption resumption(request.selection());
    // A request can be large, so it is copied only if its stream breaks.
    std::optional<Request> rest;
    bool broken = false;
    call([&](Stub& stub, grpc::ClientContext& context) {
      if (broken && !rest) rest = request;
      if (broken) *rest->mutable_selection() = resumption.resume();
      const auto before = resumption.reach();
      const auto reader = (stub.*rpc)(&context, rest ? *rest : request);
      Attempt attempt;
      for (Response response; reader->Read(&response); attempt.answered = true) {
        resumption.join(*response.mutable_chunk());
        if (on_chunk(response.chunk())) continue;
        context.TryCancel();
        return Attempt{};
      }
      attempt.status = reader->Finish();
      attempt.advanced = resumption.reach() > before;
      broken = broken || attempt.answered;
      return resumption.complete() ? Attempt{} : attempt;
    });
  }

 private:
  /// The road that every call takes.
  void call(const std::function<Attempt(Stub&, grpc::ClientContext&)>& try_once) const {
    const Clock::time_point end =
        timeout_ ? Clock::now() + std::min(*timeout_, kLongest) : Clock::time_point::max();
    Backoff backoff;
    for (bool answered = false;;) {
      // Destroying the context cancels the call, which covers an exception from the callback.
      grpc::ClientContext context;
      context.set_deadline(end);
      if (!access_.token.empty()) context.AddMetadata("authorization", "Bearer " + access_.token);
      const Attempt attempt = try_once(*stubs_[replicas_.pick()], context);
      if (attempt.status.ok()) return;

      const grpc::StatusCode code = attempt.status.error_code();
      const std::optional<milliseconds> asked = pushback(context);
      const bool busy = code == grpc::RESOURCE_EXHAUSTED && asked;
      // Nobody restarts a private server.
      const bool lost = code == grpc::UNAVAILABLE && !private_server_;
      // A server cancels the stream of a reader that has paused for too long.
      const bool dropped = code == grpc::CANCELLED && attempt.answered;
      answered = answered || attempt.answered || busy;
      if (!busy && !lost && !dropped) throw failure(attempt.status, answered);

      if (attempt.advanced) backoff = {};
      const auto pause =
          backoff.next(answered ? patience_ : std::min(patience_, kPatienceUnanswered),
                       asked.value_or(milliseconds(0)));
      if (!pause || *pause >= end - Clock::now()) throw failure(attempt.status, answered);
      std::this_thread::sleep_for(*pause);
    }
  }

  Error failure(const grpc::Status& status, bool answered) const {
    const auto code = static_cast<StatusCode>(status.error_code());
    const std::string& message = status.error_message();
    const bool several = address_.find(',') != address_.npos;
    const std::string server = private_server_ ? "the private server"
                               : several       ? "the servers at " + address_
                                               : "the server at " + address_;
    if (code == StatusCode::kUnavailable) {
      if (answered) return {code, "lost " + server + ": " + message};
      return {code, "cannot reach " + server + ": " + message + tls_advice(message)};
    }
    if (!message.empty()) return {code, message};
    return {code,
            server + " ended the call with gRPC status " + std::to_string(status.error_code())};
  }

  /// All that gRPC tells of a disagreement about TLS is that the other side hung up.
  std::string tls_advice(const std::string& message) const {
    const auto says = [&](const char* words) { return message.find(words) != message.npos; };
    if (says("andshake") && access_.tls) {
      return "; check that the server uses TLS, and that a trusted CA signed its certificate";
    }
    if (private_server_ || !(says("Socket closed") || says("reset by peer") || says("Broken pipe")))
      return "";
    return access_.tls ? "; it may need a client certificate that it trusts" : "; it may need TLS";
  }

  std::optional<milliseconds> timeout_;
  milliseconds patience_;
  AccessSettings access_;
  std::unique_ptr<PrivateServer> private_server_;
  std::string address_;
  Replicas replicas_;
  /// One for each channel of `replicas_`.
  std::vector<std::unique_ptr<Stub>> stubs_;
};

Client::Client(const Options& options)
    : connection_(std::make_unique<Connection>(with_variables(options))) {}
Client::Client(Client&&) noexcept = default;
Client& Client::operator=(Client&&) noexcept = default;
Client::~Client() = default;

const std::string& Client::address() const { return connection_->address(); }

v1::InfoResponse Client::info() const { return connection_->info(); }

#define BAHT_ANALYSIS(method, Rpc)                                                      \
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
#include "analyses.inc"
#undef BAHT_ANALYSIS

}  // namespace baht::client

#include "baht/server/service.h"

#include <chrono>

#include "baht/core/model/error.h"
#include "baht/server/engine.h"
#include "baht/server/log.h"
#include "baht/server/status.h"
#include "baht/v1/service.grpc.pb.h"

namespace baht::server {
namespace {

using grpc::ServerContext;
using grpc::Status;

// A split streamer lets the handler read the request, and so say why it cannot be parsed.
template <class Request, class Response>
using Call = grpc::ServerSplitStreamer<Request, Response>;

class Service final : public v1::BahtService::SplitStreamedService {
 public:
  explicit Service(Engine& engine) : engine_(engine) {}

#define BAHT_HANDLER(Rpc)                                                                       \
  Status Streamed##Rpc(ServerContext* context, Call<v1::Rpc##Request, v1::Rpc##Response>* call) \
      override {                                                                                \
    return handle(#Rpc, *context, *call);                                                       \
  }
  BAHT_HANDLER(Coupling)
  BAHT_HANDLER(Magnus)
  BAHT_HANDLER(Convergence)
  BAHT_HANDLER(Dynamics)
  BAHT_HANDLER(Frames)
  BAHT_HANDLER(Sequences)
#undef BAHT_HANDLER

 private:
  template <class Request, class Response>
  Status handle(const char* method, ServerContext& context, Call<Request, Response>& call) {
    return serve(method, context, [&](const std::function<bool()>& gone) {
      Request request;
      if (!call.Read(&request)) {
        if (gone()) throw Stopped();
        refuse(
            "the request cannot be read as a {}: it is malformed, has a string that is not UTF-8, "
            "or nests groups far past the limit",
            request.GetTypeName());
      }
      Response response;
      engine_.answer(request,
                     {*response.mutable_chunk(), [&] { return call.Write(response); }, gone});
    });
  }

  /// What does not depend on the types of a call's messages.
  static Status serve(const char* method, ServerContext& context,
                      const std::function<void(const std::function<bool()>& gone)>& work) {
    const auto start = std::chrono::steady_clock::now();
    const auto late = [&context] { return std::chrono::system_clock::now() >= context.deadline(); };
    Status status = status_of([&] { work([&] { return late() || context.IsCancelled(); }); });
    if (status.error_code() == grpc::StatusCode::CANCELLED && late()) {
      status = {grpc::StatusCode::DEADLINE_EXCEEDED, "the deadline passed"};
    }
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    log(Level::kInfo, fmt::format("{} in {:.1f} ms: {}", method, time.count(),
                                  status.ok() ? "ok" : status.error_message()));
    return status;
  }

  Engine& engine_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_service(Engine& engine) {
  return std::make_unique<Service>(engine);
}

}  // namespace baht::server

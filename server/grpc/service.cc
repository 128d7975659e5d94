#include "baht/server/grpc/service.h"

#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/support/method_handler.h>
#include <grpcpp/support/sync_stream.h>

#include <list>
#include <memory>

#include "baht/core/base/error.h"
#include "baht/server/engine.h"
#include "baht/server/grpc/call.h"
#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/info.h"

namespace baht::server {
namespace {

// A whole answer up to this size travels with its status, which saves a write. Anything more could
// pass the first flow-control window of HTTP/2, and wait on the client after the handler has
// returned, where no stall is noticed.
constexpr std::size_t kMostBytesWithStatus = 60 << 10;

// Every method is registered as a stream of bytes, which looks the same on the wire. That lets its
// handler read the request only once the caller is known, and leave the parsing to the engine.
using CallStream = grpc::ServerReaderWriter<google::protobuf::MessageLite, grpc::ByteBuffer>;

grpc::Slice read(CallStream& stream, const AdmittedCall& call) {
  grpc::ByteBuffer buffer;
  if (!call.ticket.await_client([&] { return stream.Read(&buffer); })) {
    if (call.gone()) throw Stopped();
    refuse("the call brought no request, or one past the limit max_request_bytes");
  }
  grpc::Slice wire;
  if (!buffer.TrySingleSlice(&wire).ok() && !buffer.DumpToSingleSlice(&wire).ok()) {
    throw std::runtime_error("gRPC does not hand over the request's bytes");
  }
  call.record.request_bytes = wire.size();
  return wire;
}

std::string_view bytes_of(const grpc::Slice& slice) {
  return {reinterpret_cast<const char*>(slice.begin()), slice.size()};
}

void analyse(const AnalysisRpc& rpc, Engine& engine, CallStream& stream, const AdmittedCall& call) {
  const grpc::Slice wire = read(stream, call);
  const std::unique_ptr<AnalysisRpc::Message> response(rpc.response.New());
  v1::Chunk& chunk = rpc.chunk_in(*response);
  bool first = true;
  const auto send = [&] {
    grpc::WriteOptions options;
    if (std::exchange(first, false) && chunk.progress() == 1 &&
        response->ByteSizeLong() <= kMostBytesWithStatus) {
      options.set_last_message();
    }
    if (!stream.Write(*response, options)) return false;
    call.record.rows += chunk.rows();
    return true;
  };
  engine.answer(rpc, bytes_of(wire), call.ticket, {chunk, send, call.gone});
}

class Service final : public grpc::Service {
 public:
  Service(Engine& engine, CallGate& gate) : gate_(gate) {
    for (const AnalysisRpc& rpc : list_analyses()) {
      add(rpc.method, [rpc, &engine](CallStream& stream, const AdmittedCall& call) {
        analyse(rpc, engine, stream, call);
      });
    }
    add("Info", [&engine](CallStream& stream, const AdmittedCall& call) {
      stream.WriteLast(answer_info(engine, bytes_of(read(stream, call))), {});
    });
  }

 private:
  void add(std::string_view method,
           const std::function<void(CallStream&, const AdmittedCall&)>& answer) {
    namespace internal = grpc::internal;
    const auto handle = [this, method, answer](grpc::ServerContext* context, CallStream* stream) {
      return serve_grpc_call(gate_, *context, {.method = method},
                             [&](const AdmittedCall& call) { answer(*stream, call); });
    };
    paths_.push_back(fmt::format("/{}/{}", kServiceName, method));
    AddMethod(new internal::RpcServiceMethod(
        paths_.back().c_str(), internal::RpcMethod::BIDI_STREAMING,
        new internal::TemplatedBidiStreamingHandler<CallStream, false>(handle)));
  }

  CallGate& gate_;
  /// gRPC keeps pointers to these.
  std::list<std::string> paths_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_service(Engine& engine, CallGate& gate) {
  return std::make_unique<Service>(engine, gate);
}

}  // namespace baht::server

#include "baht/server/service.h"

#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/support/method_handler.h>
#include <grpcpp/support/sync_stream.h>

#include <list>
#include <memory>

#include "baht/core/model/error.h"
#include "baht/server/analyses.h"
#include "baht/server/engine.h"
#include "baht/server/grpc_call.h"
#include "baht/server/info.h"

namespace baht::server {
namespace {

// A whole answer up to this size travels with its status, which saves a write. Anything more could
// pass the first flow-control window of HTTP/2, and wait on the client after the handler has
// returned, where no stall is noticed.
constexpr std::size_t kMostBytesWithStatus = 60 << 10;

// Every method is registered as a stream of bytes, which looks the same on the wire. That lets its
// handler read the request only once the caller is known, and leave the parsing to the engine.
using Stream = grpc::ServerReaderWriter<google::protobuf::MessageLite, grpc::ByteBuffer>;

grpc::Slice read(Stream& stream, const Visit& visit) {
  grpc::ByteBuffer buffer;
  if (!visit.ticket.talk([&] { return stream.Read(&buffer); })) {
    if (visit.gone()) throw Stopped();
    refuse("the call brought no request, or one past the limit max_request_bytes");
  }
  grpc::Slice wire;
  if (!buffer.TrySingleSlice(&wire).ok() && !buffer.DumpToSingleSlice(&wire).ok()) {
    throw std::runtime_error("gRPC does not hand over the request's bytes");
  }
  visit.record.request_bytes = wire.size();
  return wire;
}

std::string_view bytes_of(const grpc::Slice& slice) {
  return {reinterpret_cast<const char*>(slice.begin()), slice.size()};
}

void analyse(const Rpc& rpc, Engine& engine, Stream& stream, const Visit& visit) {
  const grpc::Slice wire = read(stream, visit);
  const std::unique_ptr<Rpc::Message> response(rpc.response.New());
  v1::Chunk& chunk = rpc.chunk_in(*response);
  bool first = true;
  const auto send = [&] {
    grpc::WriteOptions options;
    if (std::exchange(first, false) && chunk.progress() == 1 &&
        response->ByteSizeLong() <= kMostBytesWithStatus) {
      options.set_last_message();
    }
    if (!stream.Write(*response, options)) return false;
    visit.record.rows += chunk.rows();
    return true;
  };
  engine.answer(rpc, bytes_of(wire), visit.ticket, {chunk, send, visit.gone});
}

class Service final : public grpc::Service {
 public:
  Service(Engine& engine, Reception& reception) : reception_(reception) {
    for (const Rpc& rpc : list_analyses()) {
      add(rpc.method, [rpc, &engine](Stream& stream, const Visit& visit) {
        analyse(rpc, engine, stream, visit);
      });
    }
    add("Info", [&engine](Stream& stream, const Visit& visit) {
      stream.WriteLast(answer_info(engine, bytes_of(read(stream, visit))), {});
    });
  }

 private:
  void add(std::string_view method, const std::function<void(Stream&, const Visit&)>& answer) {
    namespace internal = grpc::internal;
    const auto handle = [this, method, answer](grpc::ServerContext* context, Stream* stream) {
      return receive(reception_, *context, {.method = method},
                     [&](const Visit& visit) { answer(*stream, visit); });
    };
    paths_.push_back(fmt::format("/{}/{}", kServiceName, method));
    AddMethod(new internal::RpcServiceMethod(
        paths_.back().c_str(), internal::RpcMethod::BIDI_STREAMING,
        new internal::TemplatedBidiStreamingHandler<Stream, false>(handle)));
  }

  Reception& reception_;
  /// gRPC keeps pointers to these.
  std::list<std::string> paths_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_service(Engine& engine, Reception& reception) {
  return std::make_unique<Service>(engine, reception);
}

}  // namespace baht::server

#include "baht/server/service.h"

#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/support/method_handler.h>
#include <grpcpp/support/sync_stream.h>

#include <cstring>

#include "baht/core/model/error.h"
#include "baht/server/analyses.h"
#include "baht/server/engine.h"
#include "baht/server/grpc_call.h"
#include "baht/server/info.h"

namespace baht::server {
namespace {

// A whole answer up to this size travels with its status, which saves a write. Anything more could
// wait on the client after the handler has returned, where no stall is noticed.
constexpr std::size_t kMostBytesWithStatus = 16 << 10;

// Every method is registered as a stream of bytes, which looks the same on the wire. That lets its
// handler read the request only once the caller is known, and leave the parsing to the engine.
using Stream = grpc::ServerReaderWriter<google::protobuf::MessageLite, grpc::ByteBuffer>;

grpc::Slice read(Stream& stream, const Visit& visit) {
  grpc::ByteBuffer buffer;
  if (!visit.place.talk([&] { return stream.Read(&buffer); })) {
    if (visit.gone()) throw Stopped();
    refuse("the call brought no request, or one past the limit max-request-bytes");
  }
  grpc::Slice wire;
  if (!buffer.TrySingleSlice(&wire).ok() && !buffer.DumpToSingleSlice(&wire).ok()) {
    refuse("the request cannot be decompressed");
  }
  visit.record.request_bytes = wire.size();
  return wire;
}

template <class Request, class Response>
void analyse(Engine& engine, Stream& stream, const Visit& visit) {
  const grpc::Slice wire = read(stream, visit);
  Response response;
  bool first = true;
  const auto send = [&](bool last) {
    grpc::WriteOptions options;
    if (std::exchange(first, false) && last && response.ByteSizeLong() <= kMostBytesWithStatus) {
      options.set_last_message();
    }
    if (!stream.Write(response, options)) return false;
    visit.record.rows += response.chunk().rows();
    return true;
  };
  engine.answer<Request>(visit.place, {reinterpret_cast<const char*>(wire.begin()), wire.size()},
                         {*response.mutable_chunk(), send, visit.gone});
}

void describe(Engine& engine, Stream& stream, const Visit& visit) {
  if (const std::size_t bytes = read(stream, visit).size(); bytes != 0) {
    refuse("the request has {} bytes, but this server knows no field of an InfoRequest", bytes);
  }
  stream.WriteLast(info_of(engine), {});
}

class Service final : public grpc::Service {
 public:
  Service(Engine& engine, Reception& reception) : engine_(engine), reception_(reception) {
    for_each_analysis([this]<class Request, class Response>(const char* path) {
      add(path, analyse<Request, Response>);
    });
    add("/baht.v1.BahtService/Info", describe);
  }

 private:
  void add(const char* path, void (*answer)(Engine&, Stream&, const Visit&)) {
    namespace rpc = grpc::internal;
    const std::string_view method = std::strrchr(path, '/') + 1;
    const auto handle = [this, method, answer](grpc::ServerContext* context, Stream* stream) {
      return receive(reception_, *context, {.method = method},
                     [&](const Visit& visit) { answer(engine_, *stream, visit); });
    };
    AddMethod(
        new rpc::RpcServiceMethod(path, rpc::RpcMethod::BIDI_STREAMING,
                                  new rpc::TemplatedBidiStreamingHandler<Stream, false>(handle)));
  }

  Engine& engine_;
  Reception& reception_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_service(Engine& engine, Reception& reception) {
  return std::make_unique<Service>(engine, reception);
}

}  // namespace baht::server

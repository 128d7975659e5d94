// gRPC's own reflection service has no place for a check of the caller. So it runs in a second
// server, which has no port and starts at its first use, and checked calls are relayed to that.
#include "baht/server/grpc/reflection.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <mutex>

#include "baht/core/base/error.h"
#include "baht/server/grpc/call.h"
#include "baht/v1/service.grpc.pb.h"

namespace baht::server {
namespace {

using grpc::ByteBuffer;
using grpc::internal::RpcMethod;
using ByteStream = grpc::ServerReaderWriter<ByteBuffer, ByteBuffer>;

// The two versions have the same messages.
constexpr const char* kV1 = "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo";
constexpr const char* kV1Alpha = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";

// Once it is linked, gRPC's reflection joins every server unless it is taken out.
class WithoutOpenReflection final : public grpc::ServerBuilderOption {
  void UpdateArguments(grpc::ChannelArguments*) override {}
  void UpdatePlugins(std::vector<std::unique_ptr<grpc::ServerBuilderPlugin>>* plugins) override {
    std::erase_if(*plugins, [](const auto& plugin) {
      return dynamic_cast<grpc::reflection::ProtoServerReflectionPlugin*>(plugin.get()) != nullptr;
    });
  }
};

class Reflection final : public grpc::Service {
 public:
  explicit Reflection(CallGate& gate) : gate_(gate) {
    using Handler = grpc::internal::BidiStreamingHandler<Reflection, ByteBuffer, ByteBuffer>;
    for (const char* name : {kV1, kV1Alpha}) {
      AddMethod(new grpc::internal::RpcServiceMethod(name, RpcMethod::BIDI_STREAMING,
                                                     new Handler(&Reflection::handle, this)));
    }
  }

 private:
  grpc::Status handle(grpc::ServerContext* context, ByteStream* stream) {
    // Tools keep this stream open for as long as they run.
    return serve_grpc_call(gate_, *context, {.method = "Reflection", .awaited = false},
                           [&](const AdmittedCall& call) { relay(*stream, call); });
  }

  void relay(ByteStream& stream, const AdmittedCall& call) {
    std::call_once(started_, [this] {
      // Nothing else names the service's descriptor, so the linker would leave it out.
      google::protobuf::internal::AssignDescriptors(&descriptor_table_baht_2fv1_2fservice_2eproto);
      grpc::ServerBuilder builder;
      inner_ = builder.RegisterService(&listed_).BuildAndStart();
      if (inner_ == nullptr) throw std::runtime_error("reflection cannot start");
      channel_ = inner_->InProcessChannel({});
    });
    grpc::ClientContext context;
    const std::unique_ptr<grpc::ClientReaderWriter<ByteBuffer, ByteBuffer>> inner(
        grpc::internal::ClientReaderWriterFactory<ByteBuffer, ByteBuffer>::Create(
            channel_.get(), RpcMethod(kV1Alpha, RpcMethod::BIDI_STREAMING), &context));
    bool answered = true;
    for (ByteBuffer request, response;
         call.ticket.await_client([&] { return stream.Read(&request); });) {
      call.record.request_bytes += request.Length();
      answered = inner->Write(request) && inner->Read(&response);
      if (!answered || !call.ticket.await_client([&] { return stream.Write(response); })) break;
    }
    context.TryCancel();
    inner->Finish();
    if (!answered) refuse("the request cannot be read as a ServerReflectionRequest");
  }

  CallGate& gate_;
  // There only to be listed: it is never called.
  v1::BahtService::Service listed_;
  std::once_flag started_;
  std::unique_ptr<grpc::Server> inner_;
  std::shared_ptr<grpc::Channel> channel_;
};

}  // namespace

std::unique_ptr<grpc::Service> add_reflection(grpc::ServerBuilder& builder, CallGate& gate) {
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  auto service = std::make_unique<Reflection>(gate);
  builder.SetOption(std::make_unique<WithoutOpenReflection>()).RegisterService(service.get());
  return service;
}

}  // namespace baht::server

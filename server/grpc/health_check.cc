#include "baht/server/grpc/health_check.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/impl/client_unary_call.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include <chrono>
#include <stdexcept>

#include "baht/core/base/error.h"
#include "baht/server/address.h"
#include "baht/server/settings_file.h"
#include "grpc/health/v1/health.pb.h"

namespace baht::server {
namespace {

// The probe sends no secret and asks its own machine, under a name that the certificate need not
// have. So it does not verify the server.
std::shared_ptr<grpc::ChannelCredentials> probe_credentials(const TlsFiles& files) {
  if (files.certificate.empty()) return grpc::InsecureChannelCredentials();
  namespace tls = grpc::experimental;
  tls::TlsChannelCredentialsOptions options;
  // gRPC wants roots all the same, and a slim image has none.
  options.set_certificate_provider(std::make_shared<tls::StaticDataCertificateProvider>(
      read_settings_file("--tls-cert", files.certificate)));
  options.watch_root_certs();
  options.set_verify_server_certs(false);
  options.set_certificate_verifier(std::make_shared<tls::NoOpCertificateVerifier>());
  options.set_check_call_host(false);
  return tls::TlsCredentials(options);
}

}  // namespace

void check_health(const ServerOptions& options) {
  Address address = parse_address(options.listen);
  // gRPC listens on both families at either wildcard.
  if (address.host == "0.0.0.0" || address.host == "[::]") address.host = "127.0.0.1";
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto channel =
      grpc::CreateCustomChannel(address.text(), probe_credentials(options.tls), arguments);
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(3));
  const grpc::health::v1::HealthCheckRequest service;
  grpc::health::v1::HealthCheckResponse state;
  const grpc::Status status = grpc::internal::BlockingUnaryCall(
      channel.get(), {"/grpc.health.v1.Health/Check", grpc::internal::RpcMethod::NORMAL_RPC},
      &context, service, &state);
  if (!status.ok() || state.status() != grpc::health::v1::HealthCheckResponse::SERVING) {
    throw std::runtime_error(fmt::format("{} is not serving: {}", quote(address.text(), 120),
                                         status.ok() ? "it is stopping" : status.error_message()));
  }
}

}  // namespace baht::server

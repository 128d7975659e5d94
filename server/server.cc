#include "baht/server/server.h"

#include <absl/synchronization/mutex.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <chrono>
#include <limits>

#include "baht/core/base/error.h"
#include "baht/server/address.h"
#include "baht/server/call_gate.h"
#include "baht/server/engine.h"
#include "baht/server/grpc/reflection.h"
#include "baht/server/grpc/service.h"
#include "baht/server/http/gateway.h"
#include "baht/server/telemetry/log.h"
#include "baht/server/telemetry/metrics.h"

namespace baht::server {
namespace {

using namespace std::chrono_literals;

// Threads beyond those of admitted calls: they poll, and tell the rest when to try again.
constexpr int kSpareThreads = 32;

void check_exposure(std::string_view flag, const Address& address, const ServerOptions& options) {
  if (address.is_local() || !options.tls.client_ca.empty()) return;
  if (!options.tokens.empty()) {
    if (options.tls.certificate.empty()) {
      log(LogLevel::kWarning, "tokens cross the network in the clear unless a proxy adds TLS");
    }
  } else if (options.allow_unauthenticated) {
    log(LogLevel::kWarning, "whoever can reach this server may use it");
  } else {
    refuse(
        "{} is {}, which other machines may reach, so it needs --tokens, --tls-client-ca or "
        "--allow-unauthenticated",
        flag, quote(address.text(), 120));
  }
}

std::shared_ptr<grpc::ServerCredentials> credentials(const std::optional<TlsPem>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  // The gate insists on a certificate, not the handshake, so that health needs none.
  grpc::SslServerCredentialsOptions options(tls->client_ca.empty()
                                                ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                                : GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls->client_ca;
  options.pem_key_cert_pairs = {{tls->key, tls->certificate}};
  return grpc::SslServerCredentials(options);
}

void configure(grpc::ServerBuilder& builder, const Address& address, const Capacity& capacity,
               std::uint64_t age_seconds) {
  // Otherwise a second server on a busy port would quietly take half of the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.SetMaxReceiveMessageSize(static_cast<int>(capacity.request_bytes));
  // gRPC would inflate a message whole before it holds it against that limit.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  // Past the quota for uploads, gRPC cancels some.
  builder.SetResourceQuota(grpc::ResourceQuota()
                               .SetMaxThreads(static_cast<int>(capacity.calls) + kSpareThreads)
                               .Resize(capacity.upload_bytes()));
  // With the default of 2, a few clients at once make gRPC start a thread for most calls.
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, 8);
  // The kernel reports a dead peer of a Unix socket, and a suspended one is not dead. Left alone,
  // gRPC would ping it after two hours, and drop it 20 s later.
  constexpr int kNever = std::numeric_limits<int>::max();
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS,
                             address.socket_path.empty() ? 60'000 : kNever);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // Clients may ping too, also between calls.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  // A Unix socket has no name to look up, and so no replica to find.
  if (age_seconds > 0 && address.socket_path.empty()) {
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_MS,
                               static_cast<int>(1000 * age_seconds));
    // Calls that are running keep the old connection for as long as they need it.
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_GRACE_MS, kNever);
  }
}

}  // namespace

Server::Server(const ServerOptions& options) {
  // Debian's Abseil has it on, and it costs every lock in gRPC a search of a graph.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  Address address = parse_address(options.listen);
  const std::optional<TlsPem> tls = read_tls(options.tls);
  AccessPolicy access{.needs_certificate = !options.tls.client_ca.empty()};
  if (!options.tokens.empty()) access.tokens = read_tokens(options.tokens);
  check_exposure("--listen", address, options);
  std::optional<Address> http;
  if (!options.http.empty()) {
    http = parse_host_port(options.http, "--http");
    check_exposure("--http", *http, options);
  } else if (!options.http_hosts.empty()) {
    refuse("--http-hosts needs --http");
  }

  engine_ = std::make_unique<Engine>(options.threads, options.capacity);
  if (!options.metrics.empty()) metrics_ = std::make_unique<Metrics>(options.metrics, *engine_);
  gate_ = std::make_unique<CallGate>(std::move(access), *engine_, metrics_.get());
  if (http) http_ = std::make_unique<HttpGateway>(*http, options.http_hosts, tls, *engine_, *gate_);
  service_ = make_service(*engine_, *gate_);
  if (address.socket_path.empty() || !socket_in_use(address.socket_path)) {
    grpc::EnableDefaultHealthCheckService(true);
    grpc::ServerBuilder builder;
    configure(builder, address, engine_->capacity(), options.connection_age_seconds);
    builder.AddListeningPort(address.text(), credentials(tls), &address.port);
    builder.RegisterService(service_.get());
    reflection_ = add_reflection(builder, *gate_);
    server_ = builder.BuildAndStart();
  }
  if (server_ == nullptr) {
    gate_->cancel_running();
    fail_to_serve("gRPC", parse_address(options.listen));
  }
  server_->GetHealthCheckService()->SetServingStatus(kServiceName, true);
  address_ = address.text();
  log(LogLevel::kInfo, fmt::format("serving on {} with {} threads", address_, engine_->threads()));
  if (metrics_)
    log(LogLevel::kInfo, fmt::format("metrics at http://{}/metrics", metrics_address()));
}

Server::~Server() {
  gate_->cancel_running();
  // Long enough for the last statuses to leave. gRPC ends what is left with UNAVAILABLE too.
  server_->Shutdown(std::chrono::system_clock::now() + 200ms);
}

std::string Server::metrics_address() const { return metrics_ ? metrics_->address() : ""; }

std::string Server::http_url() const { return http_ ? http_->url() : ""; }

void Server::drain() {
  server_->GetHealthCheckService()->Shutdown();
  gate_->close();
}

bool Server::idle() const { return gate_->idle(); }

}  // namespace baht::server

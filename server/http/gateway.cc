#include "baht/server/http/gateway.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <map>

#include "baht/server/http/answer.h"
#include "baht/server/http/host_policy.h"
#include "baht/server/http/listener.h"
#include "baht/server/http/page.h"
#include "baht/server/http/upload.h"
#include "baht/server/requests/info.h"

namespace baht::server {
namespace {

ListenerLimits listener_limits(const Capacity& capacity) {
  // Only an admitted call keeps its thread for long. These serve health, the page and refusals.
  constexpr std::uint64_t kSpareHandlers = 16;
  // The most that a connection holds outside a call: a head, or the buffers of TLS.
  constexpr std::uint64_t kBytesPerConnection = 128 << 10;
  const std::uint64_t by_memory =
      std::max(capacity.memory_bytes / 4 / kBytesPerConnection, capacity.calls + 256);
  // A quarter of the descriptors are left to gRPC and the metrics, and more of a very low limit.
  const std::uint64_t files = open_file_limit();
  const std::uint64_t by_files =
      files - std::max(files / 4, std::min<std::uint64_t>(files / 2, 64));
  return {.connections = std::min(by_memory, by_files),
          .handlers = capacity.calls + kSpareHandlers};
}

// What the log and the metrics call a request that is for no RPC.
constexpr std::string_view kNoMethod = "Other";

struct Route {
  std::string_view method;
  const google::protobuf::Descriptor& request;
  std::function<void(std::string_view wire, HttpExchange&, const AdmittedCall&)> answer;
  bool takes_get = false;
};

std::map<std::string, Route> list_routes(Engine& engine) {
  std::map<std::string, Route> routes;
  const auto add = [&routes](const Route& route) {
    routes.emplace("/v1/" + absl::AsciiStrToLower(std::string(route.method)), route);
  };
  for (const AnalysisRpc& rpc : list_analyses()) {
    add({rpc.method, *rpc.request.GetDescriptor(),
         [rpc, &engine](std::string_view wire, HttpExchange& exchange, const AdmittedCall& call) {
           send_analysis(rpc, wire, engine, exchange, call);
         }});
  }
  add({"Info", *v1::InfoRequest::descriptor(),
       [&engine](std::string_view wire, HttpExchange& exchange, const AdmittedCall& call) {
         send_document(answer_info(engine, wire), exchange, call);
       }});
  routes.at("/v1/info").takes_get = routes.at("/v1/sequences").takes_get = true;
  return routes;
}

const PageFile* find_page_file(const std::string& path) {
  for (const PageFile& file : page_files()) {
    if ((path == "/" ? "/index.html" : path) == "/" + std::string(file.name)) return &file;
  }
  return nullptr;
}

}  // namespace

class HttpGateway::Router {
 public:
  Router(Address& address, const std::string& hosts, const std::optional<TlsPem>& tls,
         Engine& engine, CallGate& gate)
      : gate_(gate),
        hosts_(address.host, hosts),
        uploads_{engine.capacity()},
        routes_(list_routes(engine)),
        listener_(address, tls, listener_limits(engine.capacity()),
                  [this](HttpConnection& connection) {
                    HttpExchange exchange(connection, !gate_.is_closed());
                    serve(exchange);
                    return std::move(exchange).ending();
                  }) {}

 private:
  void serve(HttpExchange& exchange) {
    const HttpRequest& request = exchange.request();
    if (!request.fault.empty()) return turn_away(exchange, Code::kInvalidArgument, request.fault);
    if (request.path == "/healthz") return serve_health(exchange);
    const auto route = routes_.find(request.path);
    if (const auto reason = cross_site_refusal(request, route != routes_.end())) {
      return turn_away(exchange, Code::kPermissionDenied, *reason);
    }
    if (route != routes_.end()) return serve_call(route->second, exchange);
    if (const PageFile* file = find_page_file(request.path)) {
      if (allows(exchange, {"GET", "HEAD"}))
        exchange.respond(200, file->content_type, file->content);
      return;
    }
    std::string message = fmt::format("there is no {}; the calls are", quote(request.path));
    for (const auto& known : routes_) message += " " + known.first;
    turn_away(exchange, Code::kNotFound, message);
  }

  void serve_health(HttpExchange& exchange) {
    if (!allows(exchange, {"GET", "HEAD"})) return;
    if (gate_.is_closed()) return exchange.fail(stopping_status());
    exchange.respond(200, kJsonType, "{\"status\":\"SERVING\"}\n");
  }

  void serve_call(const Route& route, HttpExchange& exchange) {
    if (!(route.takes_get ? allows(exchange, {"GET", "POST"}) : allows(exchange, {"POST"}))) return;
    HttpConnection& connection = exchange.connection();
    const std::string& authorization = exchange.request().authorization;
    const Status status =
        gate_.serve({.method = route.method,
                     .peer = connection.peer(),
                     .credentials = {authorization, connection.certificate()},
                     .cancelled = [&connection] { return connection.gone(); },
                     .abort = [&connection] { connection.abort(); }},
                    [&](const AdmittedCall& call) {
                      Upload upload(exchange, uploads_);
                      route.answer(upload.read(route.request, call), exchange, call);
                    });
    if (status.code != Code::kOk) exchange.fail(status);
  }

  // Why a browser must not be served, if so. Another site may link to the page, but not call.
  std::optional<std::string> cross_site_refusal(const HttpRequest& request, bool is_call) const {
    const std::string& host = request.host;
    if (gate_.is_open_to_all() && !host.empty() && !hosts_.is_named_by(host)) {
      return fmt::format(
          "Host is {}, but this server only answers to an IP address, localhost or "
          "a name in --http-hosts",
          quote(host));
    }
    if (is_call && !hosts_.is_source(request.origin, request.sec_fetch_site, host)) {
      return "another site's page may not call this server; behind a proxy, put the proxy's name "
             "in --http-hosts";
    }
    return {};
  }

  // Turns the request away unless it has one of these methods.
  bool allows(HttpExchange& exchange, std::initializer_list<const char*> methods) {
    const HttpRequest& request = exchange.request();
    if (std::ranges::find(methods, request.method) != methods.end()) return true;
    const std::string listed = absl::StrJoin(methods, ", ");
    exchange.add_header("Allow", listed);
    turn_away(exchange, Code::kUnimplemented, fmt::format("{} takes {}", request.path, listed));
    return false;
  }

  void turn_away(HttpExchange& exchange, Code code, const std::string& message) {
    const auto route = routes_.find(exchange.request().path);
    const CallRecord record{.method = route == routes_.end() ? kNoMethod : route->second.method,
                            .peer = exchange.connection().peer(),
                            .status = {code, message}};
    gate_.report(record);
    exchange.fail(record.status);
  }

  CallGate& gate_;
  const HostPolicy hosts_;
  UploadBudget uploads_;
  const std::map<std::string, Route> routes_;
  /// Last, so that its threads start last and end first.
  HttpListener listener_;
};

HttpGateway::HttpGateway(Address address, const std::string& hosts,
                         const std::optional<TlsPem>& tls, Engine& engine, CallGate& gate)
    : router_(std::make_unique<Router>(address, hosts, tls, engine, gate)),
      url_((tls ? "https://" : "http://") + address.text()) {}

HttpGateway::~HttpGateway() = default;

}  // namespace baht::server

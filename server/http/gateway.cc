#include "baht/server/http/gateway.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

#include <map>

#include "baht/server/http/answer.h"
#include "baht/server/http/listener.h"
#include "baht/server/http/page.h"
#include "baht/server/http/site.h"
#include "baht/server/http/upload.h"
#include "baht/server/info.h"

namespace baht::server {
namespace {

// Beyond those of admitted calls: they fetch the page, and tell the rest when to try again.
constexpr int kSpareConnections = 256;

// What the log and the metrics call a request that is for no RPC.
constexpr std::string_view kNoMethod = "Other";

struct Route {
  std::string_view method;
  const google::protobuf::Descriptor& request;
  std::function<void(std::string_view wire, Exchange&, const Visit&)> answer;
  bool takes_get = false;
};

std::map<std::string, Route> list_routes(Engine& engine) {
  std::map<std::string, Route> routes;
  const auto add = [&routes](const Route& route) {
    routes.emplace("/v1/" + absl::AsciiStrToLower(std::string(route.method)), route);
  };
  for (const Rpc& rpc : list_analyses()) {
    add({rpc.method, *rpc.request.GetDescriptor(),
         [rpc, &engine](std::string_view wire, Exchange& exchange, const Visit& visit) {
           send_analysis(rpc, wire, engine, exchange, visit);
         }});
  }
  add({"Info", *v1::InfoRequest::descriptor(),
       [&engine](std::string_view wire, Exchange& exchange, const Visit& visit) {
         send_document(answer_info(engine, wire), exchange, visit);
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
  Router(Address& address, const std::string& hosts, const std::optional<Tls>& tls, Engine& engine,
         Reception& reception)
      : reception_(reception),
        site_(address.host, hosts),
        uploads_{engine.capacity()},
        routes_(list_routes(engine)),
        listener_(address, tls, static_cast<int>(engine.capacity().calls) + kSpareConnections,
                  {.takes_body = [this](const std::string& path) { return routes_.contains(path); },
                   .serve = [this](Exchange& exchange) { serve(exchange); },
                   .refuse = [this](Exchange& exchange) { refuse_unreadable(exchange); },
                   .is_closed = [this] { return reception_.is_closed(); }}) {}

 private:
  void serve(Exchange& exchange) {
    const httplib::Request& request = exchange.request();
    if (request.path == "/healthz") return serve_health(exchange);
    const auto route = routes_.find(request.path);
    if (const auto reason = objection(request, route != routes_.end())) {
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

  void serve_health(Exchange& exchange) {
    if (!allows(exchange, {"GET", "HEAD"})) return;
    if (reception_.is_closed()) return exchange.fail(stopping_status());
    exchange.respond(200, kJsonType, "{\"status\":\"SERVING\"}\n");
  }

  void serve_call(const Route& route, Exchange& exchange) {
    if (!(route.takes_get ? allows(exchange, {"GET", "POST"}) : allows(exchange, {"POST"}))) return;
    HttpConnection& connection = exchange.connection();
    const std::string authorization = exchange.request().get_header_value("Authorization");
    connection.set_patient(true);
    const Status status =
        reception_.receive({.method = route.method,
                            .peer = connection.peer(),
                            .credentials = {authorization, connection.certificate()},
                            .cancelled = [&connection] { return connection.gone(); },
                            .abort = [&connection] { connection.abort(); }},
                           [&](const Visit& visit) {
                             Upload upload(exchange, uploads_);
                             route.answer(upload.read(route.request, visit), exchange, visit);
                           });
    connection.set_patient(false);
    if (status.code != Code::kOk) exchange.fail(status);
  }

  // Why a browser must not be served, if so. Another site may link to the page, but not call.
  std::optional<std::string> objection(const httplib::Request& request, bool is_call) const {
    const std::string host = request.get_header_value("Host");
    if (reception_.is_open_to_all() && !host.empty() && !site_.is_named_by(host)) {
      return fmt::format(
          "Host is {}, but this server only answers to an IP address, localhost or "
          "a name in --http-hosts",
          quote(host));
    }
    if (is_call && !site_.is_source(request.get_header_value("Origin"),
                                    request.get_header_value("Sec-Fetch-Site"), host)) {
      return "another site's page may not call this server; behind a proxy, put the proxy's name "
             "in --http-hosts";
    }
    return {};
  }

  // Turns the request away unless it has one of these methods.
  bool allows(Exchange& exchange, std::initializer_list<const char*> methods) {
    const httplib::Request& request = exchange.request();
    if (std::ranges::find(methods, request.method) != methods.end()) return true;
    const std::string listed = absl::StrJoin(methods, ", ");
    exchange.add_header("Allow", listed);
    turn_away(exchange, Code::kUnimplemented, fmt::format("{} takes {}", request.path, listed));
    return false;
  }

  void refuse_unreadable(Exchange& exchange) {
    turn_away(exchange, Code::kInvalidArgument,
              "the request cannot be read as HTTP/1.1, or its headers are too long");
  }

  void turn_away(Exchange& exchange, Code code, const std::string& message) {
    const auto route = routes_.find(exchange.request().path);
    const Record record{.method = route == routes_.end() ? kNoMethod : route->second.method,
                        .peer = exchange.connection().peer(),
                        .status = {code, message}};
    reception_.report(record);
    exchange.fail(record.status);
  }

  Reception& reception_;
  const Site site_;
  Uploads uploads_;
  const std::map<std::string, Route> routes_;
  /// Last, so that its threads start last and end first.
  HttpListener listener_;
};

HttpGateway::HttpGateway(Address address, const std::string& hosts, const std::optional<Tls>& tls,
                         Engine& engine, Reception& reception)
    : router_(std::make_unique<Router>(address, hosts, tls, engine, reception)),
      url_((tls ? "https://" : "http://") + address.text()) {}

HttpGateway::~HttpGateway() = default;

}  // namespace baht::server

#include "baht/server/http.h"

#include <absl/strings/match.h>

#include <charconv>
#include <map>

#include "baht/server/analyses.h"
#include "baht/server/engine.h"
#include "baht/server/http_listener.h"
#include "baht/server/http_site.h"
#include "baht/server/info.h"
#include "baht/server/json.h"
#include "baht/server/log.h"
#include "baht/server/page.h"
#include "baht/server/reception.h"

namespace baht::server {
namespace {

// What one document may hold, and the memory that a value takes as a number and then as text.
constexpr std::uint64_t kMostJoinedValues = 5'000'000;
constexpr std::size_t kMostJoinedBytes = 64 << 20;
constexpr double kJoinedBytesPerValue = 64;
constexpr std::string_view kStreamAdvice =
    "choose fewer columns or rows with selection, or stream it with the header "
    "'Accept: application/x-ndjson'";

// Larger bodies are converted one at a time.
constexpr std::size_t kLightBodyBytes = 256 << 10;
// Beyond those of admitted calls: they fetch the page, and tell the rest when to try again.
constexpr int kSpareConnections = 256;

constexpr const char* kJsonType = "application/json";
constexpr const char* kLinesType = "application/x-ndjson";
constexpr std::array<std::pair<const char*, const char*>, 4> kHttpHeaders = {
    {{"Content-Security-Policy",
      "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; "
      "form-action 'self'"},
     {"X-Content-Type-Options", "nosniff"},
     {"Referrer-Policy", "same-origin"},
     {"Cache-Control", "no-store"}}};

int http_code(Code code) {
  switch (code) {
    case Code::kOk:
      return 200;
    case Code::kInvalidArgument:
      return 400;
    case Code::kUnauthenticated:
      return 401;
    case Code::kResourceExhausted:
      return 429;
    case Code::kCancelled:
      return 499;
    case Code::kInternal:
      return 500;
    case Code::kUnavailable:
      return 503;
    case Code::kDeadlineExceeded:
      return 504;
  }
  return 500;
}

std::string error_line(int code, std::string_view status, std::string_view message) {
  return fmt::format("{{\"error\":{{\"code\":{},\"status\":\"{}\",\"message\":{}}}}}\n", code,
                     status, json_string(message));
}

void set_error(httplib::Response& response, int code, std::string_view status,
               std::string_view message) {
  response.status = code;
  response.set_content(error_line(code, status, message), kJsonType);
}

std::string json_line(const google::protobuf::Message& message) {
  std::string line;
  append_json(message, line);
  line += '\n';
  return line;
}

void join_chunk(const v1::Chunk& next, v1::Chunk& whole) {
  if (whole.columns().empty()) {
    whole = next;
    return;
  }
  if (whole.rows() == 0) whole.set_offset(next.offset());
  whole.set_rows(whole.rows() + next.rows());
  whole.set_total_rows(next.total_rows());
  whole.set_progress(next.progress());
  whole.mutable_notes()->MergeFrom(next.notes());
  for (int c = 0; c < next.columns_size(); ++c)
    whole.mutable_columns(c)->MergeFrom(next.columns(c));
}

// Bodies arrive before the engine can book their memory, so together they have a quota.
struct Uploads {
  std::uint64_t most_bytes = 0;
  std::atomic<std::uint64_t> bytes = 0;
  std::timed_mutex heavy_conversion;
};

// One call's request and response. A result is written here and not by the library, because that
// must happen while the call has its place, and a stream's status is not known before it starts.
class HttpCall {
 public:
  /// `reader` is null for a GET.
  HttpCall(const httplib::Request& request, const httplib::ContentReader* reader, Engine& engine,
           Uploads& uploads)
      : request_(request), reader_(reader), engine_(engine), uploads_(uploads) {}
  HttpCall(const HttpCall&) = delete;
  HttpCall& operator=(const HttpCall&) = delete;
  ~HttpCall() { uploads_.bytes -= uploaded_; }

  template <class Request, class Response>
  void analyse(const Visit& visit) {
    const std::string wire = read(*Request::descriptor(), visit);
    Response response;
    if (absl::StrContains(absl::AsciiStrToLower(request_.get_header_value("Accept")), kLinesType)) {
      engine_.answer<Request>(visit.place, wire,
                              streamed(response, *response.mutable_chunk(), visit));
      visit.place.talk([this] { return end_lines(); });
    } else {
      v1::Chunk next;
      engine_.answer<Request>(visit.place, wire, joined(next, *response.mutable_chunk(), visit));
      send_document(response, visit);
      visit.record.rows = response.chunk().rows();
    }
  }

  void describe(const Visit& visit) {
    read(*v1::InfoRequest::descriptor(), visit);
    send_document(info_of(engine_), visit);
  }

  void fail(const Status& status, httplib::Response& response) {
    const int code = refusal_code_.value_or(http_code(status.code));
    if (streaming_) {
      if (send_line(error_line(code, name_of(status.code), status.message))) end_lines();
      return;
    }
    set_error(response, code, name_of(status.code), status.message);
    if (status.code == Code::kUnauthenticated) response.set_header("WWW-Authenticate", "Bearer");
    if (status.retry_after) {
      const auto seconds = std::chrono::ceil<std::chrono::seconds>(*status.retry_after);
      response.set_header("Retry-After", std::to_string(seconds.count()));
    }
  }

 private:
  [[noreturn]] void refuse_as(int code, const std::string& message) {
    refusal_code_ = code;
    throw InvalidInput(message);
  }

  void check_size(std::uint64_t bytes) {
    if (const std::uint64_t most = engine_.capacity().request_bytes; bytes > most) {
      refuse_as(413, fmt::format("the request is past the limit of {} request_bytes", most));
    }
  }

  // Whether there is a body. The library would wait for one that was never announced.
  bool check_headers() {
    const std::string type = request_.get_header_value("Content-Type");
    if (!absl::EqualsIgnoreCase(absl::StripAsciiWhitespace(type.substr(0, type.find(';'))),
                                kJsonType)) {
      refuse_as(415, fmt::format("Content-Type is {}, but it must be {}", quote(type), kJsonType));
    }
    if (const std::string coding = request_.get_header_value("Content-Encoding");
        !coding.empty() && coding != "identity") {
      refuse_as(415, fmt::format("Content-Encoding is {}, but the body must not be compressed",
                                 quote(coding)));
    }
    if (const std::string coding = request_.get_header_value("Transfer-Encoding");
        !coding.empty()) {
      if (absl::EqualsIgnoreCase(coding, "chunked")) return true;
      refuse("Transfer-Encoding is {}, but it can only be chunked", quote(coding));
    }
    const std::string length = request_.get_header_value("Content-Length");
    if (length.empty()) return false;
    std::uint64_t bytes = 0;
    const auto number = std::from_chars(length.data(), length.data() + length.size(), bytes);
    if (number.ec != std::errc() || *number.ptr != '\0') {
      refuse("Content-Length is {}, but it must be a number of bytes", quote(length));
    }
    check_size(bytes);
    return bytes > 0;
  }

  std::string read_body(const Visit& visit) {
    std::string body;
    if (reader_ == nullptr || !check_headers()) return body;
    bool has_room = true;
    const auto take = [&](const char* bytes, std::size_t size) {
      connection_.allow_more();
      uploaded_ += size;
      has_room = (uploads_.bytes += size) <= uploads_.most_bytes || uploaded_ <= kLightBodyBytes;
      if (!has_room || uploaded_ > engine_.capacity().request_bytes) return false;
      body.append(bytes, size);
      return true;
    };
    const bool whole = visit.place.talk([&] { return (*reader_)(take); });
    visit.record.request_bytes = uploaded_;
    check_size(uploaded_);
    if (!has_room) throw Busy("it has no room for another large upload", std::chrono::seconds(1));
    if (!whole && visit.gone()) throw Stopped();
    if (!whole) refuse("the body broke off, or its chunks are malformed");
    return body;
  }

  std::string read(const google::protobuf::Descriptor& type, const Visit& visit) {
    if (request_.target.find('?') != std::string::npos) {
      refuse("the URL has a query, but a request's fields go into the JSON body of a POST");
    }
    const std::string body = read_body(visit);
    std::unique_lock turn(uploads_.heavy_conversion, std::defer_lock);
    while (body.size() > kLightBodyBytes &&
           !turn.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(25))) {
      if (visit.gone()) throw Stopped();
    }
    std::string wire = wire_from_json(body, type, engine_.capacity(), visit.gone);
    check_size(wire.size());
    return wire;
  }

  Reply streamed(const google::protobuf::Message& response, v1::Chunk& chunk, const Visit& visit) {
    const auto send = [this, &response, &chunk, &visit](bool) {
      if (!send_line(json_line(response))) return false;
      visit.record.rows += chunk.rows();
      return true;
    };
    // A chunk's text, and a copy in its frame.
    return {chunk, send, visit.gone,
            [](double values) { return kJoinedBytesPerValue * std::min(values, double{1 << 17}); }};
  }

  static Reply joined(v1::Chunk& next, v1::Chunk& whole, const Visit& visit) {
    const auto send = [&next, &whole, bytes = std::size_t{0}](bool) mutable {
      for (const v1::Column& column : next.columns()) {
        for (const std::string& text : column.texts()) bytes += text.size();
      }
      if (bytes > kMostJoinedBytes) {
        refuse("the answer has more than the {} bytes of text that one JSON document may hold; {}",
               kMostJoinedBytes, kStreamAdvice);
      }
      join_chunk(next, whole);
      return true;
    };
    const auto held_bytes = [](double values) {
      if (values > kMostJoinedValues) {
        refuse(
            "the answer would have {:.0f} values, past the {} that one JSON document may hold; {}",
            values, kMostJoinedValues, kStreamAdvice);
      }
      return kJoinedBytesPerValue * values;
    };
    return {next, send, visit.gone, held_bytes};
  }

  static std::string head(std::string_view type, std::string_view framing) {
    std::string text = fmt::format("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Type: {}\r\n{}",
                                   type, framing);
    for (const auto& [name, value] : kHttpHeaders) text += fmt::format("{}: {}\r\n", name, value);
    return text + "\r\n";
  }

  void send_document(const google::protobuf::Message& response, const Visit& visit) {
    const std::string body = json_line(response);
    const auto send = [&](std::string_view bytes) {
      if (!visit.place.talk([&] { return connection_.respond(bytes); })) throw Stopped();
    };
    send(head(kJsonType, fmt::format("Content-Length: {}\r\n", body.size())));
    // In pieces, so that a slow reader is not taken for one that has stalled.
    constexpr std::size_t kPiece = 1 << 20;
    for (std::size_t at = 0; at < body.size(); at += kPiece) {
      send(std::string_view(body).substr(at, kPiece));
    }
  }

  // Some proxies still speak HTTP/1.0, which has no chunks.
  bool has_chunks() const { return request_.version != "HTTP/1.0"; }

  bool send_line(const std::string& line) {
    if (!std::exchange(streaming_, true) &&
        !connection_.respond(
            head(kLinesType, has_chunks() ? "Transfer-Encoding: chunked\r\n" : ""))) {
      return false;
    }
    return connection_.respond(has_chunks() ? fmt::format("{:x}\r\n{}\r\n", line.size(), line)
                                            : line);
  }

  bool end_lines() { return !has_chunks() || connection_.respond("0\r\n\r\n"); }

  const httplib::Request& request_;
  const httplib::ContentReader* reader_;
  Engine& engine_;
  Uploads& uploads_;
  HttpConnection& connection_ = HttpConnection::current();
  std::uint64_t uploaded_ = 0;
  bool streaming_ = false;
  /// Where HTTP has a more telling code than 400.
  std::optional<int> refusal_code_;
};

}  // namespace

class HttpGateway::Router {
 public:
  Router(Address& address, const std::string& hosts, const std::optional<Tls>& tls, Engine& engine,
         Reception& reception)
      : engine_(engine),
        reception_(reception),
        site_(address.host, hosts),
        uploads_{.most_bytes = engine.capacity().upload_bytes()},
        listener_(address, tls, static_cast<int>(engine.capacity().calls) + kSpareConnections) {
    for_each_analysis([this]<class Request, class Response>(std::string_view path) {
      add(path.substr(path.rfind('/') + 1), &HttpCall::analyse<Request, Response>);
    });
    add("Info", &HttpCall::describe);
    routes_.at("/v1/info").takes_get = routes_.at("/v1/sequences").takes_get = true;

    listener_.set_default_headers({kHttpHeaders.begin(), kHttpHeaders.end()});
    // Before the library reads any body.
    listener_.set_pre_routing_handler([this](const auto& request, auto& response) {
      return answer_from_head(request, response) ? httplib::Server::HandlerResponse::Handled
                                                 : httplib::Server::HandlerResponse::Unhandled;
    });
    listener_.Post(
        ".*", [this](const httplib::Request& request, httplib::Response& response,
                     const httplib::ContentReader& reader) { call(request, &reader, response); });
    listener_.set_error_handler(httplib::Server::Handler([](const auto&, auto& response) {
      if (!response.body.empty()) return;
      set_error(response, response.status, response.status < 500 ? "INVALID_ARGUMENT" : "INTERNAL",
                "the request cannot be read as HTTP/1.1, or its headers are too long");
      response.set_header("Content-Length", std::to_string(response.body.size()));
    }));
    listener_.start();
  }

 private:
  struct Route {
    std::string_view method;
    void (HttpCall::*answer)(const Visit&);
    bool takes_get = false;
  };

  void add(std::string_view method, void (HttpCall::*answer)(const Visit&)) {
    routes_["/v1/" + absl::AsciiStrToLower(std::string(method))] = {method, answer};
  }

  static std::string peer_of(const httplib::Request& request) {
    return request.remote_addr.find(':') == std::string::npos
               ? fmt::format("ipv4:{}:{}", request.remote_addr, request.remote_port)
               : fmt::format("ipv6:[{}]:{}", request.remote_addr, request.remote_port);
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

  // False for a POST that is to be read.
  bool answer_from_head(const httplib::Request& request, httplib::Response& response) {
    const auto route = routes_.find(request.path);
    const auto files = page_files();
    const auto file = std::ranges::find_if(files, [&](const PageFile& candidate) {
      return (request.path == "/" ? "/index.html" : request.path) ==
             "/" + std::string(candidate.name);
    });
    const bool is_health = request.path == "/healthz";
    const auto only = [&](const char* methods) {
      response.set_header("Allow", methods);
      set_error(response, 405, "UNIMPLEMENTED", fmt::format("{} takes {}", request.path, methods));
    };
    if (const auto reason = is_health ? std::nullopt : objection(request, route != routes_.end())) {
      log(Level::kInfo, fmt::format("refused {}: {}", peer_of(request), *reason));
      set_error(response, 403, "PERMISSION_DENIED", *reason);
    } else if (route != routes_.end()) {
      if (request.method == "POST") return false;
      if (request.method == "GET" && route->second.takes_get) {
        call(request, nullptr, response);
      } else {
        only(route->second.takes_get ? "GET, POST" : "POST");
      }
    } else if (!is_health && file == files.end()) {
      std::string message = fmt::format("there is no {}; the calls are", quote(request.path));
      for (const auto& known : routes_) message += " " + known.first;
      set_error(response, 404, "NOT_FOUND", message);
    } else if (request.method != "GET" && request.method != "HEAD") {
      only("GET, HEAD");
    } else if (is_health && reception_.is_closed()) {
      set_error(response, 503, "UNAVAILABLE", "the server is stopping");
    } else {
      response.status = 200;
      const PageFile& found =
          is_health ? PageFile{"", kJsonType, "{\"status\":\"SERVING\"}\n"} : *file;
      response.set_content(found.content.data(), found.content.size(),
                           std::string(found.content_type));
    }
    return true;
  }

  void call(const httplib::Request& request, const httplib::ContentReader* reader,
            httplib::Response& response) {
    HttpConnection& connection = HttpConnection::current();
    const Route& route = routes_.at(request.path);
    const std::string authorization = request.get_header_value("Authorization");
    HttpCall exchange(request, reader, engine_, uploads_);
    connection.set_patient(true);
    const Status status =
        reception_.receive({.method = route.method,
                            .peer = peer_of(request),
                            .credentials = {authorization, connection.certificate()},
                            .cancelled = [&connection] { return connection.gone(); },
                            .abort = [&connection] { connection.abort(); }},
                           [&](const Visit& visit) { (exchange.*route.answer)(visit); });
    connection.set_patient(false);
    if (status.code != Code::kOk) exchange.fail(status, response);
  }

  Engine& engine_;
  Reception& reception_;
  Site site_;
  Uploads uploads_;
  std::map<std::string, Route> routes_;
  /// Last, so that its threads end first.
  HttpListener listener_;
};

HttpGateway::HttpGateway(Address address, const std::string& hosts, const std::optional<Tls>& tls,
                         Engine& engine, Reception& reception)
    : router_(std::make_unique<Router>(address, hosts, tls, engine, reception)),
      url_((tls ? "https://" : "http://") + address.text()) {}

HttpGateway::~HttpGateway() = default;

}  // namespace baht::server

#include "baht/server/http/upload.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "baht/core/base/error.h"
#include "baht/server/http/json_reader.h"
#include "baht/server/requests/wire.h"

namespace baht::server {

std::string Upload::read(const google::protobuf::Descriptor& type, const AdmittedCall& call) {
  if (exchange_.request().has_query) {
    refuse("the URL has a query, but a request's fields go into the JSON body of a POST");
  }
  if (exchange_.request().method != "POST") {
    if (exchange_.request().has_body())
      refuse("the GET has a body, but a request's fields need a POST");
    return "";
  }
  check_headers();
  const std::string body = read_body(call);
  if (body.size() > kLightBytes) {
    const std::uint64_t bytes = bytes_to_convert(body, all_.capacity);
    call.ticket.borrow({.held = body.size(), .least = bytes, .most = bytes}, LoanShare::kAll,
                       call.gone);
  }
  std::string wire = wire_from_json(body, type, all_.capacity, call.gone);
  check_size(wire.size());
  return wire;
}

void Upload::refuse_as(int code, const std::string& message) {
  exchange_.set_failure_code(code);
  throw InvalidInput(message);
}

void Upload::check_size(std::uint64_t bytes) {
  if (const std::uint64_t most = all_.capacity.request_bytes; bytes > most) {
    refuse_as(413,
              fmt::format("the request is past the limit of {} bytes (max_request_bytes)", most));
  }
}

void Upload::check_headers() {
  const HttpRequest& request = exchange_.request();
  const std::string& type = request.content_type;
  if (!absl::EqualsIgnoreCase(absl::StripAsciiWhitespace(type.substr(0, type.find(';'))),
                              std::string(kJsonType))) {
    refuse_as(415, fmt::format("Content-Type is {}, but it must be {}", quote(type), kJsonType));
  }
  if (const std::string& coding = request.content_encoding;
      !coding.empty() && coding != "identity") {
    refuse_as(415, fmt::format("Content-Encoding is {}, but the body must not be compressed",
                               quote(coding)));
  }
  if (const std::string& coding = request.transfer_encoding; !coding.empty()) {
    if (absl::EqualsIgnoreCase(coding, "chunked")) return;
    refuse("Transfer-Encoding is {}, but it can only be chunked", quote(coding));
  }
  check_size(request.content_length);
}

std::string Upload::read_body(const AdmittedCall& call) {
  std::string body;
  bool has_room = true;
  const auto take = [&](std::string_view piece) {
    bytes_ += piece.size();
    has_room =
        (all_.bytes += piece.size()) <= all_.capacity.upload_bytes() || bytes_ <= kLightBytes;
    if (!has_room || bytes_ > all_.capacity.request_bytes) return false;
    body += piece;
    return true;
  };
  const bool whole = call.ticket.await_client([&] { return exchange_.read_body(take); });
  call.record.request_bytes = bytes_;
  check_size(bytes_);
  if (!has_room) throw Busy("it has no room for another large upload", std::chrono::seconds(1));
  if (!whole && call.gone()) throw Stopped();
  if (!whole) refuse("the body broke off, or its chunks are malformed");
  return body;
}

}  // namespace baht::server

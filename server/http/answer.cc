#include "baht/server/http/answer.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <memory>

#include "baht/core/base/error.h"
#include "baht/server/http/json_writer.h"

namespace baht::server {
namespace {

// What one document may hold, and the memory that a value takes as a number and then as text.
constexpr std::uint64_t kMostJoinedValues = 5'000'000;
constexpr std::size_t kMostJoinedBytes = 64 << 20;
constexpr double kJsonBytesPerValue = 64;
constexpr std::string_view kStreamAdvice =
    "choose fewer columns or rows with selection, or stream it with the header "
    "'Accept: application/x-ndjson'";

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

ResponseSink as_lines(const AnalysisRpc::Message& response, v1::Chunk& chunk,
                      HttpExchange& exchange, const AdmittedCall& call) {
  const auto send = [&] {
    if (!exchange.started()) exchange.start(200, kLinesType, std::nullopt);
    if (!exchange.send(json_line(response))) return false;
    call.record.rows += chunk.rows();
    return true;
  };
  // A chunk's text, and a copy in its frame.
  return {chunk, send, call.gone,
          [](double values) { return kJsonBytesPerValue * std::min(values, double{1 << 17}); }};
}

ResponseSink joined(v1::Chunk& next, v1::Chunk& whole, const AdmittedCall& call) {
  const auto send = [&next, &whole, bytes = std::size_t{0}]() mutable {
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
      refuse("the answer would have {:.0f} values, past the {} that one JSON document may hold; {}",
             values, kMostJoinedValues, kStreamAdvice);
    }
    return kJsonBytesPerValue * values;
  };
  return {next, send, call.gone, held_bytes};
}

}  // namespace

void send_analysis(const AnalysisRpc& rpc, std::string_view wire, Engine& engine,
                   HttpExchange& exchange, const AdmittedCall& call) {
  const std::unique_ptr<AnalysisRpc::Message> response(rpc.response.New());
  v1::Chunk& chunk = rpc.chunk_in(*response);
  const std::string accepted = absl::AsciiStrToLower(exchange.request().accept);
  if (accepted.find(kLinesType) != std::string::npos) {
    engine.answer(rpc, wire, call.ticket, as_lines(*response, chunk, exchange, call));
    call.ticket.await_client([&] { return exchange.finish(); });
  } else {
    v1::Chunk next;
    engine.answer(rpc, wire, call.ticket, joined(next, chunk, call));
    send_document(*response, exchange, call);
    call.record.rows = chunk.rows();
  }
}

void send_document(const google::protobuf::Message& response, HttpExchange& exchange,
                   const AdmittedCall& call) {
  const std::string body = json_line(response);
  // A short document fits the socket's buffer, so the call need not wait for it to leave.
  if (body.size() <= 16 << 10) return exchange.respond(200, kJsonType, body);
  exchange.start(200, kJsonType, body.size());
  // In pieces, so that a slow reader is not taken for one that has stalled.
  constexpr std::size_t kPiece = 1 << 20;
  for (std::size_t at = 0; at < body.size(); at += kPiece) {
    const std::string_view piece = std::string_view(body).substr(at, kPiece);
    if (!call.ticket.await_client([&] { return exchange.send(piece); })) throw Stopped();
  }
  exchange.finish();
}

}  // namespace baht::server

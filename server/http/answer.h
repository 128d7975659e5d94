// Sends an answer as JSON: one document, or a line for each chunk.
#pragma once

#include <string_view>

#include "baht/server/call_gate.h"
#include "baht/server/engine.h"
#include "baht/server/http/exchange.h"

namespace baht::server {

/// Answers the request whose bytes are `wire`, in the form that the header Accept asks for.
void send_analysis(const AnalysisRpc& rpc, std::string_view wire, Engine& engine,
                   HttpExchange& exchange, const AdmittedCall& call);

void send_document(const google::protobuf::Message& response, HttpExchange& exchange,
                   const AdmittedCall& call);

}  // namespace baht::server

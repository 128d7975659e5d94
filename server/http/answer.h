// Sends an answer as JSON: one document, or a line for each chunk.
#pragma once

#include <string_view>

#include "baht/server/engine.h"
#include "baht/server/http/exchange.h"
#include "baht/server/reception.h"

namespace baht::server {

/// Answers the request whose bytes are `wire`, in the form that the header Accept asks for.
void send_analysis(const Rpc& rpc, std::string_view wire, Engine& engine, Exchange& exchange,
                   const Visit& visit);

void send_document(const google::protobuf::Message& response, Exchange& exchange,
                   const Visit& visit);

}  // namespace baht::server

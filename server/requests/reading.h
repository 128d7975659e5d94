// From a request's bytes to its job, within the memory that the server can lend.
//
// What reading takes is bounded by the limits on steps, not by the bytes: "udd-400000" is ten. So a
// reader borrows memory for as many steps as it can, and reads under that limit. Any number of
// requests are read at once, as long as the memory lasts.
#pragma once

#include <functional>
#include <string_view>

#include "baht/server/admission/admission.h"
#include "baht/server/requests/analysis_rpc.h"

namespace baht::server {

/// The ticket keeps its loan until it reserves. Throws InvalidInput for a bad request, Busy if
/// other calls hold the memory that it needs, and Stopped once `gone`.
DecodedRequest read_request(const AnalysisRpc& rpc, std::string_view wire, const Limits& limits,
                            Ticket& ticket, const std::function<bool()>& gone);

}  // namespace baht::server

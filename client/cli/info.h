// `baht info`: what a server is, as a table.
#pragma once

#include "baht/client/client.h"

namespace baht::cli {

/// Passes the server's description on as one chunk of names and values.
void stream_info(const client::Client& client, const google::protobuf::Message& request,
                 const client::OnChunk& on_chunk);

}  // namespace baht::cli

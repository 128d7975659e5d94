// TLS for HTTP, by the rules that gRPC follows with the same files.
#pragma once

#include <openssl/ssl.h>

#include <optional>
#include <string>

#include "baht/server/auth/pem.h"
#include "baht/server/auth/tls.h"

namespace baht::server {

using TlsContext = Owned<SSL_CTX, SSL_CTX_free>;

/// Throws InvalidInput if OpenSSL cannot serve with these files.
TlsContext make_tls_context(const TlsPem& tls);

/// The name in the client's certificate, if the handshake has verified one.
std::optional<std::string> certified_name(const SSL& session);

}  // namespace baht::server

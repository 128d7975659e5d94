#include "baht/server/http/tls_context.h"

#include <openssl/err.h>
#include <openssl/x509v3.h>

#include <algorithm>
#include <array>
#include <utility>

#include "baht/core/base/error.h"

namespace baht::server {
namespace {

bool set_up_tls(SSL_CTX* context, const TlsPem& tls) {
  if (context == nullptr) return false;
  SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
  SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
  // Sessions cannot be resumed with client certificates unless they have this.
  constexpr std::array<unsigned char, 4> kSessions = {'b', 'a', 'h', 't'};
  SSL_CTX_set_session_id_context(context, kSessions.data(), kSessions.size());
  // The gate insists on a certificate, not the handshake, so that health needs none.
  if (!tls.client_ca.empty()) SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
  bool first = true;
  for (const auto& certificate : certificates_in(tls.certificate)) {
    if ((std::exchange(first, false) ? SSL_CTX_use_certificate(context, certificate.get())
                                     : SSL_CTX_add1_chain_cert(context, certificate.get())) != 1) {
      return false;
    }
  }
  const auto trust = [context](const auto& authority) {
    return X509_STORE_add_cert(SSL_CTX_get_cert_store(context), authority.get()) == 1 &&
           SSL_CTX_add_client_CA(context, authority.get()) == 1;
  };
  return std::ranges::all_of(certificates_in(tls.client_ca), trust) &&
         SSL_CTX_use_PrivateKey(context, private_key_in(tls.key).get()) == 1;
}

std::string certificate_text(const ASN1_STRING* text) {
  unsigned char* bytes = nullptr;
  const int size = ASN1_STRING_to_UTF8(&bytes, text);
  std::string result(bytes, bytes + std::max(size, 0));
  OPENSSL_free(bytes);
  return result;
}

}  // namespace

TlsContext make_tls_context(const TlsPem& tls) {
  TlsContext context(SSL_CTX_new(TLS_server_method()));
  if (!set_up_tls(context.get(), tls)) {
    const char* const reason = ERR_reason_error_string(ERR_peek_last_error());
    refuse("--tls-cert and --tls-key cannot serve HTTP: {}", reason ? reason : "TLS refuses them");
  }
  return context;
}

std::optional<std::string> certified_name(const SSL& session) {
  // A certificate that is not trusted ends the handshake, so one that is here was verified.
  const X509* const shown = SSL_get0_peer_certificate(&session);
  if (shown == nullptr) return {};
  const X509_NAME* const subject = X509_get_subject_name(shown);
  if (const int at = X509_NAME_get_index_by_NID(subject, NID_commonName, -1); at >= 0) {
    return certificate_text(X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, at)));
  }
  const Owned<GENERAL_NAMES, GENERAL_NAMES_free> names(
      static_cast<GENERAL_NAMES*>(X509_get_ext_d2i(shown, NID_subject_alt_name, nullptr, nullptr)));
  for (int i = 0; i < sk_GENERAL_NAME_num(names.get()); ++i) {
    int type = 0;
    const void* name = GENERAL_NAME_get0_value(sk_GENERAL_NAME_value(names.get(), i), &type);
    if (type == GEN_DNS || type == GEN_EMAIL || type == GEN_URI) {
      return certificate_text(static_cast<const ASN1_STRING*>(name));
    }
  }
  std::array<char, 256> line{};
  X509_NAME_oneline(subject, line.data(), line.size());
  return line.data();
}

}  // namespace baht::server

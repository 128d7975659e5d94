#include "baht/server/auth/tls.h"

#include <openssl/obj_mac.h>

#include <array>

#include "baht/core/base/error.h"
#include "baht/server/auth/pem.h"
#include "baht/server/settings_file.h"
#include "baht/server/telemetry/log.h"

namespace baht::server {
namespace {

Owned<X509, X509_free> first_certificate(const char* flag, const std::string& path,
                                         const std::string& pem) {
  auto certificates = certificates_in(pem);
  if (certificates.empty())
    refuse("{} {} holds no certificate in PEM form", flag, quote(path, 200));
  auto certificate = std::move(certificates.front());
  if (X509_cmp_current_time(X509_get0_notAfter(certificate.get())) < 0) {
    log(LogLevel::kWarning, fmt::format("{} {} has expired", flag, quote(path, 200)));
  }
  return certificate;
}

// grpcio has a TLS library of its own, which takes fewer kinds of key than OpenSSL does.
void warn_of_unusual_key(const std::string& path, const EVP_PKEY* key) {
  std::array<char, 80> curve{};
  const bool has_curve = EVP_PKEY_get_group_name(key, curve.data(), curve.size(), nullptr) == 1;
  const char* const type = has_curve ? curve.data() : EVP_PKEY_get0_type_name(key);
  const std::string_view kind = type != nullptr ? type : "unknown";
  if (kind == "RSA" || kind == SN_X9_62_prime256v1 || kind == SN_secp384r1) return;
  log(LogLevel::kWarning,
      fmt::format("--tls-cert {} has a key of the kind {}, with which Python clients cannot "
                  "connect; use RSA, P-256 or P-384",
                  quote(path, 200), kind));
}

}  // namespace

std::optional<TlsPem> read_tls(const TlsFiles& files) {
  if (files.certificate.empty() && files.key.empty() && files.client_ca.empty()) return {};
  if (files.certificate.empty() || files.key.empty()) {
    refuse("TLS needs both --tls-cert and --tls-key, but {} is not set",
           files.certificate.empty() ? "--tls-cert" : "--tls-key");
  }
  TlsPem tls{.certificate = read_settings_file("--tls-cert", files.certificate),
             .key = read_settings_file("--tls-key", files.key)};
  const auto certificate = first_certificate("--tls-cert", files.certificate, tls.certificate);
  const auto key = private_key_in(tls.key);
  if (!key) {
    refuse("--tls-key {} holds no private key in PEM form, or one that needs a passphrase",
           quote(files.key, 200));
  }
  if (X509_check_private_key(certificate.get(), key.get()) != 1) {
    refuse("--tls-key {} is not the key of the first certificate in --tls-cert {}",
           quote(files.key, 200), quote(files.certificate, 200));
  }
  warn_of_unusual_key(files.certificate, key.get());
  if (!files.client_ca.empty()) {
    tls.client_ca = read_settings_file("--tls-client-ca", files.client_ca);
    first_certificate("--tls-client-ca", files.client_ca, tls.client_ca);
  }
  return tls;
}

}  // namespace baht::server

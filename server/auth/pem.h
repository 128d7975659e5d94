// Certificates and keys from their PEM text.
#pragma once

#include <openssl/pem.h>
#include <openssl/x509.h>

#include <memory>
#include <string>
#include <vector>

namespace baht::server {

template <auto kFree>
struct Free {
  void operator()(auto* pointer) const { kFree(pointer); }
};

/// An object of OpenSSL's.
template <class T, auto kFree>
using Owned = std::unique_ptr<T, Free<kFree>>;

/// In their order, up to the first that cannot be read.
std::vector<Owned<X509, X509_free>> certificates_in(const std::string& pem);

/// Null if there is none, or it needs a passphrase.
Owned<EVP_PKEY, EVP_PKEY_free> private_key_in(const std::string& pem);

}  // namespace baht::server

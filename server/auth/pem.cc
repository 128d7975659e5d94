#include "baht/server/auth/pem.h"

namespace baht::server {
namespace {

Owned<BIO, BIO_free> open_text(const std::string& text) {
  return Owned<BIO, BIO_free>(BIO_new_mem_buf(text.data(), static_cast<int>(text.size())));
}

// Without this, OpenSSL would ask at the terminal.
int no_passphrase(char*, int, int, void*) { return -1; }

}  // namespace

std::vector<Owned<X509, X509_free>> certificates_in(const std::string& pem) {
  const auto text = open_text(pem);
  std::vector<Owned<X509, X509_free>> certificates;
  while (X509* next = PEM_read_bio_X509(text.get(), nullptr, no_passphrase, nullptr)) {
    certificates.emplace_back(next);
  }
  return certificates;
}

Owned<EVP_PKEY, EVP_PKEY_free> private_key_in(const std::string& pem) {
  return Owned<EVP_PKEY, EVP_PKEY_free>(
      PEM_read_bio_PrivateKey(open_text(pem).get(), nullptr, no_passphrase, nullptr));
}

}  // namespace baht::server

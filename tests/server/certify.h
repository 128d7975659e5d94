// Certificates for 127.0.0.1.
#pragma once

#include <gtest/gtest.h>

#include "tests/end_to_end/process.h"

namespace baht::test {

/// Makes NAME.pem and NAME.key, signed by `issuer` or else by itself.
inline void certify(const Folder& folder, const std::string& name, const std::string& issuer = "") {
  const auto path = [&](const std::string& file) { return (folder.path() / file).string(); };
  std::vector<std::string> words = {"/usr/bin/env",
                                    "openssl",
                                    "req",
                                    "-x509",
                                    "-newkey",
                                    "ec",
                                    "-pkeyopt",
                                    "ec_paramgen_curve:P-256",
                                    "-noenc",
                                    "-subj",
                                    "/CN=" + name,
                                    "-addext",
                                    "subjectAltName=IP:127.0.0.1",
                                    "-keyout",
                                    path(name + ".key"),
                                    "-out",
                                    path(name + ".pem")};
  if (!issuer.empty()) {
    words.insert(words.end(), {"-CA", path(issuer + ".pem"), "-CAkey", path(issuer + ".key")});
  }
  const Outcome made = Process({.words = words}).finish();
  ASSERT_EQ(made.status, 0) << made.err;
}

}  // namespace baht::test

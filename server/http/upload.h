// From the body of an HTTP call to its request's bytes.
#pragma once

#include <atomic>
#include <string>

#include "baht/server/call_gate.h"
#include "baht/server/http/exchange.h"

namespace google::protobuf {
class Descriptor;
}

namespace baht::server {

/// What all uploads share. They arrive before the engine can reserve their memory.
struct UploadBudget {
  const Capacity& capacity;
  std::atomic<std::uint64_t> bytes = 0;
};

/// One call's body, which counts towards the capacity's `upload_bytes` while this lives.
class Upload {
 public:
  Upload(HttpExchange& exchange, UploadBudget& all) : exchange_(exchange), all_(all) {}
  Upload(const Upload&) = delete;
  Upload& operator=(const Upload&) = delete;
  ~Upload() { all_.bytes -= bytes_; }

  /// The wire form of the `type` that the body describes. Throws as Engine::answer does.
  std::string read(const google::protobuf::Descriptor& type, const AdmittedCall& call);

 private:
  [[noreturn]] void refuse_as(int code, const std::string& message);
  void check_size(std::uint64_t bytes);
  void check_headers();
  std::string read_body(const AdmittedCall& call);

  HttpExchange& exchange_;
  UploadBudget& all_;
  std::uint64_t bytes_ = 0;
};

}  // namespace baht::server

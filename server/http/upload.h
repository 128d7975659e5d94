// From the body of an HTTP call to its request's bytes.
#pragma once

#include <atomic>
#include <mutex>
#include <string>

#include "baht/server/http/exchange.h"
#include "baht/server/reception.h"

namespace google::protobuf {
class Descriptor;
}

namespace baht::server {

/// What all uploads share. They arrive before the engine can reserve their memory.
struct Uploads {
  const Capacity& capacity;
  std::atomic<std::uint64_t> bytes = 0;
  std::timed_mutex heavy_conversion;
};

/// One call's body, which counts towards the capacity's `upload_bytes` while this lives.
class Upload {
 public:
  Upload(Exchange& exchange, Uploads& all) : exchange_(exchange), all_(all) {}
  Upload(const Upload&) = delete;
  Upload& operator=(const Upload&) = delete;
  ~Upload() { all_.bytes -= bytes_; }

  /// The wire form of the `type` that the body describes. Throws as Engine::answer does.
  std::string read(const google::protobuf::Descriptor& type, const Visit& visit);

 private:
  [[noreturn]] void refuse_as(int code, const std::string& message);
  void check_size(std::uint64_t bytes);
  void check_headers();
  std::string read_body(const Visit& visit);

  Exchange& exchange_;
  Uploads& all_;
  std::uint64_t bytes_ = 0;
};

}  // namespace baht::server

// Prometheus metrics, served over HTTP at /metrics.
#pragma once

#include <memory>
#include <string>

namespace baht::server {

class Engine;
struct CallRecord;

class Metrics {
 public:
  /// Listens on "HOST:PORT", or throws. `engine` must outlive it.
  Metrics(const std::string& listen, const Engine& engine);
  ~Metrics();

  /// Where it listens, with the port that it got.
  const std::string& address() const { return address_; }

  /// Any thread may call it.
  void count(const CallRecord& call);

 private:
  struct Collectors;
  std::unique_ptr<Collectors> collectors_;
  std::string address_;
};

}  // namespace baht::server

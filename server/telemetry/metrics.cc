#include "baht/server/telemetry/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include "baht/server/address.h"
#include "baht/server/engine.h"
#include "baht/server/telemetry/call_record.h"

namespace baht::server {
namespace {

// Reads the engine at each scrape, so that calls pay nothing for the gauges.
class Gauges final : public prometheus::Collectable {
 public:
  explicit Gauges(const Engine& engine) : engine_(engine) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    const auto gauge = [](const char* name, const char* help, auto value) {
      prometheus::ClientMetric metric;
      metric.gauge.value = static_cast<double>(value);
      return prometheus::MetricFamily{name, help, prometheus::MetricType::Gauge, {metric}};
    };
    const auto load = engine_.load();
    return {gauge("baht_calls", "Calls in the server", load.calls),
            gauge("baht_running_calls", "Large calls that compute", load.running),
            gauge("baht_waiting_calls", "Large calls that wait for their turn", load.waiting),
            gauge("baht_reserved_memory_bytes", "Estimated memory of the calls", load.memory_bytes),
            gauge("baht_threads", "Threads that compute", engine_.threads())};
  }

 private:
  const Engine& engine_;
};

prometheus::Exposer expose(const Address& address) {
  try {
    return prometheus::Exposer(address.text());
  } catch (const std::runtime_error&) {
    fail_to_serve("metrics", address);
  }
}

}  // namespace

struct Metrics::Collectors {
  Collectors(const Address& address, const Engine& engine)
      : gauges(std::make_shared<Gauges>(engine)), exposer(expose(address)) {
    exposer.RegisterCollectable(registry);
    exposer.RegisterCollectable(gauges);
  }

  prometheus::Family<prometheus::Counter>& counter(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(*registry);
  }

  std::shared_ptr<prometheus::Registry> registry = std::make_shared<prometheus::Registry>();
  prometheus::Family<prometheus::Counter>& requests =
      counter("baht_requests_total", "Calls that have ended");
  prometheus::Family<prometheus::Counter>& bytes =
      counter("baht_request_bytes_total", "Bytes of the requests that were read");
  prometheus::Family<prometheus::Counter>& rows = counter("baht_rows_total", "Rows sent");
  prometheus::Family<prometheus::Histogram>& seconds = prometheus::BuildHistogram()
                                                           .Name("baht_request_duration_seconds")
                                                           .Help("Time from arrival to end")
                                                           .Register(*registry);
  const prometheus::Histogram::BucketBoundaries buckets = {
      1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000};
  std::shared_ptr<Gauges> gauges;
  prometheus::Exposer exposer;
};

Metrics::Metrics(const std::string& listen, const Engine& engine) {
  Address address = parse_host_port(listen, "--metrics");
  collectors_ = std::make_unique<Collectors>(address, engine);
  address.port = collectors_->exposer.GetListeningPorts().at(0);
  address_ = address.text();
}

Metrics::~Metrics() = default;

void Metrics::count(const CallRecord& call) {
  prometheus::Labels labels = {{"method", std::string(call.method)}};
  collectors_->bytes.Add(labels).Increment(static_cast<double>(call.request_bytes));
  collectors_->rows.Add(labels).Increment(static_cast<double>(call.rows));
  collectors_->seconds.Add(labels, collectors_->buckets).Observe(call.seconds);
  labels.emplace("status", name_of(call.status.code));
  collectors_->requests.Add(labels).Increment();
}

}  // namespace baht::server

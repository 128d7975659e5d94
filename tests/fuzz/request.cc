// A request on its way through the server: validated, decoded and, if it is tiny, computed.
//
// An input is an RPC's name, a line feed and the request, in the wire format or as text.
#include <google/protobuf/stubs/logging.h>
#include <google/protobuf/text_format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "baht/core/run/stream.h"
#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/unknown_fields.h"
#include "tests/fuzz/mutation.h"
#include "tests/fuzz/property.h"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

namespace baht::fuzz {
namespace {

constexpr Limits kLimits{
    .steps = 300, .unfolded_steps = 300, .dimension = 8, .spectrum_points = 64, .top = 100};
/// Below the cost at which a job leaves the calling thread, so that runs repeat exactly.
constexpr double kTinySeconds = 3e-4;
constexpr double kFewRows = 500;

void require_numbers(const Chunk& chunk) {
  for (const Column& column : chunk.table.columns) {
    const auto is_nan = [](double value) { return std::isnan(value); };
    require(std::ranges::none_of(column.numbers, is_nan), "no result is NaN", column.info.name);
    require(column.numbers.size() + column.texts.size() == chunk.table.rows * column.info.width(),
            "a column has a value for each row", column.info.name);
  }
}

void compute_if_tiny(const Job& job, const Selection& selection) {
  require(job.seconds_per_point >= 0, "the estimated cost is a time");
  const auto points = static_cast<double>(job.points);
  if (points * job.seconds_per_point > kTinySeconds) return;
  if (points * static_cast<double>(job.rows_per_point) > kFewRows) return;
  static Workers workers(1);
  stream(job, selection, kLimits, workers, {.write = require_numbers});
}

/// Calls `use` with the RPC that `input` names and the request that it holds, if it has both.
template <class Use>
void read_request(std::string_view input, const Use& use) {
  for (const server::AnalysisRpc& rpc : server::list_analyses()) {
    const std::string heading = std::string(rpc.method) + "\n";
    if (!input.starts_with(heading)) continue;
    const std::string body(input.substr(heading.size()));
    const google::protobuf::LogSilencer quiet;
    const std::unique_ptr<google::protobuf::Message> request(rpc.request.New());
    if (request->ParseFromString(body) ||
        (google::protobuf::TextFormat::ParseFromString(body, request.get()) &&
         request->ParseFromString(request->SerializeAsString()))) {
      use(rpc, *request);
    }
  }
}

}  // namespace
}  // namespace baht::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace baht::fuzz;
  using namespace baht::server;
  static const bool show = std::getenv("BAHT_FUZZ_SHOW") != nullptr;
  read_request(as_text(data, size), [](const AnalysisRpc& rpc, const auto& request) {
    if (show) fmt::print(stderr, "{}\n{}", rpc.method, request.DebugString());
    unless_refused([&] {
      refuse_unknown_fields(request);
      const DecodedRequest decoded = rpc.decode(request, kLimits);
      compute_if_tiny(decoded.job, decoded.selection);
      return true;
    });
  });
  return 0;
}

// Most changes are to a field, and the rest to the bytes.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed) {
  using namespace baht::fuzz;
  std::minstd_rand random(seed);
  std::string changed;
  if (random() % 8 != 0) {
    read_request(as_text(data, size), [&](const baht::server::AnalysisRpc& rpc, auto& request) {
      do mutate(request, random);
      while (random() % 3 == 0);
      changed = std::string(rpc.method) + "\n" + request.SerializeAsString();
    });
  }
  if (changed.empty() || changed.size() > most) return LLVMFuzzerMutate(data, size, most);
  std::ranges::copy(changed, data);
  return changed.size();
}

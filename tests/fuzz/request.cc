// A request on its way through the server: validated, planned and, if it is tiny, computed.
//
// An input is an RPC's name, a line feed and the request, in the wire format or as text.
#include <google/protobuf/stubs/logging.h>
#include <google/protobuf/text_format.h>

#include <algorithm>
#include <cmath>

#include "baht/core/run/stream.h"
#include "baht/server/decode.h"
#include "baht/server/plan.h"
#include "baht/server/unknown_fields.h"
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

/// Calls `use` with the request that `input` holds, if it is for this RPC.
template <class Request, class Use>
void read_as(std::string_view input, const Use& use) {
  const std::string& type = Request::descriptor()->name();
  const std::string heading = type.substr(0, type.rfind("Request")) + "\n";
  if (!input.starts_with(heading)) return;
  const std::string body(input.substr(heading.size()));
  const google::protobuf::LogSilencer quiet;
  Request request;
  if (request.ParseFromString(body) ||
      (google::protobuf::TextFormat::ParseFromString(body, &request) &&
       request.ParseFromString(request.SerializeAsString()))) {
    use(heading, request);
  }
}

template <class Use>
void read_request(std::string_view input, const Use& use) {
  read_as<v1::CouplingRequest>(input, use);
  read_as<v1::MagnusRequest>(input, use);
  read_as<v1::ConvergenceRequest>(input, use);
  read_as<v1::DynamicsRequest>(input, use);
  read_as<v1::ResponseRequest>(input, use);
  read_as<v1::SensitivityRequest>(input, use);
  read_as<v1::ScoreRequest>(input, use);
  read_as<v1::OptimizeRequest>(input, use);
  read_as<v1::SearchRequest>(input, use);
  read_as<v1::ConvertRequest>(input, use);
  read_as<v1::FramesRequest>(input, use);
  read_as<v1::SequencesRequest>(input, use);
}

}  // namespace
}  // namespace baht::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace baht::fuzz;
  using namespace baht::server;
  static const bool show = std::getenv("BAHT_FUZZ_SHOW") != nullptr;
  read_request(as_text(data, size), [](const std::string& heading, const auto& request) {
    if (show) fmt::print(stderr, "{}{}", heading, request.DebugString());
    unless_refused([&] {
      refuse_unknown_fields(request);
      const baht::Job job = plan(request, kLimits);
      compute_if_tiny(job, decode(request.selection()));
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
    read_request(as_text(data, size), [&](const std::string& heading, auto& request) {
      do mutate(request, random);
      while (random() % 3 == 0);
      changed = heading + request.SerializeAsString();
    });
  }
  if (changed.empty() || changed.size() > most) return LLVMFuzzerMutate(data, size, most);
  std::ranges::copy(changed, data);
  return changed.size();
}

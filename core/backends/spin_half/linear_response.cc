// The linear response of a spin ½, from the vector kernel.
#include <array>
#include <cmath>

#include "baht/core/backends/spin_half/backend.h"
#include "baht/core/backends/spin_half/kernels/response_kernel.h"
#include "baht/core/compile/control_rotation.h"

namespace baht::spin_half {
namespace {

class SpinHalfResponse final : public LinearResponseSolver {
 public:
  SpinHalfResponse(CompiledPointer compiled, const Fringe& fringe)
      : compiled_(std::move(compiled)),
        staged_(make_response_program(compiled_->program())),
        start_(bloch_vector(fringe.state).data()),
        readout_(fringe.readout.data()) {
    require_signal(compiled_->program());
  }

  void read(const PointBatch& points, Need need, bool first_order, std::span<LinearResponse> out,
            const std::stop_token& stop) const override {
    std::array<ResponseVector, PointBatch::kCapacity> responses;
    const bool repeats =
        compiled_->grid().bounds(Parameter::kRepeats).second * compiled_->program().most_passes > 1;
    respond({staged_, need == Need::kAll || repeats, first_order, stop}, points, responses.data());
    for (std::size_t i = 0; i < points.count; ++i) {
      const ResponseVector& response = responses[i];
      for (int k = 0; k < 3; ++k) out[i].coupling[k] = {response.real[k], response.imaginary[k]};
      if (need == Need::kAll) complete(response, out[i]);
    }
  }

  double seconds_per_point(Need need) const override {
    const Program& program = staged_.program;
    const double squarings =
        std::log2(compiled_->grid().bounds(Parameter::kRepeats).second * program.most_passes) *
        static_cast<double>(program.passages.size());
    const double step = need == Need::kAll || squarings > 0 ? 5e-9 : 2e-9;
    double seconds = 3e-8 + step * (static_cast<double>(program.operations()) + 6 * squarings);
    for (std::size_t i = 0; i < staged_.stages.size(); ++i) {
      const bool takes_sines =
          staged_.twins[i] == i && !std::holds_alternative<StagePair>(staged_.stages[i]);
      seconds += takes_sines ? 1.5e-8 : 5e-9;
    }
    return seconds;
  }
  double working_bytes() const override { return 2e6; }
  Workload workload(Need need) const override {
    return LinearResponseSolver::workload(need) + Workload{.points_together = response_lanes()};
  }
  double sz_spread() const override { return compiled_->program().most_field; }
  double fastest_hz() const override { return 0; }

 private:
  // The signal turns the whole rotation a little further: ∂R/∂ε = 2πt·(c × R).
  void complete(const ResponseVector& response, LinearResponse& out) const {
    const auto slope = [&](const Vector& vector, const Vector& along) {
      const Vector lever = cross(vector, along);
      return std::complex(response.real.dot(lever), response.imaginary.dot(lever));
    };
    for (int j = 0; j < 3; ++j) {
      for (int k = 0; k < 3; ++k) {
        out.rotation[3 * j + k] = response.rotation(j, k);
        out.slope[3 * j + k] = slope(response.rotation.col(k), Vector::Unit(j));
      }
    }
    const Vector end = response.rotation * start_;
    out.fringe = readout_.dot(end);
    out.fringe_slope = slope(end, readout_);
  }

  CompiledPointer compiled_;
  ResponseProgram staged_;
  Vector start_, readout_;
};

}  // namespace

std::unique_ptr<const LinearResponseSolver> SpinHalfBackend::linear_response(
    CompiledPointer compiled, const Fringe& fringe) const {
  return std::make_unique<SpinHalfResponse>(std::move(compiled), fringe);
}

}  // namespace baht::spin_half

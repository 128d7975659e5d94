#include "baht/core/analysis/probe.h"

#include "baht/core/analysis/coupler.h"
#include "baht/core/analysis/probe_dense.h"
#include "baht/core/su2/response_kernel.h"
#include "baht/core/su2/rotation.h"

namespace baht {
namespace {

class SpinHalfProbe final : public Probe {
 public:
  SpinHalfProbe(std::shared_ptr<const Setup> setup, const Fringe& fringe)
      : setup_(std::move(setup)),
        tape_(su2::make_response_tape(setup_->program())),
        start_(bloch_vector(fringe.state).data()),
        readout_(fringe.readout.data()) {
    require_signal(setup_->program());
  }

  void read(const PointBatch& points, Need need, bool first_order, std::span<Reading> out,
            const std::stop_token& stop) const override {
    std::array<su2::Response, PointBatch::kCapacity> responses;
    const bool repeats =
        setup_->grid().bounds(Parameter::kRepeats).second * setup_->program().most_passes > 1;
    su2::respond({tape_, need == Need::kAll || repeats, first_order, stop}, points,
                 responses.data());
    for (std::size_t i = 0; i < points.count; ++i) {
      const su2::Response& response = responses[i];
      for (int k = 0; k < 3; ++k) out[i].coupling[k] = {response.real[k], response.imaginary[k]};
      if (need == Need::kAll) complete(response, out[i]);
    }
  }

  double seconds_per_point(Need need) const override {
    const Program& program = tape_.program;
    const double squarings =
        std::log2(setup_->grid().bounds(Parameter::kRepeats).second * program.most_passes) *
        static_cast<double>(program.passages.size());
    const double step = need == Need::kAll || squarings > 0 ? 5e-9 : 2e-9;
    double seconds = 3e-8 + step * (static_cast<double>(program.operations()) + 6 * squarings);
    for (std::size_t i = 0; i < tape_.stages.size(); ++i) {
      const bool takes_sines =
          tape_.twins[i] == i && !std::holds_alternative<su2::Motif>(tape_.stages[i]);
      seconds += takes_sines ? 1.5e-8 : 5e-9;
    }
    return seconds;
  }
  double working_bytes() const override { return 2e6; }
  double sz_spread() const override { return setup_->program().most_field; }
  double fastest_hz() const override { return 0; }

 private:
  // The signal turns the whole rotation a little further: ∂R/∂ε = 2πt·(c × R).
  void complete(const su2::Response& response, Reading& out) const {
    const auto slope = [&](const su2::Vector& vector, const su2::Vector& along) {
      const su2::Vector lever = su2::cross(vector, along);
      return std::complex(response.real.dot(lever), response.imaginary.dot(lever));
    };
    for (int j = 0; j < 3; ++j) {
      for (int k = 0; k < 3; ++k) {
        out.rotation[3 * j + k] = response.rotation(j, k);
        out.slope[3 * j + k] = slope(response.rotation.col(k), su2::Vector::Unit(j));
      }
    }
    const su2::Vector end = response.rotation * start_;
    out.fringe = readout_.dot(end);
    out.fringe_slope = slope(end, readout_);
  }

  std::shared_ptr<const Setup> setup_;
  su2::ResponseTape tape_;
  su2::Vector start_, readout_;
};

}  // namespace

std::unique_ptr<const Probe> make_probe(std::shared_ptr<const Setup> setup, const Fringe& fringe) {
  if (!is_bare_spin_half(setup->system())) return make_dense_probe(std::move(setup), fringe);
  return std::make_unique<SpinHalfProbe>(std::move(setup), fringe);
}

}  // namespace baht

// The coupling vector of any spin system. With a finite ε it is the logarithm of U₁U₀†.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/backends/dense/backend.h"
#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/propagation/backward.h"
#include "baht/core/backends/dense/propagation/forward.h"
#include "baht/core/base/error.h"
#include "baht/core/compile/epsilon.h"

namespace baht::dense {
namespace {

using enum Parameter;

struct SignalSize {
  double largest;
  double spread;
};

// H_ε/ε from the gain D. The Cayley transform C = D/(1 − i·half·D), with half = πεt, is Hermitian,
// and half·C is the tangent of half·H_ε/ε.
ComplexMatrix logarithm_of(const ComplexMatrix& gain, double half, const std::stop_token& stop) {
  ComplexMatrix mean = Complex(0, -half) * gain;
  mean.diagonal().array() += 1;
  const ComplexMatrix cayley = solve(std::move(mean), gain);
  const Eigensystem modes = eigensystem(hermitian_part(cayley), stop);
  ComplexMatrix scaled = modes.vectors;
  for (Index j = 0; j < scaled.cols(); ++j)
    scaled.col(j) *= std::atan(half * modes.values[j]) / half;
  return product(scaled, modes.vectors, Adjoint::kSecond, stop);
}

// What first-order theory sees of a point. With ideal pulses it does not see the time scale.
Point first_order_point(Point point, const CompiledExperiment& compiled) {
  point[kDetuning] = point[kEpsilon] = 0;
  if (compiled.scales_with_duration()) point[kDuration] = point[kTau] = 0;
  return point;
}

class DenseCoupling final : public CouplingSolver {
 public:
  explicit DenseCoupling(CompiledPointer compiled) : propagator_(std::move(compiled)) {}

  void exact(const PointBatch& batch, const CouplingColumns& out,
             const std::stop_token& stop) const override {
    const SignalSize& size = signal();
    ForwardPropagation forward(propagator_, stop);
    for (std::size_t i = 0; i < batch.count; ++i) {
      const Point point = batch.at(i);
      const bool finite = !epsilon_vanishes(point, 2 * size.largest);
      const auto [a, matrix] =
          generator(forward, point, {.epsilon_hz = finite ? point.epsilon_hz() : 0},
                    out.gap != nullptr, stop);
      const auto [x, y, z] = a;
      for (const auto& [column, value] :
           {std::pair(out.alpha, std::hypot(x, y, z)), {out.x, x}, {out.y, y}, {out.z, z}}) {
        if (column != nullptr) column[i] = value;
      }
      if (out.gap == nullptr) continue;
      out.gap[i] = spread(eigenvalues(hermitian_part(matrix))) / size.spread;
    }
  }

  void first_order(const PointBatch& batch, double* out,
                   const std::stop_token& stop) const override {
    signal();
    ForwardPropagation forward(propagator_, stop);
    for (std::size_t i = 0; i < batch.count; ++i) {
      const Point point = first_order_point(batch.at(i), propagator_.compiled());
      out[i] = *first_orders_.get(point.values, [&] {
        const auto [x, y, z] = generator(forward, point, {.with_h0 = false}, false, stop).a;
        return std::hypot(x, y, z);
      });
    }
  }

  Workload workload() const override {
    return {.seconds_per_point =
                backward_.seconds_per_point().value_or(propagator_.seconds_per_point()),
            .start_seconds = start_seconds(propagator_.compiled()),
            .held_bytes = propagator_.held_bytes() + backward_.held_bytes() + 1e6,
            .working_bytes = std::max(propagator_.working_bytes(), backward_.working_bytes())};
  }

 private:
  const SignalSize& signal() const {
    return size_.get([this] {
      const RealVector values = eigenvalues(propagator_.operators().signal());
      const SignalSize made{values.cwiseAbs().maxCoeff(), spread(values)};
      if (made.spread <= 1e-12 * made.largest)
        refuse("system.signal is a multiple of the identity, so there is nothing to couple to");
      check_epsilon(propagator_.compiled(), 2 * made.largest);
      return made;
    });
  }

  struct Generator {
    Components a;
    /// It has the eigenvalues of H_ε/ε, if they were wanted.
    ComplexMatrix matrix;
  };

  Generator generator(ForwardPropagation& forward, const Point& point,
                      const PropagationRequest& request, bool wants_matrix,
                      const std::stop_token& stop) const {
    const Operators& operators = propagator_.operators();
    Generator made;
    if (std::optional<BackwardResult> backward_result =
            backward_(point, request, wants_matrix, stop)) {
      made = {backward_result->traces, std::move(backward_result->similar)};
    } else {
      made.matrix = forward(point, request).gain;
      if (request.epsilon_hz != 0) {
        made.matrix = logarithm_of(
            made.matrix, std::numbers::pi * request.epsilon_hz * point.duration_s(), stop);
      }
      for (int k = 0; k < 3; ++k)
        made.a[k] = trace_of_product(made.matrix, operators.spin(k)).real();
    }
    for (double& component : made.a) component = component / operators.coupling_norm() + 0.0;
    return made;
  }

  SequencePropagator propagator_;
  BackwardPropagation backward_{propagator_};
  Lazy<SignalSize> size_;
  Memo<std::array<double, kParameterCount>, double> first_orders_{4096};
};

}  // namespace

std::unique_ptr<const CouplingSolver> DenseBackend::coupling(CompiledPointer compiled) const {
  return std::make_unique<DenseCoupling>(std::move(compiled));
}

}  // namespace baht::dense

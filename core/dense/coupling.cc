#include "baht/core/dense/coupling.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/dense/rewind.h"
#include "baht/core/dense/walk.h"
#include "baht/core/model/epsilon.h"
#include "baht/core/model/error.h"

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
Point first_order_point(Point point, const Setup& setup) {
  point[kDetuning] = point[kEpsilon] = 0;
  if (setup.scales_with_duration()) point[kDuration] = point[kTau] = 0;
  return point;
}

}  // namespace

struct CouplingKernel::Parts {
  explicit Parts(std::shared_ptr<const Setup> setup) : evolver(std::move(setup)) {}

  const SignalSize& signal() const {
    return size.get([this] {
      const RealVector values = eigenvalues(evolver.operators().signal());
      const SignalSize made{values.cwiseAbs().maxCoeff(), spread(values)};
      if (made.spread <= 1e-12 * made.largest)
        refuse("system.signal is a multiple of the identity, so there is nothing to couple to");
      check_epsilon(evolver.setup(), 2 * made.largest);
      return made;
    });
  }

  struct Generator {
    Components a;
    /// It has the eigenvalues of H_ε/ε, if they were wanted.
    ComplexMatrix matrix;
  };

  Generator generator(Walk& walk, const Point& point, const Question& question, bool wants_matrix,
                      const std::stop_token& stop) const {
    const Operators& operators = evolver.operators();
    Generator made;
    if (std::optional<Rewound> rewound = rewinder(point, question, wants_matrix, stop)) {
      made = {rewound->traces, std::move(rewound->similar)};
    } else {
      made.matrix = walk(point, question).gain;
      if (question.epsilon_hz != 0) {
        made.matrix = logarithm_of(
            made.matrix, std::numbers::pi * question.epsilon_hz * point.duration_s(), stop);
      }
      for (int k = 0; k < 3; ++k)
        made.a[k] = trace_of_product(made.matrix, operators.spin(k)).real();
    }
    for (double& component : made.a) component = component / operators.coupling_norm() + 0.0;
    return made;
  }

  Evolver evolver;
  Rewinder rewinder{evolver};
  Lazy<SignalSize> size;
  Memo<std::array<double, kParameterCount>, double> first_orders{4096};
};

CouplingKernel::CouplingKernel(std::shared_ptr<const Setup> setup)
    : parts_(std::make_unique<const Parts>(std::move(setup))) {}

CouplingKernel::~CouplingKernel() = default;

void CouplingKernel::exact(const PointBatch& batch, const CouplingColumns& out,
                           const std::stop_token& stop) const {
  const SignalSize& signal = parts_->signal();
  Walk walk(parts_->evolver, stop);
  for (std::size_t i = 0; i < batch.count; ++i) {
    const Point point = batch.at(i);
    const bool finite = !epsilon_vanishes(point, 2 * signal.largest);
    const auto [a, generator] = parts_->generator(
        walk, point, {.epsilon_hz = finite ? point.epsilon_hz() : 0}, out.gap != nullptr, stop);
    const auto [x, y, z] = a;
    for (const auto& [column, value] :
         {std::pair(out.alpha, std::hypot(x, y, z)), {out.x, x}, {out.y, y}, {out.z, z}}) {
      if (column != nullptr) column[i] = value;
    }
    if (out.gap == nullptr) continue;
    out.gap[i] = spread(eigenvalues(hermitian_part(generator))) / signal.spread;
  }
}

void CouplingKernel::first_order(const PointBatch& batch, double* out,
                                 const std::stop_token& stop) const {
  parts_->signal();
  Walk walk(parts_->evolver, stop);
  for (std::size_t i = 0; i < batch.count; ++i) {
    const Point point = first_order_point(batch.at(i), parts_->evolver.setup());
    out[i] = *parts_->first_orders.get(point.values, [&] {
      const auto [x, y, z] = parts_->generator(walk, point, {.with_h0 = false}, false, stop).a;
      return std::hypot(x, y, z);
    });
  }
}

double CouplingKernel::seconds_per_point() const {
  return parts_->rewinder.seconds_per_point().value_or(parts_->evolver.seconds_per_point());
}

double CouplingKernel::held_bytes() const {
  return parts_->evolver.held_bytes() + parts_->rewinder.held_bytes() + 1e6;
}

double CouplingKernel::working_bytes() const {
  return std::max(parts_->evolver.working_bytes(), parts_->rewinder.working_bytes());
}

}  // namespace baht::dense

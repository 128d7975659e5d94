// What a sequence does to a small signal of any frequency: all that the response, the noise's
// integral and an ensemble's average ask of a backend.
#pragma once

#include <array>
#include <complex>
#include <memory>
#include <span>
#include <stop_token>

#include "baht/core/base/workload.h"
#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/model/ensemble.h"

namespace baht {

/// For the signal V = s(u)·e^{2πifu}·ε·Sz as ε → 0, where s is the program's sign and f the point's
/// frequency. Everything complex is linear in the signal, and real if f is 0.
struct LinearResponse {
  /// c(f), normalised as the coupling vector is.
  std::array<std::complex<double>, 3> coupling;
  /// R_jk = Tr(S_j U S_k U†) / Tr Sz², row by row.
  std::array<double, 9> rotation;
  /// ∂R/∂ε over 2πt.
  std::array<std::complex<double>, 9> slope;
  /// ⟨S⟩ along the readout axis over its largest value, and its ∂/∂ε over 2πt.
  double fringe;
  std::complex<double> fringe_slope;
  /// What |c|² leaves out of the signal's generator: the part along no Sx, Sy or Sz, squared. It is
  /// 0 for one spin ½.
  double outside = 0;
};

class LinearResponseSolver {
 public:
  /// How much of a LinearResponse is needed. The rest may be left unset.
  enum class Need { kCoupling, kAll };

  virtual ~LinearResponseSolver() = default;

  /// Fills one response for each point. Their detuning, angle error and frequency may be any; the
  /// rest must come from the compiled experiment. With `first_order`, H₀ is 0. Any thread may call
  /// it.
  virtual void read(const PointBatch& points, Need need, bool first_order,
                    std::span<LinearResponse> out, const std::stop_token& stop) const = 0;

  /// Rough costs, as in Job.
  virtual double seconds_per_point(Need need) const = 0;
  virtual double working_bytes() const = 0;
  /// Those two, with what else a backend knows of its costs.
  virtual Workload workload(Need need) const {
    return {.seconds_per_point = seconds_per_point(need), .working_bytes = working_bytes()};
  }
  /// The spread of Sz's eigenvalues. As a function of the detuning, R has no lag past this times t.
  virtual double sz_spread() const = 0;
  /// A bound on the frequencies in H₀ without the detuning.
  virtual double fastest_hz() const = 0;
};

}  // namespace baht

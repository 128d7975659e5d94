// What a sequence does to a small signal of any frequency: the one thing that the response and the
// ensemble's averages ask of a kernel.
#pragma once

#include <array>
#include <complex>
#include <memory>
#include <span>
#include <stop_token>

#include "baht/core/model/setup.h"
#include "baht/core/model/state.h"

namespace baht {

/// For the signal V = s(u)·e^{2πifu}·ε·Sz as ε → 0, where s is the program's sign and f the point's
/// frequency. Everything complex is linear in the signal, and real if f is 0.
struct Reading {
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

struct Fringe {
  State state = Components{1, 0, 0};
  /// A unit vector.
  Components readout{0, 1, 0};
};

class Probe {
 public:
  /// How much of a Reading is needed. The rest may be left unset.
  enum class Need { kCoupling, kAll };

  virtual ~Probe() = default;

  /// Fills one reading for each point. Their detuning, angle error and frequency may be any; the
  /// rest must come from the setup. With `first_order`, H₀ is 0. Any thread may call it.
  virtual void read(const PointBatch& points, Need need, bool first_order, std::span<Reading> out,
                    const std::stop_token& stop) const = 0;

  /// Rough costs, as in Job.
  virtual double seconds_per_point(Need need) const = 0;
  virtual double working_bytes() const = 0;
  /// The spread of Sz's eigenvalues. As a function of the detuning, R has no lag past this times t.
  virtual double sz_spread() const = 0;
  /// A bound on the frequencies in H₀ without the detuning.
  virtual double fastest_hz() const = 0;
};

/// Picks the kernel for the setup's system. Refuses a state that does not fit it.
std::unique_ptr<const Probe> make_probe(std::shared_ptr<const Setup> setup,
                                        const Fringe& fringe = {});

}  // namespace baht

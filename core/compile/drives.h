// How an experiment's pulses are carried out: on which channel, for how long, and how exactly.
#pragma once

#include "baht/core/compile/program.h"
#include "baht/core/model/grid.h"

namespace baht {

class Drives {
 public:
  /// `system` is completed, and must outlive this.
  Drives(const System& system, const Grid& grid, bool errors_vary);

  /// Each refuses a channel that the system does not have.
  Element element(const Pulse& pulse) const;
  Element element(const ZRotation& rotation) const;
  Element element(const Segment& segment) const;

  /// A pulse's width, which centre spacing takes from its neighbours. It is 0 for other steps.
  Duration width(const Step& step) const;

 private:
  std::uint32_t channel(const std::string& name) const;

  const System& system_;
  bool has_rabi_;
  bool errors_vary_;
  double fixed_error_;
};

}  // namespace baht

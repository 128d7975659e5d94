// What is known about the Magnus series of any system but one bare spin ½.
#pragma once

#include <memory>

#include "baht/core/analysis/coupler.h"
#include "baht/core/analysis/shape.h"
#include "baht/core/analysis/verdict.h"
#include "baht/core/dense/series_source.h"

namespace baht {

class DenseFindings {
 public:
  DenseFindings(Experiment experiment, const Limits& limits,
                const std::shared_ptr<const Setup>& setup);

  /// All but alpha and alpha_aht.
  Findings at(const Point& point, const std::stop_token& stop) const;

  const Coupler& coupler() const { return coupler_; }
  double seconds_per_point() const;
  double held_bytes() const;
  double working_bytes() const;

 private:
  /// What holds at every detuning.
  struct Structure {
    su2::Symmetries symmetries;
    bool aht_exact = false;
  };

  bool alpha_is_constant(const Point& shape, const std::stop_token& stop) const;

  Experiment experiment_;
  Limits limits_;
  dense::SeriesSource source_;
  Coupler coupler_;
  ByShape<Structure> known_;
};

}  // namespace baht

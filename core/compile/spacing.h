// What centre spacing needs to know of a sequence: how wide the groups of pulses at its ends are,
// and whether they meet.
#pragma once

#include <map>

#include "baht/core/compile/drives.h"

namespace baht {

/// The width of the pulses before some steps' first delay and after their last. With no delay, each
/// is the width of all.
struct Edges {
  Duration leading, trailing;
  bool has_delay = false;
};

/// Remembers each list of steps by its address, so none may change or move while this lives.
class EdgeWidths {
 public:
  explicit EdgeWidths(const Drives& drives) : drives_(drives) {}

  Edges of(const Step& step);
  Edges of(const Sequence& steps);

 private:
  const Drives& drives_;
  std::map<const Sequence*, Edges> known_;
};

/// Whether a pulse, and not a delay, is the last thing to happen. Nothing if neither happens.
std::optional<bool> ends_with_pulse(const Sequence& steps);

/// `steps` are the experiment's, in normal form.
Ends ends_of(const Experiment& experiment, const Sequence& steps, const Drives& drives);

}  // namespace baht

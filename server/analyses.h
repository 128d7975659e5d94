// The one list of the RPCs that answer with a table, which gRPC and HTTP both serve.
#pragma once

#include "baht/server/plan.h"

namespace baht::server {

/// Calls `add.operator()<Request, Response>(path)` for each, with its gRPC path as a literal.
template <class Add>
void for_each_analysis(const Add& add) {
#define BAHT_ANALYSIS(Rpc) \
  add.template operator()<v1::Rpc##Request, v1::Rpc##Response>("/baht.v1.BahtService/" #Rpc)
  BAHT_ANALYSIS(Coupling);
  BAHT_ANALYSIS(Magnus);
  BAHT_ANALYSIS(Convergence);
  BAHT_ANALYSIS(Dynamics);
  BAHT_ANALYSIS(Response);
  BAHT_ANALYSIS(Sensitivity);
  BAHT_ANALYSIS(Score);
  BAHT_ANALYSIS(Optimize);
  BAHT_ANALYSIS(Search);
  BAHT_ANALYSIS(Frames);
  BAHT_ANALYSIS(Convert);
  BAHT_ANALYSIS(Sequences);
#undef BAHT_ANALYSIS
}

}  // namespace baht::server

#include "baht/server/requests/analysis_rpc.h"

namespace baht::server {

// The build writes analyses.inc, with a BAHT_ANALYSIS line for each analysis.
#define BAHT_ANALYSIS(name, Rpc) AnalysisRpc name##_rpc();
#include "analyses.inc"
#undef BAHT_ANALYSIS

const std::vector<AnalysisRpc>& list_analyses() {
  static const std::vector<AnalysisRpc> kAnalyses = {
#define BAHT_ANALYSIS(name, Rpc) name##_rpc(),
#include "analyses.inc"
#undef BAHT_ANALYSIS
  };
  return kAnalyses;
}

}  // namespace baht::server

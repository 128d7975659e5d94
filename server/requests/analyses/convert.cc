#include "baht/core/analysis/convert.h"

#include "baht/core/base/error.h"
#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/convert.pb.h"

namespace baht::server {
namespace {

FileFormat decode_format(v1::FileFormat format) {
  switch (format) {
    case v1::FILE_FORMAT_QASM:
      return FileFormat::kQasm;
    case v1::FILE_FORMAT_OPEN_CONTROLS:
      return FileFormat::kOpenControls;
    default:
      return FileFormat::kNotation;
  }
}

Job convert_job(const v1::ConvertRequest& request, const Limits& limits) {
  if (request.experiment().has_system()) {
    refuse("system is given, but a sequence's file does not hold it; leave it out");
  }
  return convert(decode(request.experiment(), {}, limits), decode_format(request.to()), limits);
}

}  // namespace

AnalysisRpc convert_rpc() { return make_rpc<v1::ConvertResponse>("Convert", convert_job); }

}  // namespace baht::server

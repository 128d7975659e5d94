// `baht info`: the server's version, SIMD target and limits, as a table.
#include <cstdint>
#include <map>
#include <string>

#include "baht/cli/command.h"
#include "baht/client/client.h"

namespace baht::cli {
namespace {

/// Passes the server's description on as one chunk of names and values.
void stream_info(const client::Client& client, const google::protobuf::Message&,
                 const client::OnChunk& on_chunk) {
  const v1::InfoResponse info = client.info();
  v1::Chunk chunk;
  for (const char* name : {"name", "value"}) {
    v1::Column& column = *chunk.add_columns();
    column.set_name(name);
    column.set_kind(v1::COLUMN_KIND_TEXT);
  }
  const auto add = [&](const std::string& name, const std::string& value) {
    chunk.mutable_columns(0)->add_texts(name);
    chunk.mutable_columns(1)->add_texts(value);
    chunk.set_rows(chunk.rows() + 1);
  };
  add("version", info.version());
  add("simd_target", info.simd_target());
  add("threads", std::to_string(info.threads()));
  const std::map<std::string, std::uint64_t> sorted(info.limits().begin(), info.limits().end());
  for (const auto& [name, value] : sorted) add(name, std::to_string(value));
  chunk.set_total_rows(chunk.rows());
  chunk.set_progress(1);
  on_chunk(chunk);
}

Command info_command() {
  return {.call = {&v1::InfoRequest::default_instance(), stream_info},
          .examples = {"", "--format json"}};
}

const CommandRegistration kInfoCommand(info_command);

}  // namespace
}  // namespace baht::cli

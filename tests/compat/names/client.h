// The names of 1.0.0's C++ client. See main.cc.
#pragma once

namespace client_names {

using namespace baht;

#ifdef CLIENT_ERROR_H
USE void use_error() {
  using enum client::StatusCode;
  use<client::StatusCode>(kCancelled, kUnknown, kInvalidArgument, kDeadlineExceeded, kNotFound,
                          kAlreadyExists, kPermissionDenied, kResourceExhausted,
                          kFailedPrecondition, kAborted, kOutOfRange, kUnimplemented, kInternal,
                          kUnavailable, kDataLoss, kUnauthenticated);
  const client::Error error(kUnknown, "message");
  use<const std::runtime_error&>(error);
  use<client::StatusCode>(error.code());
}
#endif

#ifdef CLIENT_OPTIONS_H
USE void use_options(std::chrono::milliseconds time) {
  use<client::Options>(client::Options{.server = "",
                                       .threads = 1,
                                       .timeout = time,
                                       .patience = time,
                                       .tls = true,
                                       .tls_ca = "",
                                       .client_cert = "",
                                       .client_key = "",
                                       .token = "",
                                       .token_file = ""});
}
#endif

#ifdef CLIENT_TABLE_H
USE void use_table(const v1::Chunk& chunk) {
  using enum client::ColumnKind;
  use<client::ColumnKind>(kNumber, kInteger, kFlag, kText, kMatrix);
  const client::Column column{.name = "a",
                              .unit = "s",
                              .kind = kNumber,
                              .matrix_dimension = 2,
                              .numbers = {1.5},
                              .flags = {true},
                              .texts = {"text"}};
  use<std::size_t>(column.width());
  const client::Dimension dimension{.name = "a", .size = 1, .logarithmic = true};
  client::Table table{.rows = 1,
                      .total_rows = 1,
                      .columns = {column},
                      .dimensions = {dimension},
                      .notes = {"note"}};
  use<const client::Column&>(table["a"]);
  use<bool>(table.contains("a"));
  table.append(chunk);
  table.drop_rows();
}
#endif

#ifdef CLIENT_CLIENT_H
USE void use_client() {
  client::Client connection = client::Client(client::Options{});
  connection = client::Client();
  use<client::Client>(std::move(connection));
}

USE void use_calls(const client::Client& connection) {
  const client::OnChunk on_chunk = [](const v1::Chunk&) { return true; };
  use<const std::string&>(connection.address());
  use<v1::InfoResponse>(connection.info());
  use<client::Table>(connection.coupling(v1::CouplingRequest()));
  connection.coupling(v1::CouplingRequest(), on_chunk);
  use<client::Table>(connection.magnus(v1::MagnusRequest()));
  connection.magnus(v1::MagnusRequest(), on_chunk);
  use<client::Table>(connection.convergence(v1::ConvergenceRequest()));
  connection.convergence(v1::ConvergenceRequest(), on_chunk);
  use<client::Table>(connection.dynamics(v1::DynamicsRequest()));
  connection.dynamics(v1::DynamicsRequest(), on_chunk);
  use<client::Table>(connection.response(v1::ResponseRequest()));
  connection.response(v1::ResponseRequest(), on_chunk);
  use<client::Table>(connection.sensitivity(v1::SensitivityRequest()));
  connection.sensitivity(v1::SensitivityRequest(), on_chunk);
  use<client::Table>(connection.score(v1::ScoreRequest()));
  connection.score(v1::ScoreRequest(), on_chunk);
  use<client::Table>(connection.optimize(v1::OptimizeRequest()));
  connection.optimize(v1::OptimizeRequest(), on_chunk);
  use<client::Table>(connection.search(v1::SearchRequest()));
  connection.search(v1::SearchRequest(), on_chunk);
  use<client::Table>(connection.frames(v1::FramesRequest()));
  connection.frames(v1::FramesRequest(), on_chunk);
  use<client::Table>(connection.convert(v1::ConvertRequest()));
  connection.convert(v1::ConvertRequest(), on_chunk);
  use<client::Table>(connection.sequences(v1::SequencesRequest()));
  connection.sequences(v1::SequencesRequest(), on_chunk);
}
#endif

}  // namespace client_names

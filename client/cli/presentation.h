// Fits a request to the format that its result will be shown in.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "baht/cli/options/arguments.h"
#include "baht/cli/output/writer.h"

namespace baht::v1 {
class Selection;
}

namespace baht::cli {

/// Sums up a result of any length in words, in bounded memory.
class ResultSummary {
 public:
  virtual ~ResultSummary() = default;
  /// Takes the result's next rows, of which there is at least one.
  virtual void add(const client::Table& table, const TableStyle& style) = 0;
  /// Lines that each end with a line feed. It may be empty.
  virtual std::string text() const = 0;
};

/// How the rows of one call are shown.
struct Presentation {
  OutputFormat format;
  TableStyle style;
  /// It follows the readable table, and is a note in other formats. It may be null.
  std::unique_ptr<ResultSummary> summary;
};

/// Asks for the columns that `format` needs. Throws InvalidInput for a chosen column that the
/// format cannot show.
Presentation fit_to_format(google::protobuf::Message& request, const Invocation& invocation,
                           OutputFormat format);

bool is_chosen(const v1::Selection& selection, std::string_view column);

}  // namespace baht::cli

#include "baht/core/formats/sequence_file.h"

#include "baht/core/base/error.h"
#include "baht/core/base/text.h"
#include "baht/core/formats/notation/name_or_notation.h"

namespace baht {

std::string_view SequenceFile::text() {
  if (!text_) text_ = decode_text(bytes_);
  return *text_;
}

ParsedNotation* SequenceFile::notation() {
  if (!notation_ && !why_not_notation_) {
    const std::string_view source = text();
    try {
      notation_ = read_name_or_notation(source, TextOrigin::kFile, limits_);
    } catch (const InvalidInput& error) {
      why_not_notation_ = error.what();
    }
  }
  return notation_ ? &*notation_ : nullptr;
}

void SequenceFile::refuse_as_notation() {
  notation();
  throw InvalidInput(why_not_notation_.value_or("the file is of no known format"));
}

}  // namespace baht

#include "baht/core/base/error.h"

#include <array>

namespace baht {
namespace {

struct Character {
  char32_t code = 0;
  /// 0 if the bytes are not UTF-8.
  std::size_t bytes = 0;
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF4 || text.size() < bytes) return {};
  char32_t code = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if ((byte & 0xC0) != 0x80) return {};
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> kSmallest = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kSmallest[bytes] || code > 0x10FFFF || surrogate) return {};
  return {code, bytes};
}

/// Whether a character beyond ASCII is invisible, or can break or reorder a line.
bool hides(char32_t code) {
  return (code >= 0x80 && code <= 0x9F) || (code >= 0x200B && code <= 0x200F) ||
         (code >= 0x2028 && code <= 0x202E) || (code >= 0x2060 && code <= 0x2069) || code == 0xFEFF;
}

std::string printable(std::string_view text, Character character) {
  if (character.code == '\n') return "\\n";
  if (character.code == '\r') return "\\r";
  if (character.code == '\t') return "\\t";
  if (character.bytes == 0 || character.code < 0x20 || character.code == 0x7F) {
    return fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
  }
  if (hides(character.code)) return fmt::format("\\u{:04x}", static_cast<unsigned>(character.code));
  return std::string(text.substr(0, character.bytes));
}

}  // namespace

std::string quote(std::string_view text, std::size_t most) {
  std::string shown;
  while (!text.empty() && shown.size() < most) {
    const Character character = first_character(text);
    shown += printable(text, character);
    text.remove_prefix(character.bytes == 0 ? 1 : character.bytes);
  }
  return fmt::format("'{}{}'", shown, text.empty() ? "" : "…");
}

}  // namespace baht

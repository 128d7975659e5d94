// The many ways in which keyboards and word processors spell one character.
//
// All inline, so that the units parser can use it without the rest of the engine.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace baht {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// The bytes in the space that `text` starts with, or 0. A line break is not a space.
constexpr std::size_t space_length(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.front())) return text.front() == ' ' || text.front() == '\t' ? 1 : 0;
  for (const std::string_view space : {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200A",
                                       "\u200B", "\u202F", "\u3000", "\uFEFF"}) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

/// `text` without ASCII white space at its ends.
constexpr std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kWhite = " \t\r\n";
  const std::size_t first = text.find_first_not_of(kWhite);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kWhite) + 1 - first);
}

/// `text` with its ASCII letters in lower case, whatever the locale.
inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

/// `text` with ASCII for every space, dash, micro sign, tau and times sign.
inline std::string plain_spelling(std::string_view text) {
  // The capitals are what upper-casing a text makes of µ and τ.
  static constexpr auto kLookalikes = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"\u2212", "-"},
      {"\u2010", "-"},
      {"\u2011", "-"},
      {"\u2012", "-"},
      {"\u2013", "-"},
      {"\u2014", "-"},
      {"\uFF0D", "-"},
      {"\u00B5", "u"},
      {"\u03BC", "u"},
      {"\u039C", "u"},
      {"\u03C4", "tau"},
      {"\u03A4", "tau"},
      {"\u00D7", "*"},
  });
  std::string plain;
  while (!text.empty()) {
    std::size_t length = 1;
    std::string_view spelling = text.substr(0, 1);
    if (const std::size_t space = space_length(text); space > 0) {
      length = space;
      spelling = " ";
    } else if (!is_ascii(text.front())) {
      for (const auto& [lookalike, ascii] : kLookalikes) {
        if (!text.starts_with(lookalike)) continue;
        length = lookalike.size();
        spelling = ascii;
      }
    }
    plain += spelling;
    text.remove_prefix(length);
  }
  return plain;
}

}  // namespace baht

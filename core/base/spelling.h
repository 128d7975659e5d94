// The many ways in which keyboards and word processors spell one character.
//
// All inline, so that the units parser can use it without the rest of the engine.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "baht/core/base/stop.h"

namespace baht {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// For loops over single bytes, where even poll_stop would cost too much. `count` changes by the
/// bytes read.
inline void poll_stop_at(std::size_t count) {
  if (count % 256 < 3) poll_stop();
}

/// The bytes in the space that `text` starts with, or 0. A line break is not a space.
constexpr std::size_t space_length(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.front())) return text.front() == ' ' || text.front() == '\t' ? 1 : 0;
  if (text.starts_with("\u00A0")) return 2;
  // The others have three bytes.
  if ((text.front() & 0xF0) != 0xE0) return 0;
  for (const std::string_view space :
       {"\u2002", "\u2003", "\u2007", "\u2009", "\u200A", "\u200B", "\u202F", "\u3000", "\uFEFF"}) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

/// The bytes in the hyphen, dash or minus sign that `text` starts with, or 0.
constexpr std::size_t dash_length(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.front())) return text.front() == '-' ? 1 : 0;
  if ((text.front() & 0xF0) != 0xE0) return 0;
  for (const std::string_view dash :
       {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014", "\uFF0D"}) {
    if (text.starts_with(dash)) return dash.size();
  }
  return 0;
}

/// `text` without ASCII white space at its ends.
constexpr std::string_view trimmed(std::string_view text) {
  const auto is_white = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
  while (!text.empty() && is_white(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_white(text.back())) text.remove_suffix(1);
  return text;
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
      {"\u00B5", "u"},
      {"\u03BC", "u"},
      {"\u039C", "u"},
      {"\u03C4", "tau"},
      {"\u03A4", "tau"},
      {"\u00D7", "*"},
  });
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    poll_stop_at(text.size());
    if (is_ascii(text.front())) {
      plain += text.front() == '\t' ? ' ' : text.front();
      text.remove_prefix(1);
      continue;
    }
    std::size_t length = 1;
    std::string_view spelling = text.substr(0, 1);
    if (const std::size_t space = space_length(text); space > 0) {
      length = space;
      spelling = " ";
    } else if (const std::size_t dash = dash_length(text); dash > 0) {
      length = dash;
      spelling = "-";
    } else {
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

inline constexpr std::size_t kFullWidthBytes = 3;

/// The ASCII character whose full-width form `text` starts with, or 0.
constexpr char full_width_as_ascii(std::string_view text) {
  if (text.size() < kFullWidthBytes || text[0] != '\xEF') return 0;
  const int last = static_cast<unsigned char>(text[2]);
  if (text[1] == '\xBC' && last >= 0x81 && last <= 0xBF) return static_cast<char>(last - 0x60);
  if (text[1] == '\xBD' && last >= 0x80 && last <= 0x9E) return static_cast<char>(last - 0x20);
  return 0;
}

/// Whether narrowed() may change `text`.
constexpr bool may_be_full_width(std::string_view text) {
  return text.find('\xEF') != text.npos || text.find('\xE3') != text.npos;
}

/// `text` with ASCII for what a Chinese, Japanese or Korean keyboard types, except for the
/// characters whose ASCII is in `kept`. It is no part of plain_spelling, because in a note or a
/// title a full-width comma or digit is only text.
inline std::string narrowed(std::string_view text, std::string_view kept = {}) {
  static constexpr auto kSigns = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"\u3000", " "},
      {"\u33B0", "ps"},
      {"\u33B1", "ns"},
      {"\u33B2", "us"},
      {"\u33B3", "ms"},
      {"\u3390", "Hz"},
      {"\u3391", "kHz"},
      {"\u3392", "MHz"},
      {"\u3393", "GHz"},
      {"\u3394", "THz"},
  });
  std::string narrow;
  narrow.reserve(text.size());
  while (!text.empty()) {
    poll_stop_at(text.size());
    const char ascii = full_width_as_ascii(text);
    const auto* sign = text.front() != '\xE3'
                           ? kSigns.end()
                           : std::ranges::find_if(kSigns, [&](const auto& known) {
                               return text.starts_with(known.first);
                             });
    if (sign != kSigns.end()) {
      narrow += sign->second;
      text.remove_prefix(sign->first.size());
    } else if (ascii != 0 && kept.find(ascii) == kept.npos) {
      narrow += ascii;
      text.remove_prefix(kFullWidthBytes);
    } else {
      narrow += text.front();
      text.remove_prefix(1);
    }
  }
  return narrow;
}

}  // namespace baht

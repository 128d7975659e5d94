#include "baht/core/base/text.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <system_error>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"

namespace baht {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  const char* meaning;
};

// UTF-32LE comes before UTF-16LE, whose mark it begins with.
constexpr auto kByteOrderMarks = std::to_array<Signature>({
    {"\xEF\xBB\xBF", "UTF-8"},
    {"\xFF\xFE\0\0"sv, "UTF-32LE"},
    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
    {"\xFF\xFE", "UTF-16LE"},
    {"\xFE\xFF", "UTF-16BE"},
});

constexpr auto kDocuments = std::to_array<Signature>({
    {"PK\x03\x04", "a spreadsheet, a document or a zip archive"},
    {"\xD0\xCF\x11\xE0", "a spreadsheet or a document"},
    {"{\\rtf", "rich text"},
    {"%PDF-", "a PDF"},
    {"\x1F\x8B", "compressed"},
});

struct Converted {
  /// As far as the bytes were valid.
  std::string text;
  bool complete = false;
};

/// Without `keep`, it only finds whether the bytes are valid.
Converted to_utf8(std::string_view bytes, const char* encoding, bool keep = true) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw std::system_error(errno, std::generic_category(), encoding);
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  Converted result;
  // iconv's signature lacks a const; it does not write to its input.
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  while (in_left > 0) {
    poll_stop();
    std::array<char, 4096> buffer;
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool invalid =
        iconv(converter.get(), &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG;
    if (keep) result.text.append(buffer.data(), out);
    if (invalid) break;
  }
  result.complete = in_left == 0;
  return result;
}

/// The UTF-16 or UTF-32 encoding that the zero bytes of mostly ASCII text point to, or null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.find('\0') == bytes.npos) return nullptr;
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  const std::size_t size = bytes.size();
  if (size % 2 != 0 || 8 * (even + odd) <= size) return nullptr;
  if (4 * zeros[3] == size && 8 * zeros[2] > size) return "UTF-32LE";
  if (4 * zeros[0] == size && 8 * zeros[1] > size) return "UTF-32BE";
  if (odd > 4 * even) return "UTF-16LE";
  return even > 4 * odd ? "UTF-16BE" : nullptr;
}

/// The encoding to convert from, or null if the bytes are valid UTF-8 already.
const char* encoding_of(std::string_view bytes) {
  const char* encoding = nullptr;
  for (const auto& [mark, marked] : kByteOrderMarks) {
    if (encoding == nullptr && bytes.starts_with(mark)) encoding = marked;
  }
  if (encoding == nullptr) encoding = wide_encoding(bytes);
  if (encoding != nullptr && encoding != "UTF-8"sv) return encoding;
  if (std::ranges::all_of(bytes, is_ascii) || to_utf8(bytes, "UTF-8", false).complete)
    return nullptr;
  return encoding != nullptr ? encoding : "WINDOWS-1252";
}

std::ptrdiff_t last_line(std::string_view text) {
  return 1 + std::count(text.begin(), text.end(), '\n');
}

std::string tidy(std::string_view text) {
  // Marks also turn up in the middle, where files were joined.
  static constexpr auto kReplaced = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"\r\r\n", "\n"},
      {"\r\n", "\n"},
      {"\r", "\n"},
      {"\f", "\n"},
      {"\v", "\n"},
      {"\xC2\x85", "\n"},
      {"\u2028", "\n"},
      {"\u2029", "\n"},
      {"\u00A0", " "},
      {"\u2007", " "},
      {"\u202F", " "},
      {"\uFEFF", ""},
  });
  if (const std::size_t last = text.find_last_not_of("\x1A\0\r\n"sv); last != text.npos) {
    text = text.substr(0, text.find_first_of("\x1A\0"sv, last + 1));
  }
  std::string clean;
  clean.reserve(text.size());
  const auto is_ordinary = [](char c) { return (c >= 0x20 && c < 0x7F) || c == '\n' || c == '\t'; };
  while (!text.empty()) {
    poll_stop();
    const std::string_view piece = text.substr(0, 4096);
    const std::size_t run = std::ranges::find_if_not(piece, is_ordinary) - piece.begin();
    if (run > 0) {
      clean += text.substr(0, run);
      text.remove_prefix(run);
      continue;
    }
    const auto* replaced = std::ranges::find_if(kReplaced, [&](const auto& pair) {
      return text.front() == pair.first.front() && text.starts_with(pair.first);
    });
    if (replaced != kReplaced.end()) {
      clean += replaced->second;
      text.remove_prefix(replaced->first.size());
    } else if (!is_ascii(text.front())) {
      clean += text.front();
      text.remove_prefix(1);
    } else {
      refuse("line {} holds the control character {}, so the file is binary; save it as plain text",
             last_line(clean), quote(text.substr(0, 1)));
    }
  }
  return clean;
}

/// Any other word after a fence may be the first step, so it stays.
bool names_language(std::string_view word) {
  constexpr std::string_view kLanguages =
      " baht bash console csv json markdown md none openqasm openqasm3 plain plaintext python qasm "
      "qasm3 seq sh shell text tsv txt yaml yml ";
  return word.size() < 16 && kLanguages.find(" " + lower_case(word) + " ") != kLanguages.npos;
}

std::size_t backticks_end(std::string_view text, std::size_t start) {
  return std::min(text.find_first_not_of('`', start), text.size());
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  for (const auto& [start, kind] : kDocuments) {
    if (bytes.starts_with(start)) refuse("the file is {}; save it as plain text", kind);
  }
  const char* encoding = encoding_of(bytes);
  const Converted converted = encoding != nullptr ? to_utf8(bytes, encoding) : Converted{{}, true};
  std::string text = tidy(encoding != nullptr ? converted.text : bytes);
  if (!converted.complete) {
    refuse("line {} is not valid {}; save the file as plain text in UTF-8", last_line(text),
           encoding == "WINDOWS-1252"sv ? "Windows-1252" : encoding);
  }
  remove_fence(text);
  return text;
}

void remove_fence(std::string& text) {
  const std::string_view all = text;
  const bool block = all.find("```") != all.npos;
  const std::string_view mark = block ? "```" : "`";
  const std::size_t open = all.find(mark);
  if (open == all.npos) return;
  std::size_t inside = backticks_end(all, open);
  const std::size_t close = all.find(mark, inside);
  if (close == all.npos) return;
  const std::size_t end = backticks_end(all, close);
  if (all.find(mark, end) != all.npos) return;
  std::string_view before = all.substr(0, open);
  std::string_view after = all.substr(end);
  if (block) {
    before.remove_prefix(before.find_last_of("\r\n") + 1);
    after = after.substr(0, after.find_first_of("\r\n"));
  }
  if (!trimmed(before).empty() || !trimmed(after).empty()) return;
  const std::size_t line_end = all.find('\n', inside);
  if (block && line_end < close && names_language(trimmed(all.substr(inside, line_end - inside)))) {
    inside = line_end;
  }
  text.erase(close, end - close).erase(open, inside - open);
}

}  // namespace baht

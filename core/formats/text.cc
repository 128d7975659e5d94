#include "baht/core/formats/text.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <system_error>
#include <utility>

#include "baht/core/model/error.h"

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

Converted to_utf8(std::string_view bytes, const char* encoding) {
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
    std::array<char, 16384> buffer;
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool invalid =
        iconv(converter.get(), &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG;
    result.text.append(buffer.data(), out);
    if (invalid) break;
  }
  result.complete = in_left == 0;
  return result;
}

/// The UTF-16 or UTF-32 encoding that the zero bytes of mostly ASCII text point to, or null.
const char* wide_encoding(std::string_view bytes) {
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

/// The text, and the encoding in which it was read.
std::pair<Converted, const char*> convert(std::string_view bytes) {
  for (const auto& [mark, encoding] : kByteOrderMarks) {
    if (bytes.starts_with(mark)) return {to_utf8(bytes, encoding), encoding};
  }
  if (const char* wide = wide_encoding(bytes)) return {to_utf8(bytes, wide), wide};
  if (Converted utf8 = to_utf8(bytes, "UTF-8"); utf8.complete) return {std::move(utf8), "UTF-8"};
  return {to_utf8(bytes, "WINDOWS-1252"), "Windows-1252"};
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
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text.front());
    const bool ordinary = (byte >= 0x20 && byte < 0x7F) || byte == '\n' || byte == '\t';
    const auto* replaced =
        ordinary ? kReplaced.end()
                 : std::find_if(kReplaced.begin(), kReplaced.end(),
                                [&](const auto& pair) { return text.starts_with(pair.first); });
    if (replaced != kReplaced.end()) {
      clean += replaced->second;
      text.remove_prefix(replaced->first.size());
    } else if (ordinary || byte >= 0x80) {
      clean += text.front();
      text.remove_prefix(1);
    } else {
      refuse("line {} holds the control character {}, so the file is binary; save it as plain text",
             last_line(clean), quote(text.substr(0, 1)));
    }
  }
  return clean;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  for (const auto& [start, kind] : kDocuments) {
    if (bytes.starts_with(start)) refuse("the file is {}; save it as plain text", kind);
  }
  const auto [converted, encoding] = convert(bytes);
  std::string text = tidy(converted.text);
  if (!converted.complete) {
    refuse("line {} is not valid {}; save the file as plain text in UTF-8", last_line(text),
           encoding);
  }
  return text;
}

}  // namespace baht

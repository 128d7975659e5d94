#include "baht/core/formats/yaml/document.h"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <charconv>
#include <istream>
#include <map>
#include <streambuf>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/nearest.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"

namespace baht {
namespace {

using enum YamlNode::YamlKind;

constexpr std::size_t kMostDepth = 16;

[[noreturn]] void refuse_size() {
  refuse(
      "the file is past the limit of {} values or {} MiB, with its aliases written out; write a "
      "large matrix as terms, or send it through the API",
      kMostDocumentValues, kMostDocumentBytes >> 20);
}

/// Hands text to the parser a little at a time, so that it can be stopped between its events too.
class StoppableText final : public std::streambuf {
 public:
  explicit StoppableText(std::string text) : text_(std::move(text)) {
    setg(text_.data(), text_.data(), text_.data());
  }

 protected:
  int_type underflow() override {
    constexpr std::ptrdiff_t kPiece = 64;
    const std::ptrdiff_t left = text_.data() + text_.size() - gptr();
    if (left == 0) return traits_type::eof();
    // The parser reads its first bytes through the stream, which would swallow the exception.
    if (gptr() != text_.data()) poll_stop();
    setg(text_.data(), gptr(), gptr() + std::min(left, kPiece));
    return traits_type::to_int_type(*gptr());
  }

 private:
  std::string text_;
};

/// Builds the tree from the parser's events, and stops as soon as it is too large.
class YamlTreeBuilder final : public YAML::EventHandler {
 public:
  explicit YamlTreeBuilder(std::deque<YamlNode>& nodes) : nodes_(nodes) {}

  void OnDocumentStart(const YAML::Mark&) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    open(kEmpty, mark, anchor);
    close();
  }
  void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                const std::string& value) override {
    open(kText, mark, anchor).text = trimmed(value);
    grow({0, value.size()});
    close();
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end() || open_.empty()) {
      refuse("line {}: the alias stands inside what it names", mark.line + 1);
    }
    open_.back().node->items.push_back(found->second.node);
    grow(found->second.size);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open(kList, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open(kMap, mark, anchor);
  }
  void OnMapEnd() override { close(); }

 private:
  struct SubtreeSize {
    std::size_t values = 0;
    std::size_t bytes = 0;
  };
  struct OpenCollection {
    YamlNode* node;
    YAML::anchor_t anchor;
    SubtreeSize before;
  };
  struct AnchoredNode {
    const YamlNode* node;
    SubtreeSize size;
  };

  void grow(SubtreeSize more) {
    poll_stop();
    size_ = {size_.values + more.values, size_.bytes + more.bytes};
    if (size_.values > kMostDocumentValues || size_.bytes > kMostDocumentBytes) refuse_size();
  }

  YamlNode& open(YamlNode::YamlKind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() > kMostDepth) {
      refuse("line {}: the nesting is past the limit of {} levels", mark.line + 1, kMostDepth);
    }
    if (open_.empty() && !nodes_.empty() && kind != kEmpty) {
      refuse("line {}: a second document starts here, but a file holds one", mark.line + 1);
    }
    // The parser places an empty value at whatever follows it.
    const bool after_key = kind == kEmpty && !open_.empty() && open_.back().node->kind == kMap &&
                           open_.back().node->items.size() % 2 == 1;
    YamlNode& node = nodes_.emplace_back(
        YamlNode{kind, after_key ? open_.back().node->items.back()->line : mark.line + 1});
    if (!open_.empty()) open_.back().node->items.push_back(&node);
    open_.push_back({&node, anchor, size_});
    grow({1, 0});
    return node;
  }

  void close() {
    const auto [node, anchor, before] = open_.back();
    open_.pop_back();
    if (anchor == YAML::NullAnchor) return;
    anchored_[anchor] = {node, {size_.values - before.values, size_.bytes - before.bytes}};
  }

  std::deque<YamlNode>& nodes_;
  std::vector<OpenCollection> open_;
  std::map<YAML::anchor_t, AnchoredNode> anchored_;
  SubtreeSize size_;
};

/// Inside JSON's braces a tab is only a space.
void refuse_tabs(std::string_view text) {
  bool first = true;
  for (int line = 1; !text.empty(); ++line) {
    poll_stop();
    const std::string_view row = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(row.size() + 1, text.size()));
    const std::size_t indent = row.find_first_not_of(" \t");
    if (indent == row.npos || row[indent] == '#') continue;
    if (first && row[indent] == '{') return;
    first = false;
    if (row.find('\t') < indent) {
      refuse("line {} is indented with a tab, which YAML does not allow; indent with spaces", line);
    }
  }
}

/// JSON escapes a character past U+FFFF as a surrogate pair, and YAML as one number.
std::string with_pairs_joined(std::string_view text) {
  if (!trimmed(text).starts_with('{')) return std::string(text);
  const auto escaped = [&](std::size_t at) {
    unsigned code = 0;
    if (text.size() >= at + 6 && text.substr(at, 2) == "\\u") {
      std::from_chars(text.data() + at + 2, text.data() + at + 6, code, 16);
    }
    return code;
  };
  std::string joined;
  while (!text.empty()) {
    poll_stop();
    std::size_t length = text.starts_with("\\\\") ? 2 : 1;
    if (escaped(0) >> 10 == 0x36 && escaped(6) >> 10 == 0x37) {
      joined += fmt::format("\\U{:08X}", 0x10000 + (escaped(0) % 1024 << 10) + escaped(6) % 1024);
      length = 12;
    } else {
      joined += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return joined;
}

[[noreturn]] void refuse_kind(const YamlNode& node, std::string_view name,
                              std::string_view wanted) {
  const std::string found = node.kind == kText   ? quote(node.text)
                            : node.kind == kList ? "a list"
                            : node.kind == kMap  ? "a map"
                                                 : "empty";
  refuse("line {}: {} is {}, but it must be {}", node.line, name, found, wanted);
}

std::string listed(std::initializer_list<std::string_view> keys) {
  std::string text;
  for (const std::string_view key : keys) text.append(text.empty() ? "" : ", ").append(key);
  return text;
}

std::string advice_on(std::string_view unknown, std::initializer_list<std::string_view> keys) {
  if (unknown.find(':') != unknown.npos) return "put a space after the colon";
  if (!unknown.empty() && is_digit(unknown.front())) {
    return "a comma ends a value here, so write decimals with a point";
  }
  const auto distance = [&](std::string_view key) {
    return unknown.starts_with(key) ? 1 : edit_distance(unknown.substr(0, 40), key);
  };
  const std::string_view nearest = std::ranges::min(keys, {}, distance);
  if (distance(nearest) <= 2) return fmt::format("did you mean {}?", nearest);
  return "the keys are " + listed(keys);
}

}  // namespace

const YamlNode* YamlNode::find(std::string_view key) const {
  for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
    if (lower_case(items[i]->text) == key) return items[i + 1];
  }
  return nullptr;
}

YamlDocument::YamlDocument(const std::string& text) {
  if (text.size() > kMostDocumentBytes) refuse_size();
  // The parser holds every token between brackets before it reports the first.
  const auto marks = static_cast<std::size_t>(std::ranges::count_if(
      text, [](char c) { return std::string_view(",[]{}:?&*!\"'").find(c) != std::string::npos; }));
  if (marks > 4 * kMostDocumentValues) refuse_size();
  refuse_tabs(text);
  StoppableText source(with_pairs_joined(text));
  std::istream stream(&source);
  try {
    YAML::Parser parser(stream);
    YamlTreeBuilder builder(nodes_);
    // At a stray comma the parser finds empty documents without end.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents > 1) refuse("line {}: this is not valid YAML or JSON", nodes_.back().line);
    }
  } catch (const YAML::Exception& error) {
    refuse("line {}, column {}: this is not valid YAML or JSON: {}", error.mark.line + 1,
           error.mark.column + 1, quote(error.msg, 100));
  }
  if (nodes_.empty()) nodes_.emplace_back();
}

std::string_view text_of(const YamlNode& node, std::string_view name) {
  if (node.kind != kText) refuse_kind(node, name, "one value");
  return node.text;
}

const std::vector<const YamlNode*>& items_of(const YamlNode& node, std::string_view name) {
  if (node.kind != kList) refuse_kind(node, name, "a list, in [ ] or with a - before each item");
  return node.items;
}

void require_map(const YamlNode& node, std::string_view name,
                 std::initializer_list<std::string_view> keys) {
  if (node.kind != kMap)
    refuse_kind(node, name, "'key: value' pairs, with keys from " + listed(keys));
  for (std::size_t i = 0; i < node.items.size(); i += 2) {
    const YamlNode& key = *node.items[i];
    const std::string word = lower_case(text_of(key, "a key"));
    if (std::ranges::count(keys, word) == 0) {
      refuse("line {}: unknown key {} in {}; {}", key.line, quote(key.text), name,
             advice_on(word, keys));
    }
    for (std::size_t earlier = 0; earlier < i; earlier += 2) {
      if (lower_case(node.items[earlier]->text) != word) continue;
      refuse("line {}: the key {} in {} repeats that of line {}; give it once", key.line,
             quote(key.text), name, node.items[earlier]->line);
    }
  }
}

}  // namespace baht

// Reads YAML 1.2 or JSON (RFC 8259) into a small tree that knows its lines. No other file includes
// yaml-cpp.
#pragma once

#include <cstddef>
#include <deque>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace baht {

struct YamlNode {
  enum class YamlKind { kEmpty, kText, kList, kMap };
  YamlKind kind = YamlKind::kEmpty;
  int line = 1;
  std::string text;
  /// A list's items, or a map's keys and values in turn. An alias is the node that it names.
  std::vector<const YamlNode*> items;

  /// The value of a key in lower case, or null if the map has none.
  const YamlNode* find(std::string_view key) const;
};

/// With its aliases written out, a document has no more values and no more text than this.
inline constexpr std::size_t kMostDocumentValues = 300'000;
inline constexpr std::size_t kMostDocumentBytes = std::size_t{16} << 20;

class YamlDocument {
 public:
  /// Parses UTF-8 text. Refuses bad syntax, an alias inside what it names, and too large a tree.
  explicit YamlDocument(const std::string& text);
  YamlDocument(const YamlDocument&) = delete;
  YamlDocument& operator=(const YamlDocument&) = delete;

  const YamlNode& root() const { return nodes_.front(); }

 private:
  std::deque<YamlNode> nodes_;
};

// Each of these refuses a node of another kind, by its line and as `name`.

std::string_view text_of(const YamlNode& node, std::string_view name);
const std::vector<const YamlNode*>& items_of(const YamlNode& node, std::string_view name);
/// Also refuses a key that is repeated, or is none of `keys` in any letter case.
void require_map(const YamlNode& node, std::string_view name,
                 std::initializer_list<std::string_view> keys);

}  // namespace baht

#include "baht/server/settings_file.h"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "baht/core/base/error.h"
#include "baht/core/base/text.h"

namespace baht::server {

std::string read_settings_file(std::string_view flag, const std::string& path) {
  constexpr std::streamsize kMostBytes = 1 << 20;
  try {
    std::ifstream file(path, std::ios::binary);
    std::string bytes(kMostBytes + 1, '\0');
    if (!file || file.read(bytes.data(), kMostBytes + 1).bad()) {
      refuse("it cannot be read: {}", std::generic_category().message(errno));
    }
    if (file.gcount() > kMostBytes) refuse("it is larger than 1 MiB");
    bytes.resize(static_cast<std::size_t>(file.gcount()));
    return decode_text(bytes);
  } catch (const InvalidInput& error) {
    refuse("{} {}: {}", flag, quote(path, 200), error.what());
  }
}

}  // namespace baht::server

// The small text files that a server's own settings name. No request ever names a file.
#pragma once

#include <string>
#include <string_view>

namespace baht::server {

/// The text of the file at `path`, however it was saved. A refusal names `flag` and the path.
std::string read_settings_file(std::string_view flag, const std::string& path);

}  // namespace baht::server

// The web page's files, which the build puts into the program.
#pragma once

#include <span>
#include <string_view>

namespace baht::server {

struct PageFile {
  std::string_view name;
  std::string_view content_type;
  std::string_view content;
};

std::span<const PageFile> page_files();

}  // namespace baht::server

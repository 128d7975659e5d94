// The server's messages name fields of the API, but a user of the command line typed flags.
#pragma once

#include <string>
#include <string_view>

namespace baht::cli {

/// `message` with each field called by its flag: "--duration" for "duration_s". Quoted text is the
/// user's own and stays as it is, and so do the names of columns.
std::string with_flag_names(std::string_view message);

}  // namespace baht::cli

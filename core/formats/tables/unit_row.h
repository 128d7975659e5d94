// The row of units that many programs write under a table's header.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "baht/core/formats/tables/sheet.h"

namespace baht {

/// If `cells` are units, gives each to its heading as if it stood there in brackets, and returns
/// true. Refuses a unit that is not known, or that is not the one which the heading has.
bool take_units(const std::vector<std::string>& cells, std::size_t line,
                std::vector<ColumnHeading>& headings);

}  // namespace baht

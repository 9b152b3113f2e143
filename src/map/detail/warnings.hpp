#pragma once

#include "bubblecover/map/readers/formats.hpp"

// Warnings of a map that is probably not what was meant. They are the same for every format.
namespace bubblecover::detail {

/// Of coordinates that single precision has rounded coarsely. The map must be as it was read.
void doubt_precision(Reading& file, const ReadOptions& options);

/// Of the size, the up axis and strays. The map must be in place, with its bounds.
void doubt_extent(Reading& file, const ReadOptions& options);

/// Of a finished map with no free space or nothing else, and of options that did nothing.
void doubt_result(Reading& file, const ReadOptions& options);

}  // namespace bubblecover::detail

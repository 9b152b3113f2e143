#pragma once

#include "bubblecover/map/readers/formats.hpp"

// Warnings of a map that is probably not what was meant. They are the same for every format.
namespace bubblecover::detail {

/// Of coordinates that single precision has rounded coarsely. The map must be as it was read.
void warn_about_precision(ParsedMap& file, const ReadOptions& options);

/// Of the size, the up axis and strays. The map must be in place, with its bounds.
void warn_about_extent(ParsedMap& file, const ReadOptions& options);

/// Of a finished map with no free space or nothing else, and of options that did nothing.
void warn_about_result(ParsedMap& file, const ReadOptions& options);

}  // namespace bubblecover::detail

#pragma once

#include "bubblecover/map/readers/formats.hpp"

// Checks, for any format, that add a warning if the map is probably not what the user meant.
namespace bubblecover::detail {

/// Warns if single precision has rounded the coordinates coarsely. Call it before any transform.
void warn_about_precision(ParsedMap& file, const ReadOptions& options);

/// Warns about an implausible size or up axis, and about outliers. Call it once the map is
/// transformed and has its bounds.
void warn_about_extent(ParsedMap& file, const ReadOptions& options);

/// Warns if the finished map is all blocked or all free, and about options that had no effect.
void warn_about_result(ParsedMap& file, const ReadOptions& options);

}  // namespace bubblecover::detail

#pragma once

#include <span>
#include <string>
#include <vector>

#include "bubblecover/map/readers/readers.hpp"

// Filters for the values that sensors write for beams with no return. Each adds a warning about
// what it drops.
namespace bubblecover::detail {

/// Detects the sentinel range that one laser reports for no return, and sets those ranges to 0.
/// Does nothing if the options give `max_range`.
void drop_no_returns(std::span<LaserScan* const> scans, const ReadOptions& options,
                     std::vector<std::string>& warnings);

/// Sets the ranges below `min_range` to 0.
void drop_near_returns(std::span<LaserScan> scans, const ReadOptions& options,
                       std::vector<std::string>& warnings);

/// Drops repeated points at the origin or at the sensor, and all points within `min_range` of the
/// sensor. Throws InputError if none is left.
void drop_no_returns(std::vector<Point<3>>& points, const Point<3>& sensor, const Source& source,
                     std::vector<std::string>& warnings);

}  // namespace bubblecover::detail

#pragma once

#include <span>
#include <string>
#include <vector>

#include "bubblecover/map/readers/readers.hpp"

// Sensors write a number even where they measured nothing. Each function warns of what it drops.
namespace bubblecover::detail {

/// Finds the range with which one laser reports no return, unless the options give `max_range`, and
/// sets those ranges to 0.
void drop_no_returns(std::span<LaserScan* const> scans, const ReadOptions& options,
                     std::vector<std::string>& warnings);

/// Sets the ranges below `min_range` to 0.
void drop_near_returns(std::span<LaserScan> scans, const ReadOptions& options,
                       std::vector<std::string>& warnings);

/// Drops a heap of points at the origin or at the sensor, and those within `min_range` of the
/// sensor. Throws InputError if none is left.
void drop_no_returns(std::vector<Point<3>>& points, const Point<3>& sensor, const Source& source,
                     std::vector<std::string>& warnings);

}  // namespace bubblecover::detail

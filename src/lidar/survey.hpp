#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bubblecover/field/field.hpp"
#include "bubblecover/lidar/lidar.hpp"

namespace bubblecover {

template <int Dim>
struct SurveyOptions {
  /// If empty, poses are generated. Each is at the cell with the most clearance that no beam has
  /// yet crossed at close range. That goes on until every cell with a clearance of at least one
  /// cell's side is seen.
  std::vector<SensorPose<Dim>> poses;
  /// The side of the cells that record what was seen. By default 0.05 in 2D and 0.1 in 3D, adjusted
  /// to give between about 10,000 and 4 million cells.
  std::optional<double> cell_size;
  std::uint64_t seed = 0;
};

/// What a series of scans shows of a map.
template <int Dim>
struct Survey {
  std::vector<SensorPose<Dim>> poses;
  /// The returns, noise included.
  std::vector<Point<Dim>> points;
  /// A cell is free if a beam entered it before its noise-free range, so noise makes no holes in
  /// walls.
  CellMask<Dim> seen;
};

/// Scans the map that `lidar` and `exact` were made from. The result does not depend on the number
/// of threads. Throws InputError if a pose is not in free space, if there is no room for one, or if
/// the scans add up to over 50 million beams.
template <int Dim>
Survey<Dim> survey_map(const Lidar<Dim>& lidar, const Field<Dim>& exact,
                       const SurveyOptions<Dim>& options);

}  // namespace bubblecover

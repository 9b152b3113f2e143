#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/robot/detail/collision_model.hpp"

namespace bubblecover::detail {

enum class Measure {
  /// How far along a motion each pose proves it. It stops at the first collision.
  motion,
  /// The Euclidean ball around each pose. `reach` means nothing for those that are blocked.
  balls,
  /// Only which poses are blocked.
  poses,
};

/// Up to sixteen poses that are measured together, and the memory for that.
struct PoseBatch {
  /// Sizes the vectors.
  void prepare(const CollisionModel& model);

  /// The poses in use. The other lanes must repeat one of them.
  int count = 0;
  /// For each variable.
  std::vector<std::array<double, Row::size>> values;
  /// For a motion: a bound on each variable's speed, within `wanted` of the pose.
  std::vector<Row> rates;
  /// How far from each pose a proof is of use: in the motion's parameter, or as a ball's radius.
  Row wanted{};

  /// How far from each pose the bound proves it, up to `wanted`.
  Row reach{};
  /// One bit for each pose that is found blocked, and the check that found the last.
  unsigned blocked = 0;
  int blocking_check = 0;
  /// Is set, and never cleared, for each check that falls short of `wanted` somewhere.
  std::vector<std::uint8_t> falls_short;

  /// A sphere whose distance from the map is to be asked for, in some lanes.
  struct Request {
    int check;
    int sphere;
    unsigned lanes;
  };

  /// For each frame, its three axes and its origin.
  std::vector<std::array<std::array<Row, 3>, 4>> frames;
  std::vector<std::array<Row, 3>> centers;
  /// For each body, the bound on its speed from its nearest 0, 1, 2... joints.
  std::vector<Row> speeds;
  /// Whether those are computed yet.
  std::vector<std::uint8_t> has_center;
  std::vector<std::uint8_t> has_speeds;
  std::vector<Request> requests;
  std::vector<Point<3>> points;
  std::vector<double> distances;
};

void measure_poses(const CollisionModel& model, std::span<const int> checks, Measure what,
                   PoseBatch& batch);

}  // namespace bubblecover::detail

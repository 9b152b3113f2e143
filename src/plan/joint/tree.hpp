#pragma once

#include "bubblecover/plan/joint/search_space.hpp"
#include "bubblecover/robot/detail/row.hpp"

namespace bubblecover::detail {

/// A tree of poses with a nearest-neighbour scan. Each edge is the straight line between its two
/// poses as stored, so a continuous axis may hold any value.
class Tree {
 public:
  struct Node {
    int parent;
    /// The longest edge to try from it next.
    double range;
  };
  struct Neighbor {
    int node;
    /// The short way round.
    double distance;
  };

  /// `axes` must outlive the use.
  void clear(std::span<const Axis> axes);
  int add(Pose pose, Node node);
  Neighbor nearest(Pose target);

  int size() const { return static_cast<int>(nodes_.size()); }
  Node& operator[](int node) { return nodes_[node]; }
  Pose pose(int node) const { return poses_[node]; }

 private:
  float centered(Pose pose, std::size_t axis) const;

  std::span<const Axis> axes_;
  std::vector<Node> nodes_;
  Polyline poses_;
  /// The poses relative to the middle of their range, as [sixteen nodes][axis].
  std::vector<Row> rows_;
  /// For each axis: a full turn or 0, and the target's value.
  std::vector<float> periods_;
  std::vector<float> target_;
};

}  // namespace bubblecover::detail

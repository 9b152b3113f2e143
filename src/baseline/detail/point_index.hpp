#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "bubblecover/baseline/detail/problem.hpp"

namespace bubblecover::detail {

/// Exact nearest-neighbour search with insertion and removal. Points are numbered as they are
/// added, and ties go to the lower number, so results are deterministic.
///
/// A k-d tree with midpoint splits, which stays shallow in whatever order a planner adds points.
class PointIndex {
 public:
  /// A squared distance and a point's number.
  using Neighbor = std::pair<double, int>;

  /// Points outside `bounds` are found too, but slowly.
  explicit PointIndex(Box<any_dimension> bounds);

  void clear();
  void add(Position point);
  /// The point must be present. Its number is not used again.
  void remove(Position point, int number);

  /// The nearest `count` points, nearest first. Valid until the next search.
  const std::vector<Neighbor>& nearest(Position center, std::size_t count);
  /// The points within `radius`, unsorted. Valid until the next search.
  const std::vector<Neighbor>& within(Position center, double radius);

 private:
  static constexpr int none = -1;

  struct Node {
    /// The index of the lower child; the upper child is the next node. `none` in a leaf.
    int first_child = none;
    int axis = 0;
    double middle = 0;
    /// A leaf's points.
    std::vector<int> numbers;
    std::vector<double> coordinates;

    int child_containing(Position point) const {
      return first_child + (point[axis] < middle ? 0 : 1);
    }
  };

  void add_node();
  void grow_extent(int node, Position point);
  void add_to_leaf(int leaf, Position point, int number);
  void split(int leaf);
  double squared_distance_to_node(int node, Position center) const;
  template <class Visit>
  void search(int node, Position center, const double& squared_radius, const Visit& visit) const;

  Box<any_dimension> bounds_;
  std::size_t dimension_;
  int added_ = 0;
  std::vector<Node> nodes_;
  /// The box around each node's points, as [node][axis]. Far smaller than its cell while a tree of
  /// states has explored little of the map.
  std::vector<std::pair<double, double>> extents_;
  /// The cell of the leaf that `add` has reached.
  Box<any_dimension> cell_;
  std::vector<Neighbor> found_;
};

}  // namespace bubblecover::detail

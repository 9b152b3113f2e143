#pragma once

#include <vector>

#include "bubblecover/robot/model/robot_model.hpp"

namespace bubblecover::detail {

/// A binary tree of bounding spheres for each link, in the link's frame. Its leaves are the link's
/// own spheres.
struct SphereTree {
  struct Node {
    Ball<3> ball{};
    /// The second child follows the first. A leaf has -1.
    int first_child = -1;

    bool is_leaf() const { return first_child < 0; }
  };

  /// The first nodes are the roots, by link. That of a link without spheres is unused.
  std::vector<Node> nodes;

  explicit SphereTree(const RobotModel& robot);

 private:
  void build(std::size_t node, std::span<Ball<3>> spheres);
};

}  // namespace bubblecover::detail

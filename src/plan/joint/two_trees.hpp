#pragma once

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/plan/joint/tree.hpp"

namespace bubblecover::detail {

/// RRT-Connect, in which the smaller tree grows. Most targets are drawn near the tree, sixteen new
/// poses are checked at once before any edge is proved, and each node learns its own range.
class TwoTrees {
 public:
  void begin(SearchSpace& space, Pose start, Pose goal);

  /// Tries at most one new node, and to join it to the other tree. Returns whether that worked.
  bool grow(Random& random);
  /// Whether a proof found the budget spent.
  bool is_out_of_budget() const { return is_out_of_budget_; }

  /// The path through the place where they met. It ends at the goal, give or take whole turns.
  void trace(Polyline& path);

 private:
  struct Side {
    Tree tree;
    /// The edges to try next: from these nodes to these poses. One bit for each that is left.
    std::array<int, Row::size> sources;
    Polyline ends;
    unsigned untried = 0;
  };

  void draw_target(const Tree& tree, Random& random);
  void draw_edges(Side& side, Random& random);
  void shorten_range(Tree::Node& node) const;
  bool prove(Pose from, Pose to);
  bool connect(int side, int node);

  SearchSpace* space_ = nullptr;
  std::array<Side, 2> sides_;
  double max_range_ = 0;
  std::vector<double> target_;
  /// A node of each tree at the same pose.
  std::array<int, 2> meeting_{};
  std::vector<int> branch_;
  bool is_out_of_budget_ = false;
};

}  // namespace bubblecover::detail

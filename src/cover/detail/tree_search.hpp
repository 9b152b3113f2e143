#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bubblecover/cover/detail/samples.hpp"
#include "bubblecover/cover/detail/sliding_walk.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {

/// RRT-Connect with bubbles, in 3D. The smaller of two trees extends towards a random target, and
/// the other then towards its newest bubble. Each extension is a `SlidingWalk`. The seed is fixed,
/// so the same query always gets the same trees.
class TreeSearch {
 public:
  /// Starts over. `batch` walks advance together, with one call to the field.
  void begin(const CoverBuilder<3>& builder, const Roots<3>& roots, int batch,
             std::uint64_t seed = 1);

  /// Grows the trees until they meet, for about `effort` more queries. Targets that lead to no
  /// query use up effort too. On success `route` leads from one root to the other.
  bool run(CoverBuilder<3>& builder, std::int64_t effort, std::vector<Step>& route);

  /// The side with fewer bubbles, which is the more likely to be enclosed.
  int smaller_side() const { return trees_[0].nodes.size() <= trees_[1].nodes.size() ? 0 : 1; }

 private:
  static constexpr std::uint32_t none = -1;

  struct Node {
    Step step;
    std::uint32_t parent;
  };
  struct Tree {
    std::vector<Node> nodes;
    /// Numbered like the nodes.
    BubbleIndex<3> index;
    std::int64_t targets = 0;
  };
  struct Extension {
    SlidingWalk walk;
    int side = 0;
    /// The node of the walk's last bubble, or `none` if there is no walk.
    std::uint32_t node = none;
    bool is_connecting = false;
  };

  const Point<3>& root_center(int side) const { return trees_[side].nodes[0].step.bubble.center; }
  Point<3> draw_target(int side);
  bool start(Extension& extension, int side, const Point<3>& target, bool is_connecting);
  void restart(Extension& extension);
  bool advance(Extension& extension, double radius, const Point<3>& gradient,
               CoverBuilder<3>& builder);
  void trace(const Extension& extension, std::vector<Step>& route) const;

  std::array<Tree, 2> trees_;
  std::vector<Extension> extensions_;
  Samples<3> samples_;
  /// The other tree's nodes that overlap the newest bubble.
  std::vector<std::uint32_t> met_;
  Random random_{0};
  Box<3> bounds_;
  /// The box of the two roots' centres, and how far beyond it the first targets lie.
  Box<3> between_;
  Point<3> margin_;
  /// Half the width of the narrowest passable gap.
  double width_ = 0;
};

}  // namespace bubblecover::detail

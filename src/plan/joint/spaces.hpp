#pragma once

#include "bubblecover/plan/joint/search_space.hpp"
#include "bubblecover/robot/detail/motion_prover.hpp"
#include "bubblecover/robot/joint_space.hpp"

namespace bubblecover::detail {

/// A JointSpace, whose edges the local bound proves. The cover gets a ball at each node.
class RobotSearchSpace final : public SearchSpace {
 public:
  void begin(const JointSpace& space, CoverBuilder<any_dimension>& builder);

  Proof prove(Pose from, Pose to) override;
  unsigned find_blocked(std::span<const double> poses) override;
  void note_node(Pose node) override;
  void finish_trees() override;

 private:
  const JointSpace* space_ = nullptr;
  CoverBuilder<any_dimension>* builder_ = nullptr;
  MotionProver prover_;
  /// The most poses to spend on an edge, for each radian of its length and one more.
  double max_poses_ = 0;
  /// The nodes that await their balls.
  std::array<Point<any_dimension>, Row::size> nodes_;
  std::size_t waiting_ = 0;
  Bubble<any_dimension> bubble_;
};

/// Any other field. An edge is proved by a ball at the middle of each gap, and the cover gets the
/// balls of every proved edge.
class BallSearchSpace final : public SearchSpace {
 public:
  void begin(CoverBuilder<any_dimension>& builder);

  Proof prove(Pose from, Pose to) override;

 private:
  void place(Pose from, Pose to, double share);

  CoverBuilder<any_dimension>* builder_ = nullptr;
  double min_radius_ = 0;
  std::vector<std::array<double, 2>> gaps_;
  /// Each ball's share of the edge, and its radius.
  std::vector<std::array<double, 2>> balls_;
  Bubble<any_dimension> bubble_;
};

}  // namespace bubblecover::detail

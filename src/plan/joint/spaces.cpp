#include "bubblecover/plan/joint/spaces.hpp"

#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover::detail {
namespace {

// An edge that grazes an obstacle takes many poses, and another will usually do. But a robot may
// have little room wherever it goes, so the limit rises each time that it is met.
constexpr double first_max_poses = 200;
constexpr double max_poses_growth = 1.1;
constexpr std::int64_t max_line_poses = 50'000;
// Balls count for this share of their radius, so that neighbours overlap.
constexpr double usable_radius = 0.97;

bool only_turns(const RobotModel& robot, int variable) {
  return std::ranges::none_of(robot.links, [&](const RobotLink& link) {
    return link.variable == variable && link.motion == JointMotion::prismatic;
  });
}

}  // namespace

void RobotSearchSpace::begin(const JointSpace& space, CoverBuilder<any_dimension>& builder) {
  space_ = &space;
  builder_ = &builder;
  prover_.begin(space.collision_model(), /*from_free_poses=*/true);
  max_poses_ = first_max_poses;
  waiting_ = 0;
  const std::vector<double>& ends = builder.cover().centers;
  const int dimension = space.bounds().dimension();
  axes.clear();
  double squares = 0;
  for (int i = 0; i < dimension; ++i) {
    const PlannedJoint& joint = space.robot().joints[i];
    Axis& axis = axes.emplace_back(Axis{joint.lower, joint.upper, joint.is_continuous});
    const double side = std::min(joint.upper - joint.lower, full_turn);
    squares += side * side;
    if (joint.is_continuous || !only_turns(space.robot(), i)) continue;
    // Some files give a huge range in place of none.
    axis.low = std::max(axis.low, std::min(ends[i], ends[dimension + i]) - full_turn);
    axis.high = std::min(axis.high, std::max(ends[i], ends[dimension + i]) + full_turn);
  }
  diagonal = std::sqrt(squares);
  if (bubble_.center.size() == dimension) return;
  bubble_.center = space.bounds().min;
  nodes_.fill(bubble_.center);
}

Proof RobotSearchSpace::prove(Pose from, Pose to) {
  const std::int64_t left = builder_->queries_left();
  const auto batches =
      static_cast<std::int64_t>(max_poses_ * (1 + distance_between(from, to))) / Row::size;
  // The straight line comes before the first iteration, and no other edge is as good.
  const std::int64_t least = builder_->iterations() == 0 ? std::min(left / 2, max_line_poses) : 0;
  ProofEffort effort{.max_poses = std::min(std::max(batches * Row::size, least), left)};
  const Proof proof = prover_.prove_edge(from, to, effort);
  builder_->count_queries(effort.poses, effort.field_calls);
  if (proof.verdict != Verdict::out_of_budget || effort.poses >= left) return proof;
  max_poses_ *= max_poses_growth;
  return {Verdict::blocked};
}

unsigned RobotSearchSpace::find_blocked(std::span<const double> poses) {
  if (builder_->queries_left() < Row::size) return 0;
  ProofEffort effort;
  const unsigned blocked = prover_.find_blocked(poses, effort);
  builder_->count_queries(effort.poses, effort.field_calls);
  return blocked;
}

void RobotSearchSpace::note_node(Pose node) {
  std::ranges::copy(node, nodes_[waiting_++].begin());
  if (waiting_ == nodes_.size()) finish_trees();
}

void RobotSearchSpace::finish_trees() {
  std::array<double, Row::size> radii{};
  const std::size_t count = builder_->measure(std::span(nodes_).first(waiting_), radii);
  waiting_ = 0;
  for (std::size_t i = 0; i < count && builder_->cover().size() < max_bubbles; ++i) {
    if (!(radii[i] > 0)) continue;
    bubble_.center = nodes_[i];
    bubble_.radius = radii[i];
    builder_->add(bubble_);
  }
}

void BallSearchSpace::begin(CoverBuilder<any_dimension>& builder) {
  builder_ = &builder;
  const Box<any_dimension>& bounds = builder.bounds();
  axes.clear();
  for (int i = 0; i < bounds.dimension(); ++i) axes.push_back({bounds.min[i], bounds.max[i]});
  diagonal = distance_between(bounds.min, bounds.max);
  bubble_.center = bounds.min;
  // An end in a tight spot can be left only through small balls.
  const std::vector<double>& radii = builder.cover().radii;
  min_radius_ = std::min({builder.min_radius(), radii[0] / 2, radii[1] / 2});
  if (min_radius_ == 0) min_radius_ = 1e-3 * std::min(radii[0], radii[1]);
}

void BallSearchSpace::place(Pose from, Pose to, double share) {
  for (int axis = 0; axis < bubble_.center.size(); ++axis)
    bubble_.center[axis] = Axis::between(from[axis], to[axis], share);
}

Proof BallSearchSpace::prove(Pose from, Pose to) {
  const double length = distance_between(from, to);
  gaps_.assign(1, {0, 1});
  balls_.clear();
  for (std::size_t next = 0; next < gaps_.size(); ++next) {
    InterruptScope::poll();
    if (builder_->queries_left() <= 0) return {Verdict::out_of_budget};
    const auto [low, high] = gaps_[next];
    // The far end comes first, since it is the likeliest to collide.
    const double share = next == 0 ? 1 : (low + high) / 2;
    place(from, to, share);
    const double radius = builder_->measure(bubble_.center);
    if (!(radius > min_radius_)) return {Verdict::blocked, share};
    balls_.push_back({share, radius});
    const double reach = usable_radius * radius / length;
    if (share - reach > low) gaps_.push_back({low, share - reach});
    if (share + reach < high) gaps_.push_back({share + reach, high});
  }
  if (builder_->cover().size() + balls_.size() > max_bubbles) return {Verdict::out_of_budget};
  for (const auto& [share, radius] : balls_) {
    place(from, to, share);
    bubble_.radius = radius;
    builder_->add(bubble_);
  }
  return {};
}

}  // namespace bubblecover::detail

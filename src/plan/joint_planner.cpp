#include "bubblecover/plan/joint_planner.hpp"

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/robot/joint_space.hpp"

namespace bubblecover {

std::vector<double> plan_joint_path(CoverBuilder<any_dimension>& builder,
                                    const JointPlannerOptions& options) {
  using Pose = Point<any_dimension>;
  struct Node {
    Pose pose;
    int parent;
  };
  const auto& space = dynamic_cast<const JointSpace&>(builder.field());
  const auto is_free = [&](const Pose& from, const Pose& to) {
    ProofEffort effort{.max_poses = builder.queries_left()};
    const Proof proof = space.prove_edge(from, to, effort);
    builder.count_queries(effort.poses, effort.field_calls);
    return static_cast<bool>(proof);
  };
  // Returns the new node, or -1.
  const auto extend = [&](std::vector<Node>& tree, const Pose& target, double range) {
    const auto near =
        std::ranges::min_element(tree, {}, [&](const Node& n) { return distance(n.pose, target); });
    const double length = distance(near->pose, target);
    const Pose to = length > range ? near->pose + (range / length) * (target - near->pose) : target;
    if (!is_free(near->pose, to)) return -1;
    tree.push_back({to, static_cast<int>(near - tree.begin())});
    return static_cast<int>(tree.size()) - 1;
  };
  std::array<std::vector<Node>, 2> trees{
      {{{builder.query().start, -1}}, {{builder.query().goal, -1}}}};
  Random random(options.seed);
  std::array<int, 2> meeting{0, extend(trees[1], trees[0][0].pose, HUGE_VAL)};
  while (meeting[0] < 0 || meeting[1] < 0) {
    if (!builder.next_refinement()) return {};
    const int side = trees[0].size() < trees[1].size() ? 0 : 1;
    meeting[side] = extend(trees[side], random.point_in(space.bounds()), random.uniform(0.1, 1.2));
    if (meeting[side] >= 0)
      meeting[1 - side] = extend(trees[1 - side], trees[side].back().pose, HUGE_VAL);
  }
  builder.mark_connected();
  std::vector<Pose> path;
  for (const int side : {0, 1}) {
    for (int node = meeting[side]; node >= 0; node = trees[side][node].parent)
      path.insert(side == 0 ? path.begin() : path.end(), trees[side][node].pose);
  }
  std::vector<double> corners(path[0].begin(), path[0].end());
  for (std::size_t at = 0; at + 1 < path.size();) {
    std::size_t next = path.size() - 1;
    while (next > at + 1 && !is_free(path[at], path[next])) --next;
    corners.insert(corners.end(), path[next].begin(), path[next].end());
    at = next;
  }
  return corners;
}

}  // namespace bubblecover

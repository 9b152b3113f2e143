#include "bubblecover/stages/urdf/random_query.hpp"

namespace bubblecover {
namespace {

using Pose = Point<any_dimension>;

constexpr int max_draws = 100'000;
constexpr int max_walks = 100;
constexpr int steps_per_walk = 48;
// An edge that grazes an obstacle is not worth proving.
constexpr std::int64_t max_poses_per_edge = 10'000;

// Long steps forget the start soonest, but in a narrow place only short ones succeed.
Pose random_walk(const JointSpace& space, Pose current, Random& random, double clearance) {
  for (int step = 0; step < steps_per_walk; ++step) {
    const Pose target = random.point_in(space.bounds());
    const Pose next =
        step % 2 == 0 ? target : current + random.uniform(0, 0.3) * (target - current);
    ProofEffort effort{.max_poses = max_poses_per_edge};
    if (space.distance(next) > clearance && space.prove_edge(current, next, effort)) current = next;
  }
  return current;
}

}  // namespace

std::optional<Query<any_dimension>> draw_joint_query(const JointSpace& space, Random& random,
                                                     double clearance, double min_distance) {
  for (int draw = 0, walks = 0; draw < max_draws && walks < max_walks; ++draw) {
    const Pose start = random.point_in(space.bounds());
    if (!(space.distance(start) > clearance)) continue;
    ++walks;
    const Pose goal = random_walk(space, start, random, clearance);
    const double apart = distance(start, goal);
    if (apart > 0 && apart >= min_distance) return Query<any_dimension>{start, goal};
  }
  return std::nullopt;
}

}  // namespace bubblecover

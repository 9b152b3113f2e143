#include "bubblecover/cover/detail/gap_search.hpp"

#include <algorithm>
#include <cmath>

namespace bubblecover::detail {
namespace {

// The weight of the distance travelled in a gap's cost: at first, and when a route is known.
constexpr double first_travel_weight = 0.69;
constexpr double second_travel_weight = 1;
// When a route is known, the penalties count this much in the order of the gaps.
constexpr double second_penalty_weight = 0.12;
// Once there is a route, a gap is searched only if it may save this share of the length, and this
// many times its penalty. That goes on for a multiple of the queries spent until then.
constexpr double min_route_gain = 0.025;
constexpr double penalty_gain = 0.003;
constexpr double extra_query_factor = 14;
constexpr double max_extra_query_factor = 6;
// A branch searches explored space again if its way there is shorter by this share of its estimate.
constexpr double reopening_gain = 0.0053;
// A gap's own ends explain a query if its radius is this share of what they allow.
constexpr double confirmed_share = 0.94;
// A wall-like gap was a door if beyond it the radius grows to this many times its width.
constexpr double door_growth = 0.5;
// A side's share of the queries falls with the size of its queue plus this.
constexpr double queue_offset = 14;
// The step of finite differences, as a share of the clearance.
constexpr double difference_step = 0.003;
constexpr int max_failures = 4;
constexpr double max_tasks = 200'000;

double squared_distance(const Point<2>& a, const Point<2>& b) { return dot(a - b, a - b); }

}  // namespace

bool GapSearch::run(CoverBuilder<2>& builder, const Roots<2>& roots, const GapOptions& options,
                    std::vector<std::uint32_t>& chain) {
  options_ = options;
  begin(builder, roots);
  std::optional<double> limit;
  while (done_[0] + done_[1] < limit.value_or(max_tasks)) {
    if (!limit && !options.is_thorough && trees_.shortest() < HUGE_VAL) {
      // The more a route winds, the less the estimates rule out, and the less is worth trying.
      const double directness = start_to_goal_ / trees_.shortest();
      const double square = directness * directness;
      const double factor = std::min(extra_query_factor * square * square, max_extra_query_factor);
      limit = done_[0] + done_[1] + factor * static_cast<double>(builder.field_queries());
    }
    choose_tasks();
    if (chosen_.empty() || samples_.measure(builder) < samples_.centers.size()) break;
    for (std::size_t i = 0; i < chosen_.size() && (i == 0 || builder.next_refinement()); ++i)
      advance(chosen_[i], batches_differences_ ? 3 * i : i, builder);
  }
  return trees_.trace(chain);
}

void GapSearch::begin(CoverBuilder<2>& builder, const Roots<2>& roots) {
  trees_.begin(builder.cover(), roots, options_.known_length);
  obstacles_.clear();
  tasks_.clear();
  free_slots_.clear();
  queue_.clear();
  start_to_goal_ = distance(trees_[0].bubble.center, trees_[1].bubble.center);
  done_ = {};
  lengths_.fill(start_to_goal_);
  travel_weight_ = options_.known_length < HUGE_VAL ? second_travel_weight : first_travel_weight;
  robot_radius_ = builder.robot_radius();
  min_radius_ = std::max(builder.min_radius(), 1e-5 * start_to_goal_);
  batches_differences_ =
      options_.batch >= 3 && !is_known(roots[0].gradient) && !is_known(roots[1].gradient);
  for (std::uint32_t side = 0; side < 2; ++side) {
    const auto found = nearest_obstacle(trees_[side].bubble, roots[side].gradient, builder);
    if (!found) return;
    obstacles_.push_back({found->point, found->normal, side});
    push({side, side, side, {trees_[side].bubble.center}}, false);
  }
}

// Queues the task at its cost. A gap that the robot cannot pass is dropped.
void GapSearch::push(Task task, bool is_new) {
  const ObstaclePoint& left = obstacles_[task.left];
  const ObstaclePoint& right = obstacles_[task.right];
  const Gap gap(left, right);
  const auto is_closed = [&] {
    return gap.width() <= 2 * (robot_radius_ + min_radius_) &&
           gap.progress(trees_[task.node].bubble.center) <= 0;
  };
  if (is_closed()) return;
  if (is_new) {
    // Of the bubbles around it, go on from the one that reaches farthest along the bisector.
    const auto reach = [&](std::uint32_t node) {
      return gap.exit_from(trees_[node].bubble.center, trees_[node].bubble.radius + robot_radius_);
    };
    double farthest = reach(task.node);
    for (const std::uint32_t other : {trees_[task.node].parent, left.node, right.node}) {
      if (other == task.node) continue;
      const double exit = reach(other);
      task.node = exit > farthest ? other : task.node;
      farthest = std::max(farthest, exit);
    }
    task.funnel.pass(left.point, right.point);
  }
  const GapTrees::Node& node = trees_[task.node];
  const Point<2>& target = trees_[1 - node.side].bubble.center;
  const bool is_passed = gap.progress(node.bubble.center) > 0;
  const Point<2>& apex = task.funnel.apex;
  const Point<2> crossing = is_passed && gap.progress(apex) > 0
                                ? apex
                                : task.funnel.crossing(left.point, right.point, target);
  const double travelled = task.funnel.travelled + distance(apex, crossing);
  const double remaining = distance(crossing, target);
  task.estimate = travelled + remaining;
  if (task.estimate >= trees_.shortest()) return;
  task.is_wall = !is_passed && gap.looks_like_wall();

  if (free_slots_.empty()) {
    free_slots_.push_back(tasks_.size());
    tasks_.push_back(task);
  } else {
    tasks_[free_slots_.back()] = task;
  }
  const double width = is_passed ? 2 * (node.bubble.radius + robot_radius_) : gap.width();
  queue_.push(node.side, free_slots_.back(), travel_weight_ * travelled + remaining,
              GapQueue::octave_of(width, start_to_goal_), task.is_wall);
  free_slots_.pop_back();
}

// A side that has run out of gaps may only have missed one, so until there is a route the other
// goes on for a while. Gaps that are being measured may yet give new ones.
bool GapSearch::may_go_on(int side) const {
  if (queue_.size(side) == 0) return false;
  if (queue_.size(1 - side) > 0 || !chosen_.empty()) return true;
  return trees_.shortest() == HUGE_VAL && done_[side] < 4 * done_[1 - side] + 1000;
}

void GapSearch::choose_tasks() {
  chosen_.clear();
  samples_.centers.clear();
  const std::size_t count = options_.batch / (batches_differences_ ? 3 : 1);
  const auto effort = [&](int side) {
    return queue_.size(side) == 0 ? HUGE_VAL
                                  : (done_[side] + 5) * (queue_.size(side) + queue_offset);
  };
  while (chosen_.size() < count) {
    const int side = effort(1) < effort(0) ? 1 : 0;
    if (!may_go_on(side)) return;
    const auto [slot, penalty] = queue_.pop(
        side, (trees_.shortest() < HUGE_VAL ? second_penalty_weight : 1) * lengths_[side]);
    free_slots_.push_back(slot);
    const Task& task = tasks_[slot];
    const double gain = options_.is_thorough ? 0 : min_route_gain + penalty_gain * penalty;
    if (task.estimate * (1 + gain) >= trees_.shortest()) continue;
    lengths_[side] = std::max(lengths_[side], task.estimate);
    ++done_[side];
    queue_.note_query(task.is_wall);
    chosen_.push_back(task);
    const Point<2> probe = Gap(obstacles_[task.left], obstacles_[task.right])
                               .probe(trees_[task.node].bubble, trees_[1 - side].bubble.center,
                                      robot_radius_, task.failures > 0);
    samples_.centers.push_back(probe);
    if (!batches_differences_) continue;
    const double step = difference_step * distance(probe, obstacles_[task.left].point);
    samples_.centers.push_back(probe + Point<2>{step, 0});
    samples_.centers.push_back(probe + Point<2>{0, step});
  }
}

void GapSearch::advance(Task task, std::size_t sample, CoverBuilder<2>& builder) {
  const Bubble<2> bubble = samples_[sample];
  const Bubble<2> parent = trees_[task.node].bubble;
  const Point<2> left = obstacles_[task.left].point;
  const Point<2> right = obstacles_[task.right].point;
  const double allowed = std::sqrt(
      std::min(squared_distance(left, bubble.center), squared_distance(right, bubble.center)));
  // Such a query is on the medial axis, where the gradient of a smoothed field points anywhere.
  const bool is_confirmed = bubble.radius >= confirmed_share * (allowed - robot_radius_);
  const bool is_usable = bubble.radius > min_radius_ && overlap_well(bubble, parent);
  if (is_usable && !enter(task, bubble, is_confirmed, builder)) return;

  // An obstacle point counts only if it was seen from the same side of every wall.
  const double clearance = bubble.radius + robot_radius_;
  const bool sees_obstacle =
      !is_confirmed &&
      (is_usable || (clearance > 0 && overlap<2>({bubble.center, clearance},
                                                 {parent.center, parent.radius + robot_radius_})));
  const int failures = task.failures + 1;
  if (sees_obstacle && (is_usable || failures <= max_failures)) {
    Point<2> gradient = samples_.gradients[sample];
    if (batches_differences_) {
      gradient = {samples_.radii[sample + 1] - bubble.radius,
                  samples_.radii[sample + 2] - bubble.radius};
      gradient = (1 / norm(gradient)) * gradient;
    }
    const auto found = nearest_obstacle(bubble, gradient, builder);
    const Point<2> from = trees_[task.node].bubble.center;
    task.failures = is_usable ? 0 : failures;
    if (found && is_between(right - from, found->point - from, left - from))
      return split(task, *found);
  }
  task.failures = is_confirmed && is_usable ? 0 : failures;
  if (task.failures <= max_failures) push(task, false);
}

// Makes the bubble the task's node. False if the task has come through its gap into explored space.
bool GapSearch::enter(Task& task, const Bubble<2>& bubble, bool is_confirmed,
                      CoverBuilder<2>& builder) {
  const std::uint32_t parent = task.node;
  task.node = trees_.add({bubble, task.funnel.apex, task.funnel.travelled, parent,
                          static_cast<std::uint32_t>(builder.cover().size()), trees_[parent].side});
  builder.add(bubble);
  if (task.left == task.right && is_confirmed) obstacles_[task.left].node = task.node;
  // Most bubbles only confirm a wall. Leaving them out keeps the index small.
  if (task.is_wall && !is_confirmed) return true;
  const Gap gap(obstacles_[task.left], obstacles_[task.right]);
  const bool is_passed = gap.width() == 0 || gap.progress(bubble.center) > 0;
  if (trees_.compare_with_others(task.node, reopening_gain * task.estimate) && is_passed)
    return false;
  trees_.index(task.node);
  if (is_passed && task.is_wall) task.narrowest = std::min(task.narrowest, gap.width());
  if (bubble.radius > door_growth * task.narrowest) {
    queue_.note_door(GapQueue::octave_of(task.narrowest, start_to_goal_));
    task.narrowest = HUGE_VAL;
  }
  return true;
}

void GapSearch::split(Task task, ObstaclePoint found) {
  const double passable = 2 * (robot_radius_ + min_radius_);
  const double to_left = squared_distance(found.point, obstacles_[task.left].point);
  const double to_right = squared_distance(found.point, obstacles_[task.right].point);
  const auto index = static_cast<std::uint32_t>(obstacles_.size());
  found.node = task.node;
  obstacles_.push_back(found);
  Task left_half = task;
  Task right_half = task;
  left_half.right = right_half.left = index;
  if (std::max(to_left, to_right) > passable * passable) {
    if (to_left > passable * passable) push(left_half, true);
    if (to_right > passable * passable) push(right_half, true);
  } else if (task.left == task.right) {
    left_half.left = index;
    push(left_half, false);
  } else {
    // A gap that the search is through already stays open, however narrow.
    push(to_left > to_right ? left_half : right_half, true);
  }
}

// If the field has no gradient, two more queries give it by finite differences.
std::optional<ObstaclePoint> GapSearch::nearest_obstacle(const Bubble<2>& bubble, Point<2> gradient,
                                                         CoverBuilder<2>& builder) const {
  const double clearance = bubble.radius + robot_radius_;
  if (!is_known(gradient)) {
    for (int axis = 0; axis < 2; ++axis) {
      if (!builder.next_refinement()) return std::nullopt;
      Point<2> beside = bubble.center;
      beside[axis] += difference_step * clearance;
      gradient[axis] = builder.measure(beside) - bubble.radius;
    }
  }
  const double slope = norm(gradient);
  if (!(slope > 0 && slope < HUGE_VAL)) return std::nullopt;
  const Point<2> normal = (1 / slope) * gradient;
  return ObstaclePoint{bubble.center - clearance * normal, normal};
}

}  // namespace bubblecover::detail

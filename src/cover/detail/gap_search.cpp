#include "bubblecover/cover/detail/gap_search.hpp"

#include <algorithm>
#include <cmath>

namespace bubblecover::detail {
namespace {

// The weight of the distance travelled in a gap's cost.
constexpr double travel_weight = 0.75;
// When a route is known, the penalties count this much in the order of the gaps.
constexpr double second_penalty_weight = 0.12;
// Once there is a route, a gap is searched only if it may save this share of the length. A stretch
// of wall is less likely to have a door, so the shorter it is, the more it must save.
constexpr double min_route_gain = 0.015;
constexpr double wall_route_gain = 0.001;
// That goes on for a multiple of the queries spent until then, or up to a number of tasks in all,
// whichever is more.
constexpr double extra_query_factor = 25;
constexpr double max_extra_query_factor = 6;
constexpr double tasks_for_any_route = 700;
// A branch searches explored space again if its way there is shorter by this share of its estimate.
constexpr double reopening_gain = 0.0053;
// A gap's own ends explain a query if its radius is this share of what they allow.
constexpr double confirmed_share = 0.94;
// A side's share of the queries falls with the size of its queue plus this.
constexpr double queue_offset = 30;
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
    if (!limit && !options.is_thorough && trees_.shortest() < HUGE_VAL)
      limit = task_limit(builder.field_queries());
    choose_tasks();
    if (chosen_.empty() || samples_.measure(builder) < samples_.centers.size()) break;
    for (std::size_t i = 0; i < chosen_.size() && (i == 0 || builder.next_refinement()); ++i)
      advance(chosen_[i], batches_differences_ ? 3 * i : i, builder);
  }
  return trees_.trace(chain);
}

// The more a route winds, the less the estimates rule out, and the less is worth trying.
double GapSearch::task_limit(std::int64_t queries) const {
  const double directness = start_to_goal_ / trees_.shortest();
  const double cube = directness * directness * directness;
  const double factor = std::min(extra_query_factor * cube * cube, max_extra_query_factor);
  return std::max(tasks_for_any_route, done_[0] + done_[1] + factor * static_cast<double>(queries));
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
  robot_radius_ = builder.robot_radius();
  min_radius_ = std::max(builder.min_radius(), 1e-5 * start_to_goal_);
  batches_differences_ =
      options_.batch >= 3 && !is_known(roots[0].gradient) && !is_known(roots[1].gradient);
  for (std::uint32_t side = 0; side < 2; ++side) {
    const auto found = nearest_obstacle(trees_[side].bubble, roots[side].gradient, builder);
    if (!found) return;
    obstacles_.push_back({found->point, found->normal, side});
    tasks_.push_back({side, side, side, {trees_[side].bubble.center}});
    tasks_[side].gap.span(*found, *found);
    push(side);
  }
}

std::uint32_t GapSearch::copy_task(std::uint32_t slot) {
  if (free_slots_.empty()) {
    tasks_.push_back(tasks_[slot]);
    return static_cast<std::uint32_t>(tasks_.size() - 1);
  }
  const std::uint32_t copy = free_slots_.back();
  free_slots_.pop_back();
  tasks_[copy] = tasks_[slot];
  return copy;
}

bool GapSearch::is_closed(const Task& task) const {
  return task.gap.width() <= 2 * (robot_radius_ + min_radius_) &&
         task.gap.progress(trees_[task.node].bubble.center) <= 0;
}

// Moves the task on to the gap between two obstacle points. False if the robot cannot pass that.
bool GapSearch::open_gap(Task& task, std::uint32_t left, std::uint32_t right) {
  task.left = left;
  task.right = right;
  task.gap.span(obstacles_[left], obstacles_[right]);
  const Gap& gap = task.gap;
  if (is_closed(task)) return false;
  // Of the bubbles around it, go on from the one that reaches farthest along the bisector.
  const auto reach = [&](std::uint32_t node) {
    return gap.exit_from(trees_[node].bubble.center, trees_[node].bubble.radius + robot_radius_);
  };
  std::uint32_t best = task.node;
  double farthest = std::max(reach(best), -1e50);
  for (const std::uint32_t other :
       {trees_[best].parent, obstacles_[left].node, obstacles_[right].node}) {
    const double exit = reach(other);
    best += static_cast<std::uint32_t>(exit > farthest) * (other - best);
    farthest = std::max(farthest, exit);
  }
  task.node = best;
  task.funnel.pass(obstacles_[left].point, obstacles_[right].point);
  return true;
}

// Queues the task at its cost, unless it cannot lead to a shorter route.
void GapSearch::push(std::uint32_t slot) {
  Task& task = tasks_[slot];
  const Gap& gap = task.gap;
  const GapTrees::Node& node = trees_[task.node];
  const Point<2>& target = trees_[1 - node.side].bubble.center;
  const bool is_passed = gap.progress(node.bubble.center) > 0;
  const Point<2>& apex = task.funnel.apex;
  const Point<2> crossing =
      is_passed && gap.progress(apex) > 0
          ? apex
          : task.funnel.crossing(obstacles_[task.left].point, obstacles_[task.right].point, target);
  const double travelled = task.funnel.travelled + distance(apex, crossing);
  const double remaining = distance(crossing, target);
  task.estimate = travelled + remaining;
  if (task.estimate >= trees_.shortest()) return drop(slot);
  task.is_wall = !is_passed && gap.looks_like_wall();
  const double width = is_passed ? 2 * (node.bubble.radius + robot_radius_) : gap.width();
  queue_.push(node.side, slot, travel_weight * travelled + remaining,
              GapQueue::octave_of(width / start_to_goal_), task.is_wall);
}

// A side that has run out of gaps may only have missed one, so until there is a route the other
// goes on for a while. Gaps that are being measured may yet give new ones.
bool GapSearch::may_go_on(int side) const {
  if (queue_.size(side) == 0) return false;
  if (queue_.size(1 - side) > 0 || !chosen_.empty()) return true;
  return trees_.shortest() == HUGE_VAL && done_[side] < 4 * done_[1 - side] + 1000;
}

bool GapSearch::is_promising(const Task& task) const {
  const double shortest = trees_.shortest();
  if (shortest == HUGE_VAL || options_.is_thorough) return task.estimate < shortest;
  const double for_wall = task.is_wall ? wall_route_gain * shortest / task.gap.width() : 0;
  return task.estimate * (1 + min_route_gain + for_wall) < shortest;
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
    const std::uint32_t slot = queue_.pop(
        side, (trees_.shortest() < HUGE_VAL ? second_penalty_weight : 1) * lengths_[side]);
    const Task& task = tasks_[slot];
    if (!is_promising(task)) {
      drop(slot);
      continue;
    }
    lengths_[side] = std::max(lengths_[side], task.estimate);
    ++done_[side];
    queue_.note_query(task.is_wall);
    chosen_.push_back(slot);
    const Point<2> probe = task.gap.probe(trees_[task.node].bubble, trees_[1 - side].bubble.center,
                                          robot_radius_, task.failures > 0);
    samples_.centers.push_back(probe);
    if (!batches_differences_) continue;
    const double step = difference_step * distance(probe, obstacles_[task.left].point);
    samples_.centers.push_back(probe + Point<2>{step, 0});
    samples_.centers.push_back(probe + Point<2>{0, step});
  }
}

void GapSearch::advance(std::uint32_t slot, std::size_t sample, CoverBuilder<2>& builder) {
  Task& task = tasks_[slot];
  const Bubble<2> bubble = samples_[sample];
  const Bubble<2> parent = trees_[task.node].bubble;
  const Point<2> left = obstacles_[task.left].point;
  const Point<2> right = obstacles_[task.right].point;
  const double allowed = std::sqrt(
      std::min(squared_distance(left, bubble.center), squared_distance(right, bubble.center)));
  // Such a query is on the medial axis, where the gradient of a smoothed field points anywhere.
  const bool is_confirmed = bubble.radius >= confirmed_share * (allowed - robot_radius_);
  const bool is_usable = bubble.radius > min_radius_ && overlap_well(bubble, parent);
  if (is_usable && !enter(task, bubble, is_confirmed, builder)) return drop(slot);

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
      return split(slot, *found);
  }
  task.failures = is_confirmed && is_usable ? 0 : failures;
  if (task.failures > max_failures || is_closed(task)) return drop(slot);
  push(slot);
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
  const Gap& gap = task.gap;
  const bool is_passed = gap.width() == 0 || gap.progress(bubble.center) > 0;
  if (trees_.compare_with_others(task.node, reopening_gain * task.estimate) && is_passed)
    return false;
  trees_.index(task.node);
  return true;
}

void GapSearch::split(std::uint32_t slot, const ObstaclePoint& found) {
  const std::uint32_t left = tasks_[slot].left;
  const std::uint32_t right = tasks_[slot].right;
  const auto middle = static_cast<std::uint32_t>(obstacles_.size());
  obstacles_.push_back({found.point, found.normal, tasks_[slot].node});
  const auto go_on = [&](std::uint32_t own, std::uint32_t new_left, std::uint32_t new_right) {
    if (!open_gap(tasks_[own], new_left, new_right)) return drop(own);
    push(own);
  };
  const double passable = 2 * (robot_radius_ + min_radius_);
  const double to_left = squared_distance(found.point, obstacles_[left].point);
  const double to_right = squared_distance(found.point, obstacles_[right].point);
  if (std::min(to_left, to_right) > passable * passable) {
    go_on(copy_task(slot), left, middle);
    go_on(slot, middle, right);
  } else if (left == right) {
    Task& task = tasks_[slot];
    task.left = task.right = middle;
    task.gap.span(found, found);
    if (is_closed(task)) return drop(slot);
    push(slot);
  } else if (to_left > to_right) {
    // Only the wider half goes on. If it is narrow too, it stays open if the search is through it.
    go_on(slot, left, middle);
  } else {
    go_on(slot, middle, right);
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
  const double square = dot(gradient, gradient);
  if (!(square > 0 && square < HUGE_VAL)) return std::nullopt;
  // Near 1, a Newton step gives the inverse root much sooner.
  const Point<2> normal =
      (std::abs(square - 1) < 1e-3 ? 1.5 - square / 2 : 1 / std::sqrt(square)) * gradient;
  return ObstaclePoint{bubble.center - clearance * normal, normal};
}

}  // namespace bubblecover::detail

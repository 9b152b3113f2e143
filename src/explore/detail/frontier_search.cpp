#include "bubblecover/explore/detail/frontier_search.hpp"

#include <algorithm>
#include <functional>

namespace bubblecover::detail {
namespace {

// A candidate is a frontier until the scans prove this share of the radius that the returns allow.
constexpr double min_visible_share = 0.5;
// A patch is split without a query if its centre is deeper in the cover than this share of its
// radius.
constexpr double max_depth_share = 0.3;
// Scales the small-bubble penalty of an unmeasured patch, since a query costs far less than a trip.
constexpr double unmeasured_penalty_factor = 0.25;
// Near the start or the goal, the minimum radius shrinks to this share of the distance to it, so
// that either may lie in a tight spot.
constexpr double min_radius_per_end_distance = 0.25;
constexpr double min_radius_floor_share = 1.0 / 32;
constexpr double min_goal_bubble_growth = 1.5;

}  // namespace

template <int Dim>
FrontierSearch<Dim>::FrontierSearch(const SeenSpace<Dim>& seen, const Point<Dim>& goal,
                                    const Settings& settings)
    : seen_(seen), goal_(goal), settings_(settings) {}

template <int Dim>
bool FrontierSearch<Dim>::restart(const Point<Dim>& position) {
  root_ = position;
  goal_radius_ = 0;
  cover_.clear();
  index_.clear();
  candidates_.clear();
  boundaries_.clear();
  const double radius = radius_at(position);
  if (radius > 0) add_bubble({position, radius});
  return radius > 0;
}

template <int Dim>
void FrontierSearch<Dim>::measure(Candidate& candidate) {
  if (candidate.scans == seen_.scans() || is_out_of_queries()) return;
  ++effort_.field_queries;
  ++effort_.field_calls;
  const double robot = settings_.robot_radius;
  const double to_returns = seen_.distance_to_returns(candidate.center);
  const double known =
      candidate.scans == 0 ? 0 : std::min(candidate.proved_radius + robot, to_returns);
  candidate.proved_radius =
      seen_.visible_radius(candidate.center, to_returns, candidate.scans, known) - robot;
  candidate.possible_radius =
      std::min(to_returns - seen_.range_error(), seen_.visibility().range) - robot;
  candidate.scans = seen_.scans();
}

template <int Dim>
double FrontierSearch<Dim>::radius_at(const Point<Dim>& center) {
  Candidate alone{{}, 0, center, 0};
  measure(alone);
  return alone.proved_radius;
}

template <int Dim>
bool FrontierSearch<Dim>::update_goal_bubble() {
  const double radius = radius_at(goal_);
  if (radius <= min_goal_bubble_growth * goal_radius_) return false;
  goal_radius_ = radius;
  add_bubble({goal_, radius});
  return true;
}

template <int Dim>
bool FrontierSearch<Dim>::conflicts_with_returns(std::uint32_t bubble) {
  if (is_out_of_queries()) return false;
  ++effort_.field_queries;
  ++effort_.field_calls;
  const auto [center, radius] = cover_[bubble];
  return seen_.distance_to_returns(center) + seen_.range_error() < radius + settings_.robot_radius;
}

template <int Dim>
double FrontierSearch<Dim>::min_radius_near(const Candidate& candidate) const {
  const double to_end =
      std::min(distance(candidate.center, root_), distance(candidate.center, goal_));
  return std::clamp(min_radius_per_end_distance * (to_end - candidate.patch_radius),
                    min_radius_floor_share * settings_.min_radius, settings_.min_radius);
}

// No point of a patch is dropped unless it is covered, or has room for at most 1.5 minimum radii.
template <int Dim>
auto FrontierSearch<Dim>::classify(Candidate& candidate) -> Outcome {
  const double min_radius = min_radius_near(candidate);
  const bool is_finest = candidate.patch_radius <= min_radius / 2;
  if (index_.covers(candidate.center, candidate.patch_radius)) return Outcome::dropped;
  if (!is_finest && index_.covers(candidate.center, max_depth_share * candidate.patch_radius))
    return Outcome::split;
  measure(candidate);
  if (candidate.possible_radius + candidate.patch_radius <= 1.5 * min_radius)
    return Outcome::dropped;
  if (candidate.possible_radius > min_radius) {
    const double wanted =
        min_visible_share * (candidate.is_visited ? min_radius : candidate.possible_radius);
    if (candidate.proved_radius >= wanted) return Outcome::bubble;
    if (!candidate.is_visited) return Outcome::frontier;
  }
  return is_finest ? Outcome::dropped : Outcome::split;
}

template <int Dim>
bool FrontierSearch<Dim>::is_still_frontier(std::uint32_t frontier) {
  return classify(candidates_[frontier]) == Outcome::frontier;
}

// Drops a candidate, splits it, or makes it a bubble. False for a frontier, which stays open.
template <int Dim>
bool FrontierSearch<Dim>::resolve(std::uint32_t number) {
  const Outcome outcome = classify(candidates_[number]);
  if (outcome == Outcome::frontier) return false;
  candidates_[number].is_open = false;
  // A copy, since the list grows.
  const Candidate candidate = candidates_[number];
  if (outcome == Outcome::bubble) {
    const Bubble<Dim> bubble{candidate.center, candidate.proved_radius};
    index_.find_overlapping(bubble, found_);
    std::ranges::sort(found_);
    add_bubble(bubble);
    nodes_.emplace_back();
    for (const std::uint32_t from : found_) {
      if (nodes_[from].is_settled) relax(from, static_cast<std::uint32_t>(cover_.size() - 1));
    }
  }
  if (outcome == Outcome::split ||
      (outcome == Outcome::bubble && candidate.proved_radius < candidate.patch_radius)) {
    for (const SpherePatch<Dim>& part : candidate.patch.parts())
      push_candidate(add_candidate(candidate.bubble, part));
  }
  return true;
}

template <int Dim>
void FrontierSearch<Dim>::add_bubble(const Bubble<Dim>& bubble) {
  const auto number = static_cast<std::uint32_t>(cover_.size());
  ++effort_.bubbles;
  cover_.add(bubble);
  index_.add(bubble);
  boundaries_.emplace_back();
  for (int face = 0; face < 2 * Dim; ++face) add_candidate(number, SpherePatch<Dim>(face));
}

template <int Dim>
std::uint32_t FrontierSearch<Dim>::add_candidate(std::uint32_t bubble,
                                                 const SpherePatch<Dim>& patch) {
  const auto [center, radius] = cover_[bubble];
  candidates_.push_back({patch, bubble, center + radius * patch.center(), radius * patch.radius()});
  return boundaries_[bubble].emplace_back(candidates_.size() - 1);
}

template <int Dim>
void FrontierSearch<Dim>::push(const Entry& entry) {
  heap_.push_back(entry);
  std::ranges::push_heap(heap_, std::greater());
}

// Without the penalty on small bubbles, the robot would probe every wall that faces the goal.
template <int Dim>
void FrontierSearch<Dim>::push_candidate(std::uint32_t candidate) {
  const Candidate& own = candidates_[candidate];
  const Node& node = nodes_[own.bubble];
  const double smallness =
      own.scans == 0 ? unmeasured_penalty_factor / own.patch_radius : 1 / own.possible_radius;
  const double penalty =
      settings_.small_bubble_penalty * min_radius_near(own) * std::max(smallness, 0.0);
  push({node.cost + distance(node.entry, own.center) + distance(own.center, goal_) + penalty, true,
        candidate});
}

template <int Dim>
void FrontierSearch<Dim>::relax(std::uint32_t from, std::uint32_t to) {
  const auto [center, radius] = cover_[to];
  const Point<Dim> towards = center - nodes_[from].entry;
  const double step = std::max(norm(towards) - radius, 0.0);
  const Point<Dim> entry = nodes_[from].entry + (step / (step + radius)) * towards;
  const double cost = nodes_[from].cost + step;
  if (nodes_[to].is_settled || cost >= nodes_[to].cost) return;
  nodes_[to] = {entry, cost, from};
  push({cost + distance(entry, goal_), false, to});
}

template <int Dim>
void FrontierSearch<Dim>::expand(std::uint32_t bubble) {
  nodes_[bubble].is_settled = true;
  index_.find_overlapping(cover_[bubble], found_);
  for (const std::uint32_t next : found_) relax(bubble, next);
  std::erase_if(boundaries_[bubble],
                [this](std::uint32_t number) { return !candidates_[number].is_open; });
  for (const std::uint32_t candidate : boundaries_[bubble]) push_candidate(candidate);
}

template <int Dim>
auto FrontierSearch<Dim>::find_route(const Point<Dim>& position) -> std::optional<Route> {
  const auto holds = [this](std::uint32_t bubble, const Point<Dim>& point) {
    return distance(cover_[bubble].center, point) < cover_.radii[bubble];
  };
  nodes_.assign(cover_.size(), {});
  heap_.clear();
  for (std::uint32_t bubble = 0; bubble < cover_.size(); ++bubble) {
    if (!holds(bubble, position)) continue;
    nodes_[bubble] = {position, 0, bubble};
    push({0, false, bubble});
  }
  while (!heap_.empty() && !is_out_of_queries()) {
    InterruptScope::note(effort_);
    InterruptScope::poll();
    std::ranges::pop_heap(heap_, std::greater());
    const auto [key, is_candidate, number] = heap_.back();
    heap_.pop_back();
    if (!is_candidate) {
      if (holds(number, goal_)) return Route{chain_to(number), goal_, std::nullopt};
      if (!nodes_[number].is_settled) expand(number);
      continue;
    }
    ++effort_.iterations;
    const bool was_up_to_date = candidates_[number].scans == seen_.scans();
    if (resolve(number)) continue;
    const Candidate& frontier = candidates_[number];
    if (was_up_to_date) return Route{chain_to(frontier.bubble), frontier.center, number};
    push_candidate(number);
  }
  return std::nullopt;
}

template <int Dim>
std::vector<std::uint32_t> FrontierSearch<Dim>::chain_to(std::uint32_t bubble) const {
  std::vector<std::uint32_t> chain{bubble};
  while (nodes_[chain.back()].parent != chain.back()) chain.push_back(nodes_[chain.back()].parent);
  std::ranges::reverse(chain);
  return chain;
}

template <int Dim>
std::vector<Bubble<Dim>> FrontierSearch<Dim>::frontiers() const {
  std::vector<Bubble<Dim>> waiting;
  for (const Candidate& candidate : candidates_) {
    if (candidate.is_open && candidate.possible_radius > 0 &&
        !index_.covers(candidate.center, candidate.patch_radius))
      waiting.push_back({candidate.center, candidate.possible_radius});
  }
  return waiting;
}

template class FrontierSearch<2>;
template class FrontierSearch<3>;

}  // namespace bubblecover::detail

#include "bubblecover/explore/explorer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/explore/detail/frontier_search.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/search/make_corridor.hpp"
#include "bubblecover/search/taut_path.hpp"
#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover {
namespace {

constexpr double returns_per_min_radius = 4;

template <int Dim>
double min_radius_of(const ExploreOptions& options) {
  return options.min_radius.value_or(Dim == 2 ? 0.04 : 0.1);
}

template <int Dim>
RangeSensor<Dim> checked(RangeSensor<Dim> sensor, const ExploreOptions& options,
                         double robot_radius) {
  validate(options, sensor, robot_radius);
  return sensor;
}

// The robot stops clear of a bubble's boundary, where rounding could put it outside.
template <int Dim>
Point<Dim> well_inside(const Bubble<Dim>& bubble, const Point<Dim>& point) {
  const Point<Dim> offset = point - bubble.center;
  const double most = (1 - 1e-3) * bubble.radius;
  return norm(offset) <= most ? point : bubble.center + (most / norm(offset)) * offset;
}

}  // namespace

template <int Dim>
void validate(const ExploreOptions& options, const RangeSensor<Dim>& sensor, double robot_radius) {
  const detail::VisibilityBound visibility = detail::visibility_bound(sensor, options.obstacles);
  const double needed = robot_radius + 1.5 * min_radius_of<Dim>(options);
  const double proved = std::min(
      visibility.range, (sensor.max_range - sensor.range_error) / (1 + visibility.relative_margin));
  if (proved > needed) return;
  throw InputError(
      fmt::format("a {}D scan proves at most {:.3g} m free, but robot_radius plus 1.5 times "
                  "min_radius is {:.3g} m; "
                  "raise the lidar's beams{} or max_range, or min_thickness or min_corner_degrees",
                  Dim, std::max(proved, 0.0), needed, Dim == 3 ? ", rings" : ""));
}

template <int Dim>
Explorer<Dim>::Explorer(RangeSensor<Dim> sensor, const Query<Dim>& query, double robot_radius,
                        const ExploreOptions& options)
    : options_(options),
      position_(query.start),
      seen_(std::make_unique<detail::SeenSpace<Dim>>(
          checked(std::move(sensor), options, robot_radius), options.obstacles,
          min_radius_of<Dim>(options) / returns_per_min_radius)),
      search_(std::make_unique<detail::FrontierSearch<Dim>>(
          *seen_, query.goal,
          typename detail::FrontierSearch<Dim>::Settings{
              robot_radius, min_radius_of<Dim>(options),
              options.patience.value_or(Dim == 2 ? 10 : 3), options.max_queries})) {}

template <int Dim>
Explorer<Dim>::~Explorer() = default;

template <int Dim>
const Cover<Dim>& Explorer<Dim>::cover() const {
  return search_->cover();
}

template <int Dim>
std::vector<Bubble<Dim>> Explorer<Dim>::frontiers() const {
  return search_->frontiers();
}

template <int Dim>
const std::vector<Point<Dim>>& Explorer<Dim>::returns() const {
  return seen_->returns();
}

template <int Dim>
const Effort& Explorer<Dim>::effort() const {
  return search_->effort();
}

template <int Dim>
std::optional<Leg<Dim>> Explorer<Dim>::next_leg(std::span<const double> ranges) {
  if (status_) return std::nullopt;
  seen_->add_scan(position_, ranges);
  if (seen_->scans() == 1 && !search_->restart(position_))
    return give_up(PlanStatus::start_in_collision);
  if (!can_keep_route() && !replan()) return give_up(PlanStatus::no_path);
  // A new cover keeps clear of all returns, so one restart is enough.
  if (std::ranges::any_of(
          chain_, [this](auto bubble) { return search_->conflicts_with_returns(bubble); })) {
    ++restarts_;
    if (!search_->restart(position_)) return give_up(PlanStatus::no_path);
    search_->update_goal_bubble();
    if (!replan()) return give_up(PlanStatus::no_path);
  }
  if (search_->is_out_of_queries()) return give_up(PlanStatus::budget_exhausted);
  Leg<Dim> leg = take_leg();
  if (chain_.empty() && frontier_) search_->mark_visited(*frontier_);
  if (chain_.empty() && !frontier_) {
    status_ = PlanStatus::connected;
  } else if (static_cast<std::int64_t>(seen_->scans()) >= options_.max_scans) {
    status_ = PlanStatus::budget_exhausted;
  }
  return leg;
}

template <int Dim>
std::nullopt_t Explorer<Dim>::give_up(PlanStatus reason) {
  status_ = search_->is_out_of_queries() ? PlanStatus::budget_exhausted : reason;
  corners_.clear();
  return std::nullopt;
}

// The robot keeps its route until the frontier is resolved or the goal's bubble grows. Replanning
// at every scan could make it oscillate between two routes.
template <int Dim>
bool Explorer<Dim>::can_keep_route() {
  const bool sees_more_of_goal = search_->update_goal_bubble();
  return !chain_.empty() && !sees_more_of_goal &&
         (!frontier_ || search_->is_still_frontier(*frontier_));
}

template <int Dim>
bool Explorer<Dim>::replan() {
  ++replans_;
  const auto route = search_->find_route(position_);
  if (!route) return false;
  frontier_ = route->frontier;
  const Query<Dim> ends{
      position_, frontier_ ? well_inside(cover()[route->chain.back()], route->end) : route->end};
  const BubblePath path = pull_taut_through_cover<Dim>(cover(), route->chain, ends);
  const Trajectory shortest =
      optimize_trajectory(make_corridor(cover(), path, ends, 1), {}).trajectory.value();
  chain_ = path.bubbles;
  corners_.clear();
  for (std::size_t i = 0; i < chain_.size(); ++i) corners_.emplace_back(shortest.segment(i));
  corners_.push_back(ends.goal);
  return true;
}

template <int Dim>
Leg<Dim> Explorer<Dim>::take_leg() {
  const auto piece = [this](std::size_t i) { return distance(corners_[i], corners_[i + 1]); };
  double length = 0;
  for (std::size_t i = 0; i < chain_.size(); ++i) length += piece(i);
  Leg<Dim> leg{{chain_}, {position_, corners_.back()}};
  if (length <= options_.scan_interval) {
    chain_.clear();
    corners_ = {leg.ends.goal};
  } else {
    double left = length / std::ceil(length / options_.scan_interval);
    std::size_t last = 0;
    for (; left > piece(last); ++last) left -= piece(last);
    const Point<Dim> step = (left / piece(last)) * (corners_[last + 1] - corners_[last]);
    leg.ends.goal = corners_[last] = well_inside(cover()[chain_[last]], corners_[last] + step);
    leg.path.bubbles.resize(last + 1);
    chain_.erase(chain_.begin(), chain_.begin() + last);
    corners_.erase(corners_.begin(), corners_.begin() + last);
  }
  position_ = leg.ends.goal;
  return leg;
}

template void validate(const ExploreOptions&, const RangeSensor<2>&, double);
template void validate(const ExploreOptions&, const RangeSensor<3>&, double);
template class Explorer<2>;
template class Explorer<3>;

}  // namespace bubblecover

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/budget/status.hpp"
#include "bubblecover/cover/bubble_path.hpp"
#include "bubblecover/cover/cover.hpp"
#include "bubblecover/explore/range_sensor.hpp"
#include "bubblecover/geometry/query.hpp"

namespace bubblecover {

namespace detail {
template <int Dim>
class SeenSpace;
template <int Dim>
class FrontierSearch;
}  // namespace detail

struct ExploreOptions {
  ObstacleModel obstacles;
  /// No bubble is sought where the returns allow only a smaller radius. By default 0.04 in 2D and
  /// 0.1 in 3D.
  std::optional<double> min_radius;
  /// The most metres from one scan to the next, along the shortest way through the bubbles.
  double scan_interval = 0.5;
  /// The small-bubble penalty, in metres: a frontier's cost rises by this times `min_radius` over
  /// its radius, so the robot prefers wide openings. By default 10 in 2D and 3 in 3D.
  std::optional<double> patience;
  std::int64_t max_scans = 2000;
  std::int64_t max_queries = 10'000'000;
};

/// Throws InputError unless the sensor can prove room for the robot under these options.
template <int Dim>
void validate(const ExploreOptions& options, const RangeSensor<Dim>& sensor, double robot_radius);

/// The way to the next scan or to the goal. Any curve within its bubbles is safe.
template <int Dim>
struct Leg {
  /// By their numbers in the explorer's cover.
  BubblePath path;
  Query<Dim> ends;
};

/// Leads a robot to a goal through a static world of which it learns only ranges. `Dim` is 2 or 3.
///
///     while (const auto leg = explorer.next_leg(scan_from(explorer.position()))) {
///       fly(explorer.cover(), *leg);
///       if (explorer.status() == PlanStatus::connected) break;
///     }
///
/// Every bubble of the cover, grown by the robot's radius, lies wholly in the view of one scan.
template <int Dim>
class Explorer {
 public:
  /// Throws like `validate`.
  Explorer(RangeSensor<Dim> sensor, const Query<Dim>& query, double robot_radius,
           const ExploreOptions& options);
  ~Explorer();
  Explorer(const Explorer&) = delete;
  Explorer& operator=(const Explorer&) = delete;

  /// Takes the ranges scanned at `position()`, plans the next leg, and moves `position()` to its
  /// end. Empty if the explorer gives up.
  std::optional<Leg<Dim>> next_leg(std::span<const double> ranges);

  const Point<Dim>& position() const { return position_; }
  /// Empty until a leg ends at the goal or it gives up. `start_in_collision` says that the first
  /// scan proves no room for the robot.
  std::optional<PlanStatus> status() const { return status_; }

  /// Bubbles are only added, unless there is a restart.
  const Cover<Dim>& cover() const;
  std::vector<Bubble<Dim>> frontiers() const;
  /// The corners of what is left of the route, from `position()` on.
  const std::vector<Point<Dim>>& route() const { return corners_; }
  /// A sample of where beams have ended, in the order seen.
  const std::vector<Point<Dim>>& returns() const;

  const Effort& effort() const;
  /// The searches for a route, the first included.
  std::int64_t replans() const { return replans_; }
  /// How often a return inside a bubble broke the obstacle model, so that the cover was grown anew.
  std::int64_t restarts() const { return restarts_; }

 private:
  bool can_keep_route();
  bool replan();
  Leg<Dim> take_leg();
  std::nullopt_t give_up(PlanStatus reason);

  ExploreOptions options_;
  Point<Dim> position_;
  std::unique_ptr<detail::SeenSpace<Dim>> seen_;
  std::unique_ptr<detail::FrontierSearch<Dim>> search_;
  std::optional<PlanStatus> status_;
  std::int64_t replans_ = 0;
  std::int64_t restarts_ = 0;

  /// The piece from corner i to corner i + 1 lies in bubble i of the chain.
  std::vector<std::uint32_t> chain_;
  std::vector<Point<Dim>> corners_;
  /// The frontier at which the route ends. Empty if it ends at the goal.
  std::optional<std::uint32_t> frontier_;
};

}  // namespace bubblecover

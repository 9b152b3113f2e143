#include "bubblecover/pipeline/experiment/exploring.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/stopwatch.hpp"

namespace bubblecover {
namespace {

// For the animation, which more would only blacken.
constexpr std::size_t most_frontiers_per_scan = 100;
constexpr std::size_t most_returns = 5000;

template <class Values>
void append(std::vector<double>& all, const Values& values) {
  all.insert(all.end(), values.begin(), values.end());
}

// Fills an outcome's cover and exploration arrays.
template <int Dim>
class ExplorationLog {
 public:
  explicit ExplorationLog(Outcome& outcome) : outcome_(outcome) {}

  void add_scan(const Explorer<Dim>& explorer, const Point<Dim>& position, std::size_t segments) {
    append(outcome_.scan_positions, position);
    outcome_.segment_ends.push_back(static_cast<std::int64_t>(segments));
    outcome_.return_ends.push_back(std::ssize(explorer.returns()));
    add_bubbles(explorer);
    for (const Point<Dim>& corner : explorer.route()) append(outcome_.routes, corner);
    outcome_.route_ends.push_back(std::ssize(outcome_.routes) / Dim);
    std::vector<Bubble<Dim>> frontiers = explorer.frontiers();
    std::ranges::stable_sort(frontiers, std::greater(), &Bubble<Dim>::radius);
    frontiers.resize(std::min(frontiers.size(), most_frontiers_per_scan));
    for (const auto& [center, radius] : frontiers) {
      append(outcome_.frontiers, center);
      outcome_.frontiers.push_back(radius);
    }
    outcome_.frontier_ends.push_back(std::ssize(outcome_.frontiers) / (Dim + 1));
  }

  void finish(const std::vector<Point<Dim>>& returns) {
    const auto stride = static_cast<std::int64_t>(returns.size() / most_returns + 1);
    for (std::size_t i = 0; i < returns.size(); i += stride) append(outcome_.returns, returns[i]);
    for (std::int64_t& end : outcome_.return_ends) end = (end + stride - 1) / stride;
  }

 private:
  void add_bubbles(const Explorer<Dim>& explorer) {
    if (std::exchange(restarts_, explorer.restarts()) != explorer.restarts())
      first_bubble_ = std::ssize(outcome_.radii);
    const Cover<Dim>& cover = explorer.cover();
    for (std::size_t i = outcome_.radii.size() - first_bubble_; i < cover.size(); ++i) {
      append(outcome_.centers, cover[i].center);
      outcome_.radii.push_back(cover.radii[i]);
    }
    outcome_.bubble_begins.push_back(first_bubble_);
    outcome_.bubble_ends.push_back(std::ssize(outcome_.radii));
  }

  Outcome& outcome_;
  std::int64_t restarts_ = 0;
  std::int64_t first_bubble_ = 0;
};

// One trial: scan, plan and fly in turn.
template <int Dim>
class Journey {
 public:
  Journey(const Problem<Dim>& problem, const Lidar<Dim>& lidar)
      : problem_(problem),
        lidar_(lidar),
        explorer_(problem.planner.explore.template sensor<Dim>(), problem.query,
                  problem.settings.robot_radius, problem.planner.explore.planner),
        random_(problem.seed) {}

  Outcome run() && {
    bool has_curve = true;
    while (has_curve && !explorer_.status()) has_curve = take_step();
    outcome_.status = has_curve ? status_of(*explorer_.status()) : status::optimizer_failed;
    outcome_.field_queries = explorer_.effort().field_queries;
    outcome_.iterations = explorer_.effort().iterations;
    outcome_.bubbles = explorer_.effort().bubbles;
    outcome_.replans = explorer_.replans();
    outcome_.seconds = outcome_.seconds_explore + outcome_.seconds_optimize;
    if (is_logged()) log_.finish(explorer_.returns());
    judge();
    return std::move(outcome_);
  }

 private:
  bool is_logged() const { return (problem_.saved & (saved_cover | saved_example)) != 0; }

  // False if no curve fits the leg.
  bool take_step() {
    InterruptScope::poll(1);
    const Point<Dim> position = explorer_.position();
    const Stopwatch scanning;
    const std::vector<double> ranges = lidar_.ranges_from(position, random_);
    outcome_.seconds_scan += scanning.seconds();
    ++outcome_.scans;

    const double cpu_began = thread_cpu_seconds();
    const Stopwatch planning;
    const auto leg = explorer_.next_leg(ranges);
    const double exploring = planning.seconds();
    TrajectorySolution solution;
    if (leg) solution = problem_.planner.optimize.run(explorer_.cover(), leg->path, leg->ends);
    const double whole = planning.seconds();
    outcome_.seconds_cpu += cpu_seconds_since(cpu_began, whole);
    outcome_.seconds_explore += exploring;
    outcome_.seconds_optimize += whole - exploring;
    outcome_.seconds_slowest_step = std::max(outcome_.seconds_slowest_step, whole);

    if (solution.trajectory) {
      flown_.order = solution.trajectory->order;
      append(flown_.durations, solution.trajectory->durations);
      append(flown_.control_points, solution.trajectory->control_points);
      cost_ += solution.cost;
    }
    if (!solution.failure.empty()) outcome_.message = solution.failure;
    if (is_logged()) log_.add_scan(explorer_, position, flown_.segments());
    return !leg || solution.trajectory;
  }

  void judge() {
    if (explorer_.restarts() > 0) {
      outcome_.message = fmt::format(
          "a return fell inside a bubble {} time(s), so an obstacle is thinner or sharper than "
          "explore assumes",
          explorer_.restarts());
    }
    if (flown_.segments() == 0) return;
    record_trajectory(std::move(flown_), problem_, outcome_);
    outcome_.distance_travelled = outcome_.length;
    if (outcome_.min_clearance < 0 || touches_obstacle(outcome_, problem_.settings)) {
      outcome_.status = status::error;
      outcome_.message =
          "the robot met an obstacle that its scans missed; lower explore.min_thickness or "
          "min_corner_degrees, or add beams";
    }
    if (outcome_.status == status::solved) {
      outcome_.cost = cost_;
    } else {
      outcome_.length = outcome_.duration = not_measured;
    }
  }

  const Problem<Dim>& problem_;
  const Lidar<Dim>& lidar_;
  Explorer<Dim> explorer_;
  Random random_;
  Trajectory flown_{Dim, 1, {}, {}};
  double cost_ = 0;
  Outcome outcome_;
  ExplorationLog<Dim> log_{outcome_};
};

}  // namespace

template <int Dim>
Outcome ExploringPlanner<Dim>::run(const Problem<Dim>& problem, const Map<Dim>& map) {
  const auto collides = [&](const Point<Dim>& end) {
    return !(problem.fields.exact->distance(end) > problem.settings.robot_radius);
  };
  Outcome outcome;
  if (collides(problem.query.start)) {
    outcome.status = status::start_in_collision;
  } else if (collides(problem.query.goal)) {
    outcome.status = status::goal_in_collision;
  } else {
    if (const std::pair wanted{&map, &problem.planner}; lidar_of_ != wanted) {
      lidar_ = Lidar<Dim>(map, problem.planner.explore.lidar.sensor);
      lidar_of_ = wanted;
    }
    outcome = Journey<Dim>(problem, *lidar_).run();
  }
  if (!keeps_cover(problem.saved, outcome.radii.size())) outcome.drop_cover();
  if (std::isnan(outcome.distance_travelled)) outcome.distance_travelled = 0;
  return outcome;
}

template class ExploringPlanner<2>;
template class ExploringPlanner<3>;

}  // namespace bubblecover

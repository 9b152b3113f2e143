#include "bubblecover/stages/explore/exploring_planner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/stages/explore/exploration_log.hpp"

namespace bubblecover {
namespace {

// One trial: scan, plan and fly in turn.
template <int Dim>
class Exploration {
 public:
  Exploration(const Problem& problem, const ExploreStage& stage, const OptimizeOptions& optimize,
              const Lidar<Dim>& lidar)
      : optimize_(optimize),
        lidar_(lidar),
        is_logged_(problem.wants_cover),
        explorer_(stage.sensor<Dim>(), problem.query<Dim>(), problem.margin, stage.planner),
        random_(problem.seed) {}

  PlannerResult run() && {
    bool has_curve = true;
    while (has_curve && !explorer_.status()) has_curve = take_step();
    outcome_.status = has_curve ? status_of(*explorer_.status()) : status::optimizer_failed;
    outcome_.field_queries = explorer_.effort().field_queries;
    outcome_.field_calls = explorer_.effort().field_calls;
    outcome_.iterations = explorer_.effort().iterations;
    outcome_.bubbles = explorer_.effort().bubbles;
    outcome_.replans = explorer_.replans();
    outcome_.seconds = outcome_.seconds_explore + outcome_.seconds_optimize;
    if (is_logged_) log_.finish(explorer_.returns());
    if (explorer_.restarts() > 0) {
      outcome_.message = fmt::format(
          "a return fell inside a bubble {} time(s), so an obstacle is thinner or sharper than "
          "explore assumes",
          explorer_.restarts());
    }
    if (flown_.segments() == 0) return {std::move(outcome_)};
    outcome_.cost = cost_;
    return {std::move(outcome_), std::move(flown_)};
  }

 private:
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
    if (leg) solution = trajectory_along(explorer_.cover(), leg->path, leg->ends, optimize_);
    const double whole = planning.seconds();
    outcome_.seconds_cpu += cpu_seconds_since(cpu_began, whole);
    outcome_.seconds_explore += exploring;
    outcome_.seconds_optimize += whole - exploring;
    outcome_.seconds_slowest_step = std::max(outcome_.seconds_slowest_step, whole);

    if (const auto& curve = solution.trajectory) {
      flown_.order = curve->order;
      std::ranges::copy(curve->durations, std::back_inserter(flown_.durations));
      std::ranges::copy(curve->control_points, std::back_inserter(flown_.control_points));
      cost_ += solution.cost;
    }
    if (!solution.failure.empty()) outcome_.message = solution.failure;
    if (is_logged_) log_.add_scan(explorer_, position, flown_.segments());
    return !leg || solution.trajectory;
  }

  const OptimizeOptions& optimize_;
  const Lidar<Dim>& lidar_;
  bool is_logged_;
  Explorer<Dim> explorer_;
  Random random_;
  Trajectory flown_{Dim, 1, {}, {}};
  double cost_ = 0;
  Outcome outcome_;
  ExplorationLog<Dim> log_{outcome_};
};

// A lidar is slow to make on a large map, so it is kept while the map and the sensor stay the same.
template <int Dim>
class LidarCache {
 public:
  const Lidar<Dim>& get(const Map<Dim>& map, const LidarStage& stage) {
    if (const std::pair wanted{&map, &stage}; made_for_ != wanted) {
      lidar_ = Lidar<Dim>(map, stage.sensor);
      made_for_ = wanted;
    }
    return *lidar_;
  }

 private:
  std::optional<Lidar<Dim>> lidar_;
  std::pair<const Map<Dim>*, const LidarStage*> made_for_;
};

}  // namespace

void ExploringPlanner::finish_reading(const JsonCursor& entry) {
  if (const char* end = optimize_->nonzero_boundary_option())
    entry.fail(fmt::format("has optimize.{}, but it explores from rest to rest", end));
}

void ExploringPlanner::check(const AnyField& space, double margin,
                             std::string_view environment) const {
  const auto check_sensor = [&]<int Dim>(const FieldPointer<Dim>& /*field*/) {
    if constexpr (Dim == any_dimension) {
      throw InputError(
          fmt::format("explore needs a robot that carries a lidar, but \"{}\" has an arm",
                      excerpt(environment)));
    } else {
      try {
        validate(explore_.planner, explore_.sensor<Dim>(), margin);
      } catch (const InputError& error) {
        throw InputError(fmt::format("explore: {}", error.what()));
      }
    }
  };
  std::visit(check_sensor, space);
  optimize_->check_dimension(dimension_of(space));
}

std::vector<PlannerResult> ExploringPlanner::plan(const Problem& problem,
                                                  ThreadMemory& memory) const {
  if (problem.map == nullptr) throw InputError("explore needs a map to scan");
  const auto explore = [&]<int Dim>(const FieldPointer<Dim>& exact) {
    const auto [start, goal] = problem.query<Dim>();
    PlannerResult result;
    if (!(exact->distance(start) > problem.margin)) {
      result.outcome.status = status::start_in_collision;
    } else if (!(exact->distance(goal) > problem.margin)) {
      result.outcome.status = status::goal_in_collision;
    } else {
      const auto& map = std::get<Map<Dim>>(*problem.map);
      const Lidar<Dim>& lidar = memory.get<LidarCache<Dim>>().get(map, explore_.lidar);
      result = Exploration<Dim>(problem, explore_, optimize_->method, lidar).run();
    }
    return result;
  };
  std::vector<PlannerResult> results;
  results.push_back(std::visit(explore, *problem.exact_field));
  // `amend_outcome` sets it if the robot has moved.
  results.back().outcome.distance_travelled = 0;
  return results;
}

void ExploringPlanner::amend_outcome(Outcome& outcome, bool touches_obstacle) const {
  outcome.distance_travelled = outcome.length;
  if (outcome.min_clearance < 0 || touches_obstacle) {
    outcome.status = status::error;
    outcome.message =
        "the robot met an obstacle that its scans missed; lower explore.min_thickness or "
        "min_corner_degrees, or add beams";
  }
  if (outcome.status != status::solved)
    outcome.length = outcome.duration = outcome.cost = not_measured;
}

}  // namespace bubblecover

#include "bubblecover/baseline/baseline.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <thread>

namespace bubblecover {
namespace {

constexpr double robot_radius = 0.1;

// A cube from -2 to 2 with a ball at the origin. It lists every position that it is asked about.
template <int Dim>
class BallField final : public Field<Dim> {
 public:
  explicit BallField(double radius, int dimension = Dim)
      : bounds_{Point<Dim>::filled(dimension, -2), Point<Dim>::filled(dimension, 2)},
        radius_(radius) {}

  const Box<Dim>& bounds() const override { return bounds_; }

  double distance(const Point<Dim>& point) const override {
    calls.push_back(1);
    return measure(point);
  }

  void distances(std::span<const Point<Dim>> points, std::span<double> out) const override {
    calls.push_back(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) out[i] = measure(points[i]);
  }

  int preferred_batch() const override { return preferred; }

  int preferred = 1;
  mutable std::vector<Point<Dim>> asked;
  /// The number of positions in each.
  mutable std::vector<std::size_t> calls;

 private:
  double measure(const Point<Dim>& point) const {
    asked.push_back(point);
    return std::min(bounds_.depth(point), norm(point) - radius_);
  }

  Box<Dim> bounds_;
  double radius_;
};

const Query<2> across{{-1.5, 0}, {1.5, 0}};
// A ball of radius 2 leaves only the corners free, and disconnects them.
const Query<2> corner_to_corner{{-1.7, -1.7}, {1.7, 1.7}};

// From -1.5 to 1.5 on one axis: two tangents and an arc.
double shortest_around(double radius) {
  return 2 * std::sqrt(1.5 * 1.5 - radius * radius) + 2 * radius * std::asin(radius / 1.5);
}

template <int Dim>
std::vector<Point<Dim>> corners(const Trajectory& path) {
  std::vector<Point<Dim>> points{Point<Dim>(path.segment(0).first(path.dimension))};
  for (std::size_t i = 0; i < path.segments(); ++i) {
    EXPECT_EQ(Point<Dim>(path.segment(i).first(path.dimension)), points.back());
    points.emplace_back(path.segment(i).last(path.dimension));
  }
  return points;
}

double length(const BaselineResult& result) {
  const auto points = corners<any_dimension>(result.path.value());
  double sum = 0;
  for (std::size_t i = 1; i < points.size(); ++i) sum += distance(points[i - 1], points[i]);
  return sum;
}

// All of a result but its seconds.
auto outcome(const BaselineResult& result) {
  const Trajectory path = result.path.value_or(Trajectory());
  return std::tuple(result.status, result.field_queries, result.field_calls, result.iterations,
                    path.control_points, path.durations);
}

Budget queries(std::int64_t limit, Stop stop = Stop::budget) {
  Budget budget;
  budget.stop = stop;
  budget.max_queries = limit;
  return budget;
}

Budget iterations(std::int64_t limit, Stop stop = Stop::budget) {
  Budget budget;
  budget.stop = stop;
  budget.max_iterations = limit;
  return budget;
}

class Baseline : public testing::TestWithParam<BaselineType> {
 protected:
  Baseline() { options.type = GetParam(); }

  template <int Dim>
  BaselineResult plan(const Field<Dim>& field, const Query<Dim>& query, const Budget& budget = {},
                      std::uint64_t seed = 1) const {
    return plan_baseline(field, query, robot_radius, options, {&budget, 1}, seed).at(0);
  }

  void expect_shared_run_equals_runs_alone(const std::vector<Budget>& budgets) const {
    const BallField<2> field(1);
    const auto shared = plan_baseline(field, across, robot_radius, options, budgets, 1);
    ASSERT_EQ(shared.size(), budgets.size());
    for (std::size_t i = 0; i < budgets.size(); ++i) {
      EXPECT_EQ(outcome(shared[i]), outcome(plan(field, across, budgets[i]))) << "budget " << i;
    }
    EXPECT_EQ(shared.front().status, PlanStatus::budget_exhausted);
    EXPECT_EQ(shared.back().status, PlanStatus::connected);
  }

  static bool improves_its_path() { return GetParam() != BaselineType::rrt_connect; }

  BaselineOptions options;
};

TEST_P(Baseline, CountsEveryPositionThatItEvaluates) {
  for (const bool simplify : {false, true}) {
    for (const Budget& budget : {Budget(), queries(3000), iterations(200)}) {
      options.simplify = simplify;
      const BallField<2> field(1);
      const BaselineResult result = plan(field, across, budget);
      EXPECT_EQ(result.field_queries, std::ssize(field.asked));
      EXPECT_EQ(result.field_calls, result.field_queries);
    }
  }
}

TEST_P(Baseline, FindsTheSamePathInBatchesWithFewerCalls) {
  options.resolution = 0.01;
  for (const bool simplify : {false, true}) {
    for (const Budget& budget : {Budget(), iterations(300)}) {
      options.simplify = simplify;
      options.batch = 1;
      const BaselineResult singly = plan(BallField<2>(1), across, budget);
      for (const int batch : {2, 7, 1000}) {
        options.batch = batch;
        const BallField<2> field(1);
        const BaselineResult result = plan(field, across, budget);
        EXPECT_EQ(result.path.value().control_points, singly.path.value().control_points);
        EXPECT_EQ(result.iterations, singly.iterations);
        EXPECT_EQ(result.field_queries, std::ssize(field.asked));
        EXPECT_EQ(result.field_calls, std::ssize(field.calls));
        EXPECT_LE(std::ranges::max(field.calls), batch);
        EXPECT_LT(result.field_calls, singly.field_calls);
      }
    }
  }
}

TEST_P(Baseline, BatchesAsTheFieldPrefersUnlessToldOtherwise) {
  options.resolution = 0.01;
  BallField<2> field(1);
  field.preferred = 5;
  plan(field, across);
  EXPECT_EQ(std::ranges::max(field.calls), 5);
  field.calls.clear();
  options.batch = 1;
  plan(field, across);
  EXPECT_EQ(std::ranges::max(field.calls), 1);
}

TEST_P(Baseline, KeepsToEachBudgetInBatches) {
  options.batch = 16;
  for (const std::int64_t limit : {3, 100, 1001}) {
    const BallField<2> field(2);
    const BaselineResult result = plan(field, corner_to_corner, queries(limit));
    EXPECT_EQ(result.field_queries, std::ssize(field.asked));
    EXPECT_LE(result.field_queries, limit);
    EXPECT_GT(result.field_queries, limit - 16);
  }
  expect_shared_run_equals_runs_alone(
      {queries(10), queries(11), queries(333), queries(1000), queries(2001), queries(8000)});
}

TEST_P(Baseline, EvaluatesNoCornerOfItsPathTwice) {
  const BallField<2> field(1);
  const BaselineResult result = plan(field, across, queries(5000));
  for (const Point<2>& corner : corners<2>(result.path.value())) {
    EXPECT_EQ(std::ranges::count(field.asked, corner), 1);
  }
}

TEST_P(Baseline, JoinsTheExactEndsByEdgesCheckedAtTheResolution) {
  options.resolution = 0.13;
  options.speed = 2;
  for (const bool simplify : {false, true}) {
    options.simplify = simplify;
    const BallField<2> field(1);
    const Trajectory path = plan(field, across).path.value();
    const auto points = corners<2>(path);
    EXPECT_EQ(points.front(), across.start);
    EXPECT_EQ(points.back(), across.goal);
    for (std::size_t i = 0; i < path.segments(); ++i) {
      const Point<2> edge = points[i + 1] - points[i];
      EXPECT_DOUBLE_EQ(path.durations[i], norm(edge) / 2);
      const int steps = static_cast<int>(std::ceil(norm(edge) / options.resolution));
      for (int step = 0; step <= steps; ++step) {
        const Point<2> point = points[i] + (1.0 * step / steps) * edge;
        EXPECT_GT(norm(point), 1 + robot_radius);
        EXPECT_TRUE(std::ranges::any_of(
            field.asked, [&](const Point<2>& asked) { return distance(asked, point) < 1e-12; }));
      }
    }
  }
}

TEST_P(Baseline, ApproachesTheShortestPathAroundABall) {
  options.simplify = !improves_its_path();
  const double shortest = shortest_around(1 + robot_radius);
  const Budget budget = queries(GetParam() == BaselineType::bit_star ? 3000 : 20'000);
  const double flat = length(plan(BallField<2>(1), across, budget));
  const double solid = length(plan(BallField<3>(1), {{0, 0, -1.5}, {0, 0, 1.5}}, budget));
  // A chord of one step may dip into the ball by 0.3 mm.
  EXPECT_GT(flat, shortest - 1e-3);
  EXPECT_LT(flat, 1.06 * shortest);
  EXPECT_GT(solid, shortest - 1e-3);
  EXPECT_LT(solid, 1.25 * shortest);
}

TEST_P(Baseline, PlansInFiveDimensions) {
  const Query<any_dimension> query{{-1.5, 0, 0, 0, 0}, {1.5, 0, 0, 0, 0}};
  const BaselineResult result = plan(BallField<any_dimension>(1, 5), query, queries(5000));
  EXPECT_EQ(corners<any_dimension>(result.path.value()).back(), query.goal);
  EXPECT_GT(length(result), shortest_around(1 + robot_radius) - 1e-3);
}

TEST_P(Baseline, GivesTheSameResultAtAFixedAndARunTimeDimension) {
  EXPECT_EQ(outcome(plan(BallField<2>(1), across, queries(3000))),
            outcome(plan(BallField<any_dimension>(1, 2), {{-1.5, 0}, {1.5, 0}}, queries(3000))));
}

TEST_P(Baseline, SimplifiesOnTopOfTheBudget) {
  const BallField<2> field(1);
  const BaselineResult raw = plan(field, across);
  options.simplify = true;
  const BaselineResult simplified = plan(field, across, queries(raw.field_queries, Stop::goal));
  EXPECT_LT(length(simplified), length(raw));
  EXPECT_GT(simplified.field_queries, raw.field_queries);
  EXPECT_EQ(simplified.iterations, raw.iterations);
}

TEST_P(Baseline, StopsAtTheFirstConnectionOrGoesOnAsAsked) {
  const BallField<2> field(1);
  const BaselineResult first = plan(field, across);
  EXPECT_EQ(first.status, PlanStatus::connected);
  EXPECT_EQ(plan(field, across, iterations(first.iterations - 1)).status,
            PlanStatus::budget_exhausted);
  EXPECT_EQ(outcome(plan(field, across, iterations(first.iterations))), outcome(first));

  const BaselineResult later = plan(field, across, queries(5000));
  if (improves_its_path()) {
    EXPECT_EQ(later.field_queries, 5000);
    EXPECT_LT(length(later), length(first));
  } else {
    EXPECT_EQ(outcome(later), outcome(first));
  }
}

TEST_P(Baseline, SpendsExactlyItsBudgetOnAWalledOffGoal) {
  for (const int limit : {2, 3, 50, 2001}) {
    const BallField<2> field(2);
    const BaselineResult result = plan(field, corner_to_corner, queries(limit, Stop::goal));
    EXPECT_EQ(result.status, PlanStatus::budget_exhausted);
    EXPECT_FALSE(result.path);
    EXPECT_EQ(result.field_queries, limit);
    EXPECT_EQ(std::ssize(field.asked), limit);
  }
  for (const int limit : {0, 1, 77}) {
    EXPECT_EQ(plan(BallField<2>(2), corner_to_corner, iterations(limit)).iterations, limit);
  }
}

TEST_P(Baseline, EndsAtALimitOnSeconds) {
  Budget budget;
  budget.max_seconds = 0.002;
  const BaselineResult result = plan(BallField<2>(2), corner_to_corner, budget);
  EXPECT_EQ(result.status, PlanStatus::budget_exhausted);
  EXPECT_GE(result.seconds, 0.002);
}

TEST_P(Baseline, EndsWhenThePathIsStraight) {
  const bool informed =
      GetParam() == BaselineType::informed_rrt_star || GetParam() == BaselineType::bit_star;
  const BallField<2> field(0.1);
  for (const double gap : {0.0, 1e-12, 0.01, 0.2}) {
    const BaselineResult result = plan(field, {{0, 1}, {gap, 1}}, queries(3000));
    EXPECT_LE(result.field_queries, informed ? 1000 : 3000);
    EXPECT_GE(length(result), gap);
    if (improves_its_path()) {
      EXPECT_LE(length(result), 1.01 * gap);
    }
  }
}

TEST_P(Baseline, NamesTheEndThatIsInCollision) {
  const BallField<2> field(1);
  const auto at_start = plan(field, {{1.05, 0}, {0, 0}});
  EXPECT_EQ(at_start.status, PlanStatus::start_in_collision);
  EXPECT_EQ(at_start.field_queries, 1);
  const auto at_goal = plan(field, {{1.5, 0}, {7, 0}});
  EXPECT_EQ(at_goal.status, PlanStatus::goal_in_collision);
  EXPECT_EQ(at_goal.field_queries, 2);
  EXPECT_FALSE(at_start.path || at_goal.path);
}

TEST_P(Baseline, GivesEachBudgetWhatARunOfItsOwnGives) {
  for (const bool simplify : {false, true}) {
    options.simplify = simplify;
    for (const Stop stop : {Stop::goal, Stop::budget}) {
      std::vector<Budget> by_queries;
      std::vector<Budget> by_iterations;
      for (int limit = 2; limit < 3000; limit += limit / 2) {
        by_queries.push_back(queries(limit, stop));
        if (limit < 700) by_iterations.push_back(iterations(limit - 2, stop));
      }
      expect_shared_run_equals_runs_alone(by_queries);
      expect_shared_run_equals_runs_alone(by_iterations);
    }
  }
  expect_shared_run_equals_runs_alone(
      {queries(5), iterations(300), Budget(), queries(900), queries(900), queries(2000)});
}

TEST_P(Baseline, DependsOnItsSeedAndNotOnOtherThreads) {
  options.simplify = true;
  const auto trial = [this](std::size_t seed) {
    return outcome(plan(BallField<2>(0.5), across, queries(4000), seed));
  };
  constexpr std::size_t trials = 6;
  std::vector<decltype(trial(0))> together(trials);
  std::vector<std::thread> threads;
  for (std::size_t seed = 0; seed < trials; ++seed) {
    threads.emplace_back([&, seed] { together[seed] = trial(seed); });
  }
  for (std::thread& thread : threads) thread.join();
  for (std::size_t seed = trials; seed-- > 0;) EXPECT_EQ(trial(seed), together[seed]);
  EXPECT_EQ(std::set(together.begin(), together.end()).size(), trials);
}

TEST_P(Baseline, PrintsNothing) {
  options.simplify = true;
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  plan(BallField<2>(1), across);
  plan(BallField<2>(2), corner_to_corner, queries(100));
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
}

std::string planner_name(const testing::TestParamInfo<BaselineType>& info) {
  const std::array names{"PrmStar", "RrtStar", "RrtConnect", "InformedRrtStar", "BitStar"};
  return names.at(static_cast<std::size_t>(info.param));
}

INSTANTIATE_TEST_SUITE_P(Each, Baseline,
                         testing::Values(BaselineType::prm_star, BaselineType::rrt_star,
                                         BaselineType::rrt_connect, BaselineType::informed_rrt_star,
                                         BaselineType::bit_star),
                         planner_name);

BaselineResult plan_across(const BaselineOptions& options, const Budget& budget) {
  return plan_baseline(BallField<2>(1), across, robot_radius, options, {&budget, 1}, 1).at(0);
}

TEST(BaselineOptions, ABudgetWithNoLimitGetsTheDefault) {
  BaselineOptions options;
  options.type = BaselineType::prm_star;
  Budget budget;
  budget.stop = Stop::budget;
  EXPECT_EQ(plan_across(options, budget).field_queries, default_max_queries(Stop::budget));
}

TEST(BaselineOptions, NoEdgeIsLongerThanTheRange) {
  for (const BaselineType type :
       {BaselineType::rrt_star, BaselineType::rrt_connect, BaselineType::informed_rrt_star}) {
    BaselineOptions options;
    options.type = type;
    options.rrt.range = 0.3;
    const Trajectory path = plan_across(options, queries(5000)).path.value();
    EXPECT_LE(std::ranges::max(path.durations), 0.3 + 1e-12);
  }
}

TEST(BaselineOptions, TheDefaultRangeGrowsOnceThereIsAPath) {
  const auto longest_share = [](const Budget& budget) {
    return std::ranges::max(plan_across({}, budget).path.value().durations) / std::sqrt(32.0);
  };
  EXPECT_NEAR(longest_share({}), first_range_share(2), 1e-12);
  EXPECT_GT(longest_share(queries(10'000)), 2 * first_range_share(2));
  EXPECT_LT(longest_share(queries(10'000)), later_range_share + 1e-12);
}

TEST(BaselineOptions, EachPlannersOwnOptionsReachIt) {
  const auto changes_result = [](BaselineType type, void (*change)(BaselineOptions&)) {
    BaselineOptions options;
    options.type = type;
    options.rrt.range = 1;
    const Budget budget = queries(type == BaselineType::bit_star ? 3000 : 30'000);
    const BaselineResult before = plan_across(options, budget);
    change(options);
    return outcome(plan_across(options, budget)) != outcome(before);
  };
  const BaselineType rrt = BaselineType::rrt_star;
  EXPECT_TRUE(changes_result(rrt, [](BaselineOptions& o) { o.rrt.rewire_factor = 0.1; }));
  EXPECT_TRUE(changes_result(rrt, [](BaselineOptions& o) { o.rrt.k_nearest = true; }));
  EXPECT_TRUE(changes_result(rrt, [](BaselineOptions& o) { o.rrt.goal_bias = 0.9; }));
  const BaselineType bit = BaselineType::bit_star;
  EXPECT_TRUE(changes_result(bit, [](BaselineOptions& o) { o.bit.rewire_factor = 0.5; }));
  EXPECT_TRUE(changes_result(bit, [](BaselineOptions& o) { o.bit.k_nearest = false; }));
  EXPECT_TRUE(changes_result(bit, [](BaselineOptions& o) { o.bit.batch_size = 7; }));
  EXPECT_TRUE(changes_result(bit, [](BaselineOptions& o) { o.bit.batch_growth = 0; }));
}

TEST(BaselineOptions, RrtStarDoesNotCheckABlockedStepToTheGoalAgain) {
  BaselineOptions options;
  options.rrt.goal_bias = max_goal_bias;
  const Budget budget = iterations(2000);
  const auto result =
      plan_baseline(BallField<2>(2), corner_to_corner, robot_radius, options, {&budget, 1}, 1);
  EXPECT_LT(result.at(0).field_queries, 200);
}

TEST(BaselineOptions, GrowingBatchesKeepToFewQueriesWhenTheStartIsShutIn) {
  BaselineOptions options;
  options.type = BaselineType::bit_star;
  // The start's pocket is 2 mm wide, and the rest of the plane is free.
  struct Pocket final : Field<2> {
    Box<2> box{{-2, -2}, {2, 2}};
    const Box<2>& bounds() const override { return box; }
    double distance(const Point<2>& point) const override {
      return std::abs(norm(point) - robot_radius - 0.001);
    }
  };
  const Budget budget = iterations(300);
  const auto result =
      plan_baseline(Pocket(), {{0, 0}, {1, 1}}, robot_radius, options, {&budget, 1}, 1);
  EXPECT_EQ(result.at(0).status, PlanStatus::budget_exhausted);
  EXPECT_LT(result.at(0).field_queries, 300 * 300);
}

TEST(BaselineOptions, RrtConnectChecksAnEdgeAndItsNewEndInOneCall) {
  BaselineOptions options;
  options.type = BaselineType::rrt_connect;
  options.resolution = 0.001;
  options.batch = 1000;
  const BallField<2> field(1);
  const Budget budget;
  plan_baseline(field, across, robot_radius, options, {&budget, 1}, 1);
  // Only the start and the goal are checked alone.
  EXPECT_EQ(std::ranges::count(field.calls, 1), 2);
  EXPECT_GT(field.calls.size(), 10);
}

TEST(BaselineOptions, AResolutionOfZeroIsRefused) {
  BaselineOptions options;
  options.resolution = 0;
  EXPECT_THROW(plan_across(options, {}), std::invalid_argument);
}

}  // namespace
}  // namespace bubblecover

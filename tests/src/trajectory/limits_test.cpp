#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <gtest/gtest.h>

#include "audit.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/containment.hpp"
#include "corridors.hpp"

namespace bubblecover::testing {
namespace {

using ::testing::IsSubstring;

TrajectoryOptions limited(Objective objective = Objective::snap) {
  return {
      .objective = objective, .optimize_durations = true, .max_velocity = 2, .max_acceleration = 3};
}

/// One bubble with a run of 10 m along x in it.
Corridor single_bubble(double seconds = 1) { return {{-5, 0}, {5, 0}, {0, 0}, {7}, {seconds}}; }

/// Solves, and checks the corridor, continuity, the limits and the lower bound.
Trajectory solve_and_audit(const Corridor& corridor, const TrajectoryOptions& options) {
  const TrajectorySolution solution = optimize_trajectory(corridor, options);
  if (!solution.trajectory) throw std::runtime_error(solution.failure);
  const Trajectory& curve = *solution.trajectory;
  EXPECT_TRUE(stays_in_bubbles(corridor, curve));
  EXPECT_LT(largest_jump(corridor, curve, continuity_of(options), options).roundings, 100);
  EXPECT_LE(peak(curve, 1), options.max_velocity.value_or(INFINITY) * (1 + 2e-9));
  if (const auto most = options.max_acceleration) {
    EXPECT_LE(peak(curve, 2), *most * (1 + 2e-9));
  }
  EXPECT_LE(solution.lower_bound, solution.cost);
  return curve;
}

std::string failure_of(const Corridor& corridor, const TrajectoryOptions& options) {
  try {
    const TrajectorySolution solution = optimize_trajectory(corridor, options);
    return solution.trajectory ? "solved" : solution.failure;
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

TEST(Limits, AStraightRunIsNearlyAsFastAsATrapezoidalProfile) {
  for (const Objective objective : objectives) {
    const double ratio =
        duration(solve_and_audit(single_bubble(), limited(objective))) / (10.0 / 2 + 2.0 / 3);
    EXPECT_GT(ratio, 1);
    EXPECT_LT(ratio, 1.15);
  }
}

TEST(Limits, EachWorksAlone) {
  for (const Objective objective : objectives) {
    auto options = limited(objective);
    options.max_velocity.reset();
    EXPECT_LT(duration(solve_and_audit(single_bubble(), options)), 1.5 * 2 * std::sqrt(10.0 / 3));
    options = limited(objective);
    options.max_acceleration.reset();
    EXPECT_LT(duration(solve_and_audit(single_bubble(), options)), 1.5 * 10 / 2);
  }
}

TEST(Limits, TheShortestPathIsFlownAtFullSpeed) {
  auto options = limited(Objective::length);
  options.max_acceleration.reset();
  for (const auto& [corridor, optimum] : reference_corridors()) {
    const Trajectory curve = solve_and_audit(corridor, options);
    EXPECT_EQ(curve.order, 1);
    EXPECT_NEAR(duration(curve), optimum.at(Objective::length) / 2, 1e-4);
  }
}

TEST(Limits, HoldInAwkwardCorridors) {
  Random random(1);
  for (int index = 0; index < 90; ++index) {
    SCOPED_TRACE(index);
    auto options = limited(objectives[index % 5]);
    options.max_velocity = std::exp(random.uniform(-2, 3));
    options.max_acceleration = std::exp(random.uniform(-2, 3));
    solve_and_audit(nth_corridor(index), options);
  }
}

TEST(Limits, HoldFarFromTheOrigin) {
  solve_and_audit(transformed(reference_corridors()[0].corridor, 1, 5e6), limited());
  for (const CorridorKind kind :
       {CorridorKind::uneven, CorridorKind::tiny_ends, CorridorKind::thin}) {
    solve_and_audit(transformed(random_corridor(3, 2, 12, kind), 1, 5e6), limited());
  }
}

TEST(Limits, AreKeptOrReportedWithFixedDurations) {
  // Least squared acceleration under a speed limit v: parabolic ramps of t seconds each, where
  // v * (T - 2 t / 3) is the distance, at a cost of 8 v^2 / (3 t).
  Corridor corridor = single_bubble();
  corridor.centers.resize(2 * 40);
  corridor.radii.assign(40, 7);
  corridor.durations.assign(40, 6.0 / 40);
  TrajectoryOptions options{.objective = Objective::acceleration, .max_velocity = 2};
  EXPECT_NEAR(cost_of(solve_and_audit(corridor, options), options.objective), 8 * 4 / (3 * 1.5),
              1e-4);
  EXPECT_TRUE(optimize_trajectory(corridor, options).converged);

  options.max_velocity = 1.5;
  EXPECT_PRED_FORMAT2(IsSubstring, "max_velocity (1.5 m/s) cannot be kept in the given durations",
                      failure_of(corridor, options));
  options.max_velocity = 5;
  options.max_acceleration = 1;
  EXPECT_PRED_FORMAT2(IsSubstring, "max_acceleration (1 m/s^2) cannot be kept",
                      failure_of(corridor, options));
}

TEST(Limits, AreCheckedWhenTheEndsFixEveryControlPoint) {
  auto options = limited();
  options.optimize_durations = false;
  solve_and_audit(single_bubble(36), options);
  EXPECT_PRED_FORMAT2(IsSubstring, "max_velocity (2 m/s) cannot",
                      failure_of(single_bubble(34), options));
}

TEST(Limits, ThrustAndTiltAreKeptAndNearlyReached) {
  const TrajectoryOptions options{.objective = Objective::snap,
                                  .optimize_durations = true,
                                  .max_thrust = 13,
                                  .min_thrust = 7,
                                  .max_tilt_degrees = 25};
  double least = INFINITY;
  double most = 0;
  double tilt = 0;
  for (int seed = 0; seed < 6; ++seed) {
    const Trajectory curve =
        solve_and_audit(random_corridor(seed, 3, 8, CorridorKind::plain), options);
    for (int sample = 0; sample <= 1000; ++sample) {
      const auto a = evaluate(curve, duration(curve) * sample / 1000, 2);
      least = std::min(least, std::hypot(a[0], a[1], a[2] + 9.81));
      most = std::max(most, std::hypot(a[0], a[1], a[2] + 9.81));
      tilt = std::max(tilt, std::atan2(std::hypot(a[0], a[1]), a[2] + 9.81));
    }
  }
  EXPECT_NEAR(least, 7.2, 0.2);
  EXPECT_NEAR(most, 12.8, 0.2);
  EXPECT_NEAR(tilt * 180 / std::numbers::pi, 24, 1);
}

TEST(Limits, InLevelFlightTiltIsALimitOnAcceleration) {
  const TrajectoryOptions options{.optimize_durations = true, .max_tilt_degrees = 45};
  EXPECT_NEAR(peak(solve_and_audit(single_bubble(), options), 2), 9.71, 0.1 + 1e-8);
}

TEST(MovingEnds, AStraightCruiseCostsNothing) {
  const TrajectoryOptions options{
      .objective = Objective::snap, .initial_velocity = {2, 0}, .final_velocity = {2, 0}};
  const Corridor corridor{{-5, 0}, {5, 0}, {-2, 0, 2, 0}, {4, 4}, {2, 3}};
  EXPECT_NEAR(evaluate(solve_and_audit(corridor, options), 1.25)[0], -2.5, 1e-6);
}

TEST(MovingEnds, GiveTheHermiteCubic) {
  const TrajectoryOptions options{
      .objective = Objective::acceleration, .initial_velocity = {1, 2}, .final_velocity = {3, -1}};
  const Corridor corridor{{0, 0}, {4, 0}, {0, 0, 4, 0}, {20, 20}, {0.5, 1.5}};
  // Halfway through T, a cubic is at the mean of its ends plus T (v0 - v1) / 8.
  const auto middle = evaluate(solve_and_audit(corridor, options), 1);
  EXPECT_NEAR(middle[0], 1.5, 1e-4);
  EXPECT_NEAR(middle[1], 0.75, 1e-4);
}

TEST(MovingEnds, KeepTheTotalTimeWithoutLimits) {
  const TrajectoryOptions options{.objective = Objective::snap,
                                  .optimize_durations = true,
                                  .initial_velocity = {-1, 1},
                                  .initial_acceleration = {0.5, 0},
                                  .final_velocity = {0, 1},
                                  .final_acceleration = {0, -1}};
  EXPECT_NEAR(duration(solve_and_audit(single_bubble(9), options)), 9, 1e-12);
}

TEST(MovingEnds, ARobotAtTopSpeedKeepsThatSpeed) {
  for (const Objective objective : objectives) {
    auto options = limited(objective);
    options.initial_velocity = options.final_velocity = {2, 0};
    EXPECT_NEAR(duration(solve_and_audit(single_bubble(), options)), 5.1, 0.1 + 1e-9);
  }
}

TEST(MovingEnds, ARobotTurnsBackIfItCanBrakeInItsBubble) {
  // From 2 m/s, braking takes 2/3 m.
  for (const Objective objective : {Objective::length, Objective::snap}) {
    auto options = limited(objective);
    options.initial_velocity = {-2, 0};
    Corridor corridor{{0, 0}, {3, 0}, {0, 0, 2, 0}, {0.9, 1.5}, {1, 1}};
    solve_and_audit(corridor, options);
    corridor.radii[0] = 0.6;
    EXPECT_PRED_FORMAT2(IsSubstring, "max_acceleration (3 m/s^2) cannot be kept within the bubbles",
                        failure_of(corridor, options));
  }
}

TEST(MovingEnds, ARoundTripDoesNotStandStill) {
  auto options = limited();
  options.initial_velocity = {1, 0};
  Corridor corridor = single_bubble();
  corridor.goal = corridor.start;
  EXPECT_GT(arc_length(solve_and_audit(corridor, options)), 2 * 1.0 / (2 * 3));
}

TEST(MovingEnds, ATripOfNoLengthTakesAsLongAsItsMotionNeeds) {
  const Corridor spot{{2, 6}, {2, 6}, {2, 6}, {0.7}, {0.7}};
  TrajectoryOptions looping = limited();
  looping.initial_velocity = looping.final_velocity = {1, 0};
  // Going out, back and on at 3 m/s^2 takes 4 / 3 s.
  EXPECT_GT(duration(solve_and_audit(spot, looping)), 4.0 / 3);
  TrajectoryOptions pushed = limited();
  pushed.initial_acceleration = {1, 0};
  EXPECT_NEAR(evaluate(solve_and_audit(spot, pushed), 0, 2)[0], 1, 1e-8);
}

TEST(MovingEnds, AFlightCanBeReplannedFromItsMiddle) {
  for (int index = 0; index < 12; ++index) {
    SCOPED_TRACE(index);
    Corridor corridor = reference_corridors()[index].corridor;
    auto options = limited();
    const Trajectory first = solve_and_audit(corridor, options);
    const double time = 0.4 * duration(first);
    corridor.start = evaluate(first, time);
    options.initial_velocity = evaluate(first, time, 1);
    options.initial_acceleration = evaluate(first, time, 2);
    const std::size_t n = corridor.start.size();
    while (detail::seconds_to_leave(std::span(corridor.centers).first(n), corridor.radii[0],
                                    corridor.start, options.initial_velocity) == 0) {
      corridor.centers.erase(corridor.centers.begin(), corridor.centers.begin() + n);
      corridor.radii.erase(corridor.radii.begin());
      corridor.durations.erase(corridor.durations.begin());
    }
    EXPECT_LT(duration(solve_and_audit(corridor, options)), 1.2 * (duration(first) - time));
  }
}

TEST(MovingEnds, GiveASafeCurveOrAReasonInAwkwardCorridors) {
  Random random(2);
  int solved = 0;
  for (int index = 0; index < 36; ++index) {
    SCOPED_TRACE(index);
    const Corridor corridor =
        random_corridor(index, 2, 1 + index % 7, CorridorKind(index % kind_count));
    auto options = index % 4 == 0 ? options_for(Objective::jerk) : limited(objectives[index % 5]);
    options.optimize_durations = index % 8 != 0;
    options.initial_velocity = {random.uniform(-1, 1), random.uniform(-1, 1)};
    options.final_acceleration = {random.uniform(-1, 1), random.uniform(-1, 1)};
    if (const std::string failure = failure_of(corridor, options); failure != "solved") {
      EXPECT_PRED_FORMAT2(IsSubstring, "_", failure);
      continue;
    }
    solve_and_audit(corridor, options);
    ++solved;
  }
  EXPECT_GE(solved, 18);
}

TEST(MovingEnds, EveryShortTripInOpenSpaceIsSolved) {
  for (const Objective objective : {Objective::length, Objective::jerk, Objective::snap}) {
    for (const double length : {0.0, 1e-3, 0.03, 0.2, 1.0}) {
      for (const double speed : {0.0, 0.01, 0.5, 1.5, 2.0}) {
        for (const double angle : {0.0, 0.8, 1.6, std::numbers::pi}) {
          SCOPED_TRACE(::testing::Message() << length << " m, " << speed << " m/s, " << angle);
          auto options = limited(objective);
          options.initial_velocity = {speed * std::cos(angle), speed * std::sin(angle)};
          const Trajectory curve =
              solve_and_audit({{0, 0}, {length, 0}, {0, 0}, {5}, {5}}, options);
          EXPECT_LT(duration(curve), length + speed > 0 ? 3.5 : 6);
        }
      }
    }
  }
}

TEST(MovingEnds, RandomShortTripsWithBothEndsMovingAreSolved) {
  Random random(1);
  const auto in_disc = [&](double radius) {
    Point<2> point{1, 1};
    while (norm(point) >= 1) point = random.point_in(Box<2>{{-1, -1}, {1, 1}});
    return std::vector{radius * point[0], radius * point[1]};
  };
  for (int trip = 0; trip < 2160; ++trip) {
    SCOPED_TRACE(trip);
    auto options =
        limited(std::array{Objective::snap, Objective::jerk, Objective::length}[trip % 3]);
    options.initial_velocity = in_disc(2);
    options.final_velocity = in_disc(2);
    const std::vector<double> goal = in_disc(std::array{0.01, 0.1, 1.0, 3.0}[trip % 4]);
    const std::vector<double> acceleration = in_disc(3);
    if (trip % 5 == 0) options.initial_acceleration = acceleration;
    if (trip % 5 == 1) options.final_acceleration = acceleration;
    solve_and_audit({{0, 0}, goal, {0, 0}, {9}, {9}}, options);
  }
}

TEST(MaxSegments, IsKeptByEveryObjectiveWithAndWithoutLimits) {
  int index = 0;
  for (const auto& [corridor, optimum] : reference_corridors()) {
    SCOPED_TRACE(++index);
    auto options = limited(objectives[index % 5]);
    if (index % 3 == 0) options.max_velocity = options.max_acceleration = std::nullopt;
    options.max_segments = std::max<int>(3, std::ssize(corridor.radii) * 2 / 3);
    EXPECT_LE(std::ssize(solve_and_audit(corridor, options).durations), *options.max_segments);
  }
}

TEST(MaxSegments, FailsWithTheCause) {
  const Corridor corner{{0, 0}, {2, 2}, {0, 0, 2, 0, 2, 2}, {1.1, 1.1, 1.1}, {1, 1, 1}};
  auto options = limited();
  options.max_segments = 1;
  EXPECT_PRED_FORMAT2(IsSubstring, "within max_segments (1)", failure_of(corner, options));
  options.optimize_durations = false;
  EXPECT_PRED_FORMAT2(IsSubstring, "has 3 bubbles, but max_segments is 1",
                      failure_of(corner, options));
  options.max_segments = 0;
  EXPECT_EQ(failure_of(corner, options), "max_segments is 0; it must be at least 1");
}

TEST(Limits, ALongCorridorIsFlownAtThePaceOfAShortOne) {
  const auto pace = [](int bubbles) {
    const Corridor corridor = random_corridor(1, 2, bubbles, CorridorKind::plain);
    const double length = optimize_trajectory(corridor, {}).cost;
    return duration(solve_and_audit(corridor, limited())) / length;
  };
  EXPECT_LT(pace(600), 1.1 * pace(50));
}

TEST(Containment, IsProvedOnlyForACurveThatClearsTheRimOfAnOverlap) {
  // The circles meet at (0, 0.6), and the parabola has the height `top` at x = 0.
  const Corridor corridor{{-1, 0}, {1, 0}, {-0.8, 0, 0.8, 0}, {1, 1}, {1, 1}};
  for (const double crossing : {0.3, 0.5, 0.51}) {
    for (const double top : {0.599, 0.600001}) {
      const Trajectory parabola{2, 2, {1}, {-1, 0, 0, 2 * top, 1, 0}};
      EXPECT_EQ(detail::segments_not_contained(parabola, corridor, std::array{crossing}).empty(),
                top < 0.6);
    }
  }
}

TEST(Limits, ARequestThatCannotBeMetNamesItsCause) {
  const auto after = [](const auto& change) {
    auto options = limited();
    change(options);
    return failure_of(single_bubble(), options);
  };
  using Options = TrajectoryOptions;
  EXPECT_EQ(after([](Options& o) {
              o.initial_velocity = {3, 4};
            }),
            "initial_velocity is 2.5 times what max_velocity (2 m/s) allows");
  EXPECT_EQ(after([](Options& o) {
              o.final_acceleration = {0, 6};
            }),
            "final_acceleration is 2 times what max_acceleration (3 m/s^2) allows");
  EXPECT_EQ(after([](Options& o) {
              o.initial_velocity = o.initial_acceleration = {2, 0};
            }),
            "initial_acceleration takes the speed beyond max_velocity (2 m/s)");
  EXPECT_EQ(after([](Options& o) {
              o.final_velocity = {1, 0, 0};
            }),
            "final_velocity has 3 numbers; it must have 2, like the start");
  EXPECT_EQ(after([](Options& o) { o.continuity = 0; }),
            "continuity is 0; it must be at least 1 with max_acceleration");
  EXPECT_EQ(after([](Options& o) { o.order = 6; }),
            "order is 6; it must be at least 2 * continuity + 1 (7) with max_acceleration");
  EXPECT_EQ(after([](Options& o) { o.max_velocity = 0; }),
            "max_velocity is 0; it must be finite and above 0");
  EXPECT_EQ(after([](Options& o) { o.max_thrust = 9; }),
            "max_thrust is 9; it must be finite and above 9.81 m/s^2, which hovering takes");
}

}  // namespace
}  // namespace bubblecover::testing

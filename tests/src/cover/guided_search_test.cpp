#include "bubblecover/plan/plan.hpp"
#include "guided_support.hpp"
#include "support/simd.hpp"

namespace bubblecover {
namespace {

using test::Gradient;
using test::guided_cover;
using test::WatchedField;

template <int Dim>
Map<Dim> scattered_walls(Random& random, int count) {
  Map<Dim> map;
  map.bounds = {Point<Dim>::filled(Dim, -2), Point<Dim>::filled(Dim, 2)};
  for (int i = 0; i < count; ++i) {
    Point<Dim> half_size = Point<Dim>::filled(Dim, random.uniform(0.2, 1.2));
    half_size[0] = random.uniform(0.001, 0.1);
    map.blocks.push_back({random.point_in(map.bounds), half_size, random.uniform(0, 3)});
  }
  return map;
}

template <int Dim>
void expect_free_lines_are_taken(int batch) {
  Random random(1);
  int lines = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Map<Dim> map = scattered_walls<Dim>(random, 3);
    const Query<Dim> query{random.point_in(map.bounds), random.point_in(map.bounds)};
    double least = HUGE_VAL;
    for (int step = 0; step <= 400; ++step) {
      const Point<Dim> point = query.start + (step / 400.0) * (query.goal - query.start);
      least = std::min(least, test::brute_force_distance(map, point));
    }
    if (least < 0.17) continue;
    ++lines;
    const WatchedField<Dim> field(map);
    test::expect_safe_chain(map, guided_cover(field, query, {}, batch));
    const Plan<Dim> result = plan(field, query, {.guided = {.batch = batch}});
    EXPECT_NEAR(result.cost, distance(query.start, query.goal), 1e-12);
  }
  EXPECT_GT(lines, 30);
}

TEST(GuidedSearch, TakesTheStraightLineIfItIsFree) {
  for (const int batch : {1, 2, 32}) {
    expect_free_lines_are_taken<2>(batch);
    expect_free_lines_are_taken<3>(batch);
  }
}

TEST(GuidedSearch, AStartThatIsTheGoalIsSolved) {
  Random random(1);
  const WatchedField<2> field(scattered_walls<2>(random, 0));
  EXPECT_EQ(plan<2>(field, {{1, 1}, {1, 1}}).cost, 0);
}

constexpr int lattice_side = 100;
constexpr double lattice_step = 4.0 / lattice_side;

Point<2> lattice_point(int index) {
  const auto row = index / lattice_side;
  return {lattice_step * (index % lattice_side) - 2, lattice_step * row - 2};
}

// The lattice points that a flood fill reaches through points with more than `clearance`.
std::vector<bool> flood(const std::vector<double>& distances, int from, double clearance) {
  std::vector<bool> reached(distances.size());
  for (std::vector<int> open{from}; !open.empty();) {
    const int index = open.back();
    open.pop_back();
    if (index >= std::ssize(distances) || reached[index] || distances[index] <= clearance) continue;
    reached[index] = true;
    for (const int step : {-1, 1, -lattice_side, lattice_side}) open.push_back(index + step);
  }
  return reached;
}

TEST(GuidedSearch, AgreesWithAFloodFillWhateverTheGradientAndTheBatch) {
  Random random(2);
  std::array<int, 2> seen{};
  for (int trial = 0; trial < 40; ++trial) {
    const Map<2> map = scattered_walls<2>(random, 10);
    std::vector<double> distances;
    std::vector<int> roomy;
    for (int i = 0; i < lattice_side * lattice_side; ++i) {
      distances.push_back(test::brute_force_distance(map, lattice_point(i)));
      if (distances.back() > 0.16) roomy.push_back(i);
    }
    const int start = roomy.at(random.bits() % roomy.size());
    const int goal = roomy.at(random.bits() % roomy.size());
    const bool must_connect = flood(distances, start, 0.13 + lattice_step / 2)[goal];
    const bool may_connect = flood(distances, start, 0.1 - lattice_step)[goal];
    for (const Gradient gradient : {Gradient::exact, Gradient::none, Gradient::wrong}) {
      for (const int batch : {1, 2, 16}) {
        const WatchedField<2> field(map, gradient);
        const auto builder =
            guided_cover(field, {lattice_point(start), lattice_point(goal)}, {}, batch);
        const bool is_connected = builder.status() == PlanStatus::connected;
        ASSERT_TRUE(is_connected ? may_connect : !must_connect) << trial;
        ASSERT_TRUE(is_connected || builder.status() == PlanStatus::no_path) << trial;
        if (is_connected) test::expect_safe_chain(map, builder);
        EXPECT_LE(field.largest_call(), batch);
        ++seen[is_connected ? 1 : 0];
      }
    }
  }
  EXPECT_GT(std::ranges::min(seen), 20);
}

// A corridor 2 m wide that winds through `lanes` lanes, each 20 m long.
Map<2> serpentine(int lanes) {
  Map<2> map;
  map.bounds = {{0, 0}, {20, 2.0 * lanes}};
  for (int wall = 1; wall < lanes; ++wall)
    map.blocks.push_back({{wall % 2 == 1 ? 9.0 : 11.0, 2.0 * wall}, {9, 0.01}});
  return map;
}

TEST(GuidedSearch, FollowsAMazeWithoutFeelingAlongItsWalls) {
  const Map<2> map = serpentine(21);
  const auto builder = guided_cover<2>(WatchedField(map), {{2, 1}, {18, 41}});
  test::expect_safe_chain(map, builder);
  // Its walls are 800 m long, and a door could hide in any 0.26 m of them.
  EXPECT_LT(builder.field_queries(), 0.8 * 800 / 0.26);
  // A point's shortest path joins the ends of the walls.
  EXPECT_LT(builder.path().cost, 1.04 * 21 * std::hypot(16, 2));
}

TEST(GuidedSearch, GivesTheSameBitsInAMazeOnEveryInstructionSet) {
  test::expect_same_on_every_target([] {
    const WatchedField field(serpentine(41));
    return guided_cover<2>(field, {{2, 1}, {18, 81}}, {}, 8).cover().centers;
  });
}

TEST(GuidedSearch, BatchesTakeFarFewerCalls) {
  Random random(3);
  std::vector<double> ratios;
  for (int trial = 0; trial < 100; ++trial) {
    const WatchedField field(scattered_walls<2>(random, 5));
    const Query<2> query{{-1.8, -1.8}, {1.8, 1.8}};
    const auto singly = guided_cover(field, query);
    if (singly.status() != PlanStatus::connected) continue;
    ratios.push_back(static_cast<double>(singly.field_calls()) /
                     static_cast<double>(guided_cover(field, query, {}, 32).field_calls()));
  }
  std::ranges::sort(ratios);
  EXPECT_GT(ratios.at(ratios.size() / 2), 2);
}

template <int Dim>
void expect_limits_are_kept(const Map<Dim>& map, const Query<Dim>& query, int batch) {
  const WatchedField<Dim> field(map, batch == 4 ? Gradient::none : Gradient::exact);
  for (std::int64_t limit = 2; limit < 600; limit += 1 + limit / 8) {
    for (const auto member :
         {&Budget::max_queries, &Budget::max_iterations, &Budget::max_bubbles}) {
      CoverSettings settings;
      settings.budget.*member = limit;
      const auto builder = guided_cover(field, query, settings, batch);
      const Budget& budget = settings.budget;
      ASSERT_LE(builder.field_queries(), budget.max_queries.value_or(builder.field_queries()));
      ASSERT_LE(builder.iterations(), budget.max_iterations.value_or(builder.iterations()));
      ASSERT_LE(builder.cover().size(), budget.max_bubbles.value_or(builder.cover().size()));
      ASSERT_NE(builder.status(), PlanStatus::no_path);
      if (builder.status() == PlanStatus::connected) test::expect_safe_chain(map, builder);
    }
  }
}

TEST(GuidedSearch, NoStageGoesOverALimitOrTakesItForAProof) {
  Map<3> ball;
  ball.bounds = {{0, 0, 0}, {4, 4, 4}};
  ball.balls = {{{2, 2, 2}, 1}};
  for (const int batch : {1, 4, 32}) {
    expect_limits_are_kept(serpentine(1), {{1, 0.2}, {19, 0.2}}, batch);
    expect_limits_are_kept(serpentine(3), {{0.102, 0.102}, {2, 5}}, batch);
    expect_limits_are_kept(ball, {{0.102, 2, 2}, {3.5, 2, 2}}, batch);
  }
}

TEST(GuidedSearch, NoPathSaysWhatWidthWasRuledOutAndWhichOptionLowersIt) {
  Map<2> map;
  map.bounds = {{0, 0}, {9, 1}};
  map.blocks = {{{8, 1.22}, {0.3, 1}}};
  const WatchedField field(map);
  const Query<2> query{{8.7, 0.5}, {1, 0.5}};
  const Plan<2> blocked = plan(field, query);
  EXPECT_EQ(blocked.status, PlanStatus::no_path);
  for (const char* part : {"the start is enclosed", "0.26 m wide", "cover.min_radius"})
    EXPECT_NE(blocked.failure.find(part), std::string::npos) << blocked.failure;

  PlanOptions finer;
  finer.cover.min_radius = 0.005;
  EXPECT_TRUE(plan(field, query, finer).trajectory);
  EXPECT_EQ(plan(field, query, finer).failure, "");
}

TEST(GuidedSearch, ABatchBelowOneIsRefused) {
  const WatchedField field(serpentine(1));
  EXPECT_THROW(guided_cover<2>(field, {{1, 1}, {2, 1}}, {}, 0), std::invalid_argument);
}

}  // namespace
}  // namespace bubblecover

#include <gtest/gtest.h>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/search/detail/hausdorff_search.hpp"
#include "support/simd.hpp"

namespace bubblecover {
namespace {

using Numbers = std::vector<std::uint32_t>;

template <int Dim>
Cover<Dim> random_cover(int dimension, int count, double crowding, Random& random) {
  const Box<Dim> box{Point<Dim>::filled(dimension, 0), Point<Dim>::filled(dimension, 1)};
  const double largest = crowding / std::pow(count, 1.0 / dimension);
  Cover<Dim> cover;
  for (int i = 0; i < count; ++i) cover.add({random.point_in(box), random.uniform(0, largest)});
  return cover;
}

template <int Dim>
bool holds(const Bubble<Dim>& bubble, const Point<Dim>& point) {
  return distance(bubble.center, point) <= bubble.radius;
}

// Bellman and Ford's algorithm over all pairs. Infinite if there is no path.
template <int Dim>
double brute_force_cost(const Cover<Dim>& cover, const Query<Dim>& query) {
  std::vector<Bubble<Dim>> bubbles(cover.size());
  std::vector<double> costs(cover.size());
  for (std::size_t i = 0; i < cover.size(); ++i) {
    bubbles[i] = cover[i];
    costs[i] = holds(bubbles[i], query.start) ? 0 : HUGE_VAL;
  }
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t i = 0; i < cover.size(); ++i) {
    for (std::size_t j = 0; j < cover.size(); ++j) {
      if (overlap(bubbles[i], bubbles[j])) edges.emplace_back(i, j);
    }
  }
  for (std::vector<double> before; before != costs;) {
    before = costs;
    for (const auto& [i, j] : edges) {
      costs[j] = std::min(costs[j], costs[i] + hausdorff_distance(bubbles[i], bubbles[j]));
    }
  }
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < cover.size(); ++i) {
    if (holds(bubbles[i], query.goal)) least = std::min(least, costs[i]);
  }
  return least;
}

template <int Dim>
void expect_chain(const Cover<Dim>& cover, const Query<Dim>& query, const BubblePath& path) {
  EXPECT_TRUE(holds(cover[path.bubbles.front()], query.start));
  EXPECT_TRUE(holds(cover[path.bubbles.back()], query.goal));
  double cost = 0;
  for (std::size_t i = 1; i < path.bubbles.size(); ++i) {
    EXPECT_TRUE(overlap(cover[path.bubbles[i - 1]], cover[path.bubbles[i]]));
    cost += hausdorff_distance(cover[path.bubbles[i - 1]], cover[path.bubbles[i]]);
  }
  EXPECT_EQ(path.cost, cost);
}

template <int Dim>
void expect_brute_force(int dimension) {
  constexpr int trials = 60;
  Random random(1);
  HausdorffSearch<Dim> search;
  int connected = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const int count = trial % 10 == 0 ? 600 : 2 + 3 * trial;
    const auto cover = random_cover<Dim>(dimension, count, random.uniform(0.4, 2), random);
    const Query<Dim> query{cover[0].center, cover[1].center};
    const auto path = search.shortest_path(cover, query);
    const double expected = brute_force_cost(cover, query);
    ASSERT_EQ(path.has_value(), expected < HUGE_VAL) << "trial " << trial;
    if (!path) continue;
    ++connected;
    EXPECT_NEAR(path->cost, expected, 1e-12) << "trial " << trial;
    expect_chain(cover, query, *path);
  }
  EXPECT_GT(connected, trials / 3);
  EXPECT_LT(connected, trials);
}

TEST(HausdorffSearch, MatchesBruteForceIn2D) { expect_brute_force<2>(2); }
TEST(HausdorffSearch, MatchesBruteForceIn3D) { expect_brute_force<3>(3); }
TEST(HausdorffSearch, MatchesBruteForceIn5D) { expect_brute_force<any_dimension>(5); }

template <int Dim>
Numbers path_through(const Cover<Dim>& cover, const Query<Dim>& query) {
  return HausdorffSearch<Dim>().shortest_path(cover, query).value_or(BubblePath()).bubbles;
}

TEST(HausdorffSearch, FindsTheSamePathOnEveryInstructionSet) {
  Random random(2);
  const auto cover = random_cover<3>(3, 5000, 2, random);
  const Query<3> query{{0.1, 0.1, 0.1}, {0.9, 0.9, 0.9}};
  EXPECT_GT(path_through(cover, query).size(), 5);
  test::expect_same_on_every_target([&] { return path_through(cover, query); });
}

TEST(HausdorffSearch, TakesOneBubbleThatHoldsBothEnds) {
  const Cover<2> cover{{0, 0, 1, 0, 0.5, 0}, {0.1, 0.1, 2}};
  EXPECT_EQ(path_through(cover, {{0, 0}, {1, 0}}), Numbers{2});
}

TEST(HausdorffSearch, DoesNotJoinBubblesThatOnlyTouch) {
  const Query<2> query{{0, 0}, {2, 0}};
  EXPECT_EQ(path_through<2>({{0, 0, 2, 0}, {1, 1.0001}}, query), Numbers());
  EXPECT_EQ(path_through<2>({{0, 0, 2, 0}, {1, 1.01}}, query), (Numbers{0, 1}));
  EXPECT_EQ(path_through<2>({}, query), Numbers());
}

TEST(HausdorffDistance, IsOneSided) {
  const Bubble<2> small{{0, 0}, 1};
  const Bubble<2> large{{1, 0}, 3};
  EXPECT_EQ(hausdorff_distance(small, large), 0);
  EXPECT_EQ(hausdorff_distance(large, small), 3);
}

TEST(IntersectionGraph, ListsTheOverlappingBubblesWithinTheirCostBound) {
  Random random(3);
  const auto cover = random_cover<2>(2, 700, 3, random);
  IntersectionGraph<2> graph;
  graph.assign(cover);
  std::vector<double> cost_bounds(cover.size(), HUGE_VAL);
  for (std::uint32_t node = 0; node < cover.size(); ++node) {
    const double cost_so_far = random.uniform(0, 0.2);
    Numbers expected;
    for (std::uint32_t other = 0; other < cover.size(); ++other) {
      const bool below =
          cost_so_far + distance(cover[node].center, cover[other].center) < cost_bounds[other];
      if (other != node && below && overlap(cover[node], cover[other])) expected.push_back(other);
    }
    const auto neighbors = graph.neighbors(node, cost_so_far);
    Numbers found(neighbors.begin(), neighbors.end());
    std::ranges::sort(found);
    ASSERT_EQ(found, expected);
    cost_bounds[node] = random.uniform(0, 0.3);
    graph.set_cost_bound(node, cost_bounds[node]);
  }
}

TEST(MakeCorridor, ListsThePathsBubblesWithDurationsOfRadiusOverSpeed) {
  const Cover<2> cover{{0, 0, 5, 0, 2, 0}, {1, 2, 3}};
  const Corridor corridor = make_corridor<2>(cover, {{0, 2, 1}, 0}, {{0, 0}, {5, 1}}, 2);
  EXPECT_EQ(corridor.centers, (std::vector<double>{0, 0, 2, 0, 5, 0}));
  EXPECT_EQ(corridor.durations, (std::vector<double>{0.5, 1.5, 1}));
  EXPECT_EQ(corridor.goal, (std::vector<double>{5, 1}));
}

}  // namespace
}  // namespace bubblecover

#include "bubblecover/log_gpis/log_gpis.hpp"

#include <gtest/gtest.h>
#include <oneapi/tbb/task_arena.h>

#include "bubblecover/field/detail/distance_lower_bound.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/simd.hpp"
#include "bubblecover/log_gpis/detail/leaf_grid.hpp"
#include "bubblecover/log_gpis/detail/local_gps.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/stages/ingest/readers.hpp"
#include "support/files.hpp"
#include "support/gradient.hpp"

namespace bubblecover {
namespace {

template <int Dim>
Map<Dim> room(double half_side) {
  Map<Dim> map;
  map.bounds = {Point<Dim>::filled(Dim, -half_side), Point<Dim>::filled(Dim, half_side)};
  return map;
}

// One of each kind of surface.
template <int Dim>
Map<Dim> furnished_room() {
  Map<Dim> map = room<Dim>(1);
  map.blocks.push_back({{0.5, 0.5, 0}, {0.3, 0.1, 0.4}, 0.5});
  map.balls.push_back({{-0.5, 0.5, 0.2}, 0.25});
  if constexpr (Dim == 3) {
    map.cylinders.push_back({{0.5, -0.5, 0}, {0, 0.6, 0.8}, 0.3, 0.2});
    const auto axes = Placement<3>::turning(0.6, 0).then(Placement<3>::turning(0.4)).axes;
    map.tilted_blocks.push_back({{axes, {0, 0.3, -0.7}}, {0.2, 0.1, 0.1}});
    map.ellipsoids.push_back({{axes, {0, 0, 0.7}}, {0.1, 0.25, 0.15}});
  }
  const std::array<Point<Dim>, 3> corners{
      Point<Dim>{-0.8, -0.7, -0.5}, {-0.2, -0.3, 0}, {-0.6, -0.4, 0.6}};
  std::copy_n(corners.begin(), Dim, map.facets.emplace_back().begin());
  map.points.push_back({0, 0, 0.1});
  return map;
}

template <int Dim>
std::vector<Point<Dim>> random_points(const Box<Dim>& box, std::size_t count,
                                      std::uint64_t seed = 1) {
  Random random(seed);
  std::vector<Point<Dim>> points(count);
  for (Point<Dim>& point : points) point = random.point_in(box);
  return points;
}

template <int Dim>
double nearest(const std::vector<Point<Dim>>& points, const Point<Dim>& to) {
  double least = HUGE_VAL;
  for (const Point<Dim>& point : points) least = std::min(least, distance(point, to));
  return least;
}

LogGpisOptions gp_options(LogGpisCap cap, Kernel kernel = Kernel::matern32,
                          std::optional<double> lambda = {}) {
  return {.kernel = kernel, .lambda = lambda, .cap = cap};
}

// With bounds so far away that only the points matter.
template <int Dim>
auto fit_without_walls(const std::vector<Point<Dim>>& points, const LogGpisOptions& options) {
  return fit_log_gpis<Dim>({points, 1e6, {}}, make_exact_field(room<Dim>(1e7)), options);
}

// The published method with none of the library's code: every point, Gauss-Jordan elimination, and
// K1(z) as the integral of exp(-z cosh t) cosh t.
template <int Dim>
class DenseGp {
 public:
  DenseGp(const std::vector<Point<Dim>>& points, const LogGpisOptions& options)
      : points_(points), kernel_(options.kernel), lambda_(options.lambda.value_or(1)) {
    const std::size_t size = points.size();
    std::vector<std::vector<double>> rows(size, std::vector<double>(size + 1, 1));
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) rows[i][j] = covariance(points[i], points[j]);
      rows[i][i] += options.noise_variance;
    }
    for (std::size_t pivot = 0; pivot < size; ++pivot) {
      for (std::size_t i = 0; i < size; ++i) {
        const double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
        for (std::size_t j = 0; j <= size; ++j) rows[i][j] -= factor * rows[pivot][j];
      }
    }
    for (std::size_t i = 0; i < size; ++i) weights_.push_back(rows[i][size] / rows[i][i]);
  }

  double estimate(const Point<Dim>& point) const {
    double f = 0;
    for (std::size_t i = 0; i < points_.size(); ++i)
      f += weights_[i] * covariance(point, points_[i]);
    return f > 0 ? std::max(-std::log(f) / lambda_, 0.0) : nearest(points_, point);
  }

 private:
  double covariance(const Point<Dim>& a, const Point<Dim>& b) const {
    const double z = lambda_ * distance(a, b);
    if (kernel_ == Kernel::matern32 || z == 0) return (1 + z) * std::exp(-z);
    double sum = std::exp(-z) / 2;
    for (int node = 1; z * (std::cosh(0.1 * node) - 1) < 40; ++node) {
      sum += std::exp(-z * std::cosh(0.1 * node)) * std::cosh(0.1 * node);
    }
    return z * 0.1 * sum;
  }

  std::vector<Point<Dim>> points_;
  Kernel kernel_;
  double lambda_;
  std::vector<double> weights_;
};

template <class Dimension>
class LogGpis : public testing::Test {};
using Dimensions = testing::Types<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;
TYPED_TEST_SUITE(LogGpis, Dimensions, );

TYPED_TEST(LogGpis, EqualsOneDenseGpOnFewPoints) {
  constexpr int dim = TypeParam::value;
  for (const Kernel kernel : {Kernel::matern32, Kernel::whittle}) {
    for (const std::size_t count : {1, 13, 32}) {
      const auto points = random_points(room<dim>(0.3).bounds, count);
      const LogGpisOptions options = gp_options(LogGpisCap::none, kernel, 20);
      const auto field = fit_without_walls(points, options);
      const DenseGp<dim> dense(points, options);
      for (const Point<dim>& probe : random_points(room<dim>(0.8).bounds, 200, 2)) {
        ASSERT_NEAR(field->distance(probe), dense.estimate(probe), 1e-7) << count << " points";
      }
    }
  }
}

TEST(LogGpis, LocalGpsStayNearTheDenseGpAlongAWall) {
  std::vector<Point<2>> wall(150);
  for (std::size_t i = 0; i < wall.size(); ++i) wall[i] = {0.02 * i, 0.1 * std::sin(0.05 * i)};
  for (const Kernel kernel : {Kernel::matern32, Kernel::whittle}) {
    const LogGpisOptions options = gp_options(LogGpisCap::none, kernel, 100);
    const auto field = fit_without_walls(wall, options);
    const DenseGp<2> dense(wall, options);
    for (const Point<2>& probe : random_points<2>({{0, -0.5}, {3, 0.5}}, 200)) {
      ASSERT_NEAR(field->distance(probe), dense.estimate(probe), 1e-4);
    }
  }
}

TYPED_TEST(LogGpis, StaysFiniteWhereTheRegressionUnderflows) {
  constexpr int dim = TypeParam::value;
  const auto points = random_points(room<dim>(1).bounds, 100);
  for (const Kernel kernel : {Kernel::matern32, Kernel::whittle}) {
    const auto field = fit_without_walls(points, gp_options(LogGpisCap::none, kernel, 200));
    for (const double far : {20.0, 1e3, 1e6}) {
      const Point<dim> probe{far, -far / 2, 1};
      EXPECT_NEAR(field->distance(probe), nearest(points, probe), 0.15);
    }
    EXPECT_EQ(field->distance(Point<dim>::filled(dim, NAN)), 0);
    EXPECT_EQ(field->distance(Point<dim>::filled(dim, 1e300)), 0);
  }
}

TEST(LogGpis, ItsGradientLeadsAwayFromTheNearestPoint) {
  const auto points = random_points(room<3>(1).bounds, 100, 2);
  const auto field = fit_log_gpis<3>({points, 0.1, {}}, make_exact_field(room<3>(1)), {});
  const auto truth = [&](const Point<3>& point) { return nearest(points, point); };
  EXPECT_GT(test::share_of_true_gradients(*field, truth, 1e-3), 0.98);
}

TEST(LogGpis, EachCapRemovesItsOverestimate) {
  // Between samples 20 cm apart the published estimate is 43 mm above the wall.
  Map<2> map = room<2>(3);
  map.facets.push_back({{{-2, 0}, {2, 0}}});
  TrainingSet<2> training{{}, 0.2, {}};
  for (int i = -10; i <= 10; ++i) training.points.push_back({0.2 * i, 0});
  const auto read = [&](LogGpisCap cap, const Point<2>& point) {
    return fit_log_gpis(training, make_exact_field(map), gp_options(cap, Kernel::matern32, 40))
        ->distance(point);
  };
  EXPECT_NEAR(read(LogGpisCap::none, {0.1, 0.001}), 0.043, 0.001);
  EXPECT_NEAR(read(LogGpisCap::points, {0.1, 0.001}), 0.043, 0.001);
  EXPECT_NEAR(read(LogGpisCap::map, {0.1, 0.001}), 0.001, 1e-12);
  // The noise variance pulls f below 1 at a point, and so the estimate above 0.
  EXPECT_GT(read(LogGpisCap::none, {0, 1e-6}), 1e-4);
  EXPECT_NEAR(read(LogGpisCap::points, {0, 1e-6}), 1e-6, 1e-12);
}

TYPED_TEST(LogGpis, NeverOverstatesEvenFromSparseNoisyScans) {
  constexpr int dim = TypeParam::value;
  const Map<dim> map = furnished_room<dim>();
  const auto exact = make_exact_field(map);
  LidarOptions sensor;
  sensor.beams = 24;
  sensor.rings = 8;
  sensor.noise = 0.05;
  const auto survey =
      survey_map<dim>(Lidar<dim>(map, sensor), *exact, {.poses = {}, .cell_size = 0.25});
  const auto training = training_set_from_survey(survey, map.bounds, 0.05);
  const auto safe = fit_log_gpis(training, exact);
  const auto unsafe = fit_log_gpis(training, exact, gp_options(LogGpisCap::points));
  double worst = 0;
  for (const Point<dim>& probe : random_points(room<dim>(1.1).bounds, 10'000)) {
    const double truth = exact->distance(probe);
    ASSERT_LE(safe->distance(probe), truth);
    ASSERT_GE(safe->distance(probe), 0);
    ASSERT_LE(std::max(safe->distance(probe), unsafe->distance(probe)),
              nearest(training.points, probe));
    ASSERT_TRUE(truth > 0 || unsafe->distance(probe) == 0);
    worst = std::max(worst, unsafe->distance(probe) - truth);
  }
  EXPECT_GT(worst, 0.03);
}

TYPED_TEST(LogGpis, SamplesEverySurfaceAndReadsALittleLow) {
  constexpr int dim = TypeParam::value;
  const Map<dim> map = furnished_room<dim>();
  const auto exact = make_exact_field(map);
  const double spacing = dim == 2 ? 0.02 : 0.08;
  const auto training = training_set_from_map(map, *exact, spacing);
  for (const Point<dim>& point : training.points) ASSERT_LT(exact->distance(point), 1e-9);
  const auto field = fit_log_gpis(training, exact);
  int capped = 0;
  for (const Point<dim>& probe : random_points(map.bounds, 2000)) {
    const double truth = exact->distance(probe);
    if (truth == 0) continue;
    ASSERT_LT(nearest(training.points, probe), truth + 1.25 * spacing);
    ASSERT_GT(field->distance(probe), truth - 2 * spacing);
    capped += field->distance(probe) == truth ? 1 : 0;
  }
  // The estimate sets the value, not the cap.
  EXPECT_LT(capped, 100);
}

TEST(LogGpis, UnseenSpaceIsAnObstacle) {
  const Map<2> map = room<2>(4);
  const auto exact = make_exact_field(map);
  LidarOptions sensor;
  sensor.max_range = 2;
  const auto survey =
      survey_map<2>(Lidar<2>(map, sensor), *exact, {.poses = {{{-3, 0}}}, .cell_size = {}});
  for (const LogGpisCap cap : {LogGpisCap::map, LogGpisCap::points, LogGpisCap::none}) {
    const auto field =
        fit_log_gpis(training_set_from_survey(survey, map.bounds), exact, gp_options(cap));
    EXPECT_EQ(field->distance({0, 0}), 0);
    EXPECT_NEAR(field->distance({-1.5, 0}), 0.5, 0.06);
  }
}

TEST(LogGpis, LearnsAGridMapFromItsCells) {
  Map<2> map = room<2>(2);
  const Grid<2> grid{{-2, -2}, 1, {4, 4}};
  map.mask = {grid, CellRuns::where(grid, [](std::size_t cell) { return cell != 5; })};
  const auto exact = make_exact_field(map);
  const auto field =
      fit_log_gpis(training_set_from_map(map, *exact), exact, gp_options(LogGpisCap::none));
  EXPECT_EQ(field->distance({-0.5, -0.5}), 0);
  EXPECT_NEAR(field->distance({0.3, -0.5}), 0.27, 0.01);
}

TEST(LogGpis, DefaultsKeepADoorOpenThatIs8CmWiderThanTheRobot) {
  Map<2> map = room<2>(3);
  map.blocks = {{{0, 1.64}, {0.3, 1.5}}, {{0, -1.64}, {0.3, 1.5}}};
  const auto exact = make_exact_field(map);
  const auto survey = survey_map(Lidar<2>(map, {}), *exact, {});
  const auto field = fit_log_gpis(training_set_from_survey(survey, map.bounds), exact);
  for (int i = -100; i <= 100; ++i) ASSERT_GT(field->distance({0.01 * i, 0}), 0.1) << i;
}

TYPED_TEST(LogGpis, IsTheSameOnAnyThreadsAndSimdTarget) {
  constexpr int dim = TypeParam::value;
  const Map<dim> map = furnished_room<dim>();
  const auto exact = make_exact_field(map);
  const auto probes = random_points(map.bounds, 1000);
  for (const Kernel kernel : {Kernel::matern32, Kernel::whittle}) {
    const auto values = [&](int threads) {
      return tbb::task_arena(threads).execute([&] {
        std::vector<double> out(probes.size());
        fit_log_gpis(training_set_from_map(map, *exact, dim == 2 ? 0.01 : 0.1), exact,
                     gp_options(LogGpisCap::map, kernel))
            ->distances(probes, out);
        return out;
      });
    };
    const std::vector<double> expected = values(1);
    for (const std::string& target : simd_targets()) {
      use_simd_target(target);
      EXPECT_TRUE(values(2) == expected) << target;
    }
    use_simd_target(simd_targets().front());
  }
}

TYPED_TEST(LogGpis, LeafGridAndTreeSearchBothFindTheNearestPoint) {
  constexpr int dim = TypeParam::value;
  const auto points = random_points(room<dim>(1).bounds, 1001);
  const auto gps = detail::fit_local_gps<dim>(points, {Kernel::matern32, 50, 0.01, 16});
  const detail::LeafGrid<dim> grid(gps.tree, Grid<dim>::over(room<dim>(1.5).bounds, 0.2));
  for (const Point<dim>& probe : random_points(room<dim>(1.5).bounds, 2000, 2)) {
    ASSERT_FALSE(grid.leaves_near(probe).empty());
    const auto listed = detail::read_gps(gps, probe.data(), grid.leaves_near(probe));
    ASSERT_EQ(listed.nearest, nearest(points, probe));
    ASSERT_EQ(listed.estimate, detail::read_gps(gps, probe.data(), {}).estimate);
  }
}

TYPED_TEST(LogGpis, DistanceLowerBoundIsValidAndTight) {
  constexpr int dim = TypeParam::value;
  const auto exact = make_exact_field(furnished_room<dim>());
  const auto truth = [&](const Point<dim>& point) { return exact->distance(point); };
  const detail::DistanceLowerBound<dim> lower_bound(Grid<dim>::over(exact->bounds(), 0.1), truth);
  double slack = 0;
  for (const Point<dim>& probe : random_points(exact->bounds(), 20'000)) {
    ASSERT_LT(lower_bound.square(probe), truth(probe) * truth(probe));
    slack += truth(probe) * truth(probe) - lower_bound.square(probe);
  }
  EXPECT_LT(slack / 20'000, dim * 0.1 * 0.1 / 4);
}

TEST(TrainingSet, TheDefaultSpacingSuitsTheMapsSize) {
  const auto spacing = [](const Map<2>& map) {
    return training_set_from_map(map, *make_exact_field(map)).spacing;
  };
  EXPECT_LT(spacing(room<2>(0.01)), 0.0002);
  EXPECT_NEAR(spacing(room<2>(5000)), 0.1, 1e-9);
  Map<2> map = room<2>(5);
  map.blocks.push_back({{0, -1e6}, {1e6, 1e6}});
  EXPECT_EQ(spacing(map), 0.02);
}

TEST(TrainingSet, RefusesASpacingThatWouldExhaustMemory) {
  const Map<3> map = room<3>(5);
  EXPECT_TRUE(test::complains("a spacing of 0.001 m puts 6e+08 points",
                              [&] { training_set_from_map(map, *make_exact_field(map), 1e-3); }));
}

#ifdef BUBBLECOVER_WITH_MATIO
using LogGpisOnPublicMaps = test::WithPublicMaps;

TEST_F(LogGpisOnPublicMaps, FitsTheWholeGazeboRoom) {
  const auto map =
      std::get<Map<2>>(read_map(data_file("gazebo_room/gazebo.mat"), with_all_readers()).map);
  ASSERT_EQ(map.points.size(), 777'330);
  const auto exact = make_exact_field(map);
  const auto field = fit_log_gpis(training_set_from_map(map, *exact), exact);
  for (const Point<2>& probe : random_points(map.bounds, 20'000)) {
    const double error = field->distance(probe) - exact->distance(probe);
    ASSERT_LE(error, 0);
    ASSERT_GT(error, -0.045);
  }
}
#endif

}  // namespace
}  // namespace bubblecover

// Times a Log-GPIS query against a nanoflann search of the same points and against the exact field.
// Also reports the fit's time and error. It adds the public maps if BUBBLECOVER_DATA is set.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <nanoflann.hpp>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/log_gpis/log_gpis.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/stages/ingest/readers.hpp"

namespace bubblecover {
namespace {

constexpr std::size_t probe_count = 50'000;

template <int Dim>
class NearestPoint {
 public:
  explicit NearestPoint(const std::vector<Point<Dim>>& points)
      : points_(points), tree_(Dim, *this) {}

  double distance(const Point<Dim>& point) const {
    std::uint32_t index = 0;
    double square = 0;
    tree_.knnSearch(point.data(), 1, &index, &square);
    return std::sqrt(square);
  }

  std::size_t kdtree_get_point_count() const { return points_.size(); }
  double kdtree_get_pt(std::size_t index, int axis) const { return points_[index][axis]; }
  template <class Bounds>
  bool kdtree_get_bbox(Bounds& /*bounds*/) const {
    return false;
  }

 private:
  using Metric = nanoflann::L2_Simple_Adaptor<double, NearestPoint>;
  const std::vector<Point<Dim>>& points_;
  nanoflann::KDTreeSingleIndexAdaptor<Metric, NearestPoint, Dim> tree_;
};

template <class Work>
double cpu_seconds(Work work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

// Only free space: elsewhere the field returns at once, which would bias the time.
template <int Dim>
std::vector<Point<Dim>> free_points(const Field<Dim>& exact) {
  Random random(1);
  std::vector<Point<Dim>> points;
  while (points.size() < probe_count) {
    const Point<Dim> point = random.point_in(exact.bounds());
    if (exact.distance(point) > 0) points.push_back(point);
  }
  return points;
}

template <int Dim>
std::string describe_error(const Field<Dim>& fitted, const Field<Dim>& exact,
                           const std::vector<Point<Dim>>& probes) {
  double sum = 0;
  double over = 0;
  double capped = 0;
  for (const Point<Dim>& point : probes) {
    const double error = fitted.distance(point) - exact.distance(point);
    sum += error;
    over = std::max(over, error);
    capped += error == 0 ? 1 : 0;
  }
  return fmt::format("mean error {:.1f} mm, largest overestimate {:.1f} mm, exact at {:.1f}%",
                     1e3 * sum / probe_count, 1e3 * over, 100 * capped / probe_count);
}

template <int Dim>
void measure(benchmark::State& state, const Map<Dim>& map, bool scanned,
             const LogGpisOptions& options) {
  const auto exact = make_exact_field(map);
  TrainingSet<Dim> training;
  std::shared_ptr<const Field<Dim>> fitted;
  state.counters["fit_s"] = cpu_seconds([&] {
    training = scanned ? training_set_from_survey(survey_map(Lidar<Dim>(map, {}), *exact, {}),
                                                  exact->bounds())
                       : training_set_from_map(map, *exact);
    fitted = fit_log_gpis(training, exact, options);
  });
  const NearestPoint<Dim> nearest(training.points);
  const std::vector<Point<Dim>> probes = free_points(*exact);
  state.SetLabel(describe_error(*fitted, *exact, probes));

  const auto pass = [&](const auto& field) {
    return cpu_seconds([&] {
      for (const Point<Dim>& point : probes) benchmark::DoNotOptimize(field.distance(point));
    });
  };
  // Passes alternate, so that a busy machine slows all three alike.
  double fitted_seconds = 0;
  double nearest_seconds = 0;
  double exact_seconds = 0;
  for ([[maybe_unused]] auto iteration : state) {
    fitted_seconds += pass(*fitted);
    nearest_seconds += pass(nearest);
    exact_seconds += pass(*exact);
  }
  state.counters["points"] = static_cast<double>(training.points.size());
  state.counters["query_ns"] = 1e9 * fitted_seconds / probe_count / state.iterations();
  state.counters["x_nanoflann"] = fitted_seconds / nearest_seconds;
  state.counters["x_exact"] = fitted_seconds / exact_seconds;
}

void add_map(const std::filesystem::path& path, bool scanned) {
  const auto add = [&](std::string_view variant, const LogGpisOptions& options) {
    const std::string name =
        fmt::format("{}/{}/{}", path.stem().string(), scanned ? "lidar" : "surfaces", variant);
    const auto run = [=](benchmark::State& state) {
      std::visit([&](const auto& map) { measure(state, map, scanned, options); },
                 read_map(path, with_all_readers()).map);
    };
    // With a free iteration count, Google Benchmark would refit for each count that it tries.
    benchmark::RegisterBenchmark(name.c_str(), run)->Iterations(3)->Unit(benchmark::kMillisecond);
  };
  add("default", {});
  add("whittle", {.kernel = Kernel::whittle, .lambda = {}});
  add("uncapped", {.lambda = {}, .cap = LogGpisCap::none});
}

void add_maps() {
  const std::filesystem::path scenes = BUBBLECOVER_SOURCE_DIR "/configs/scenes";
  add_map(scenes / "flat.json", false);
  add_map(scenes / "hotel_room.json", false);
  add_map(scenes / "hotel_room.json", true);
  const char* folder = std::getenv("BUBBLECOVER_DATA");
  if (folder == nullptr) return;
  const std::filesystem::path data = folder;
#ifdef BUBBLECOVER_WITH_MATIO
  add_map(data / "gazebo_room/gazebo.mat", false);
#endif
  add_map(data / "house_expo/room_1451.json", true);
  add_map(data / "scenes_3d/office_chairs.ply", true);
}

}  // namespace
}  // namespace bubblecover

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  bubblecover::add_maps();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}

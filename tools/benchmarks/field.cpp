// Times the exact field beside the grid field on each kind of map, and beside a plain nanoflann
// tree where the map has points. Usage: benchmark_field [MAP]...

#include <fmt/format.h>

#include <cstdlib>
#include <nanoflann.hpp>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/field/grid_field.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/geometry/simd.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/stages/ingest/readers.hpp"

namespace bubblecover {
namespace {

constexpr std::array default_maps{
    "house_expo/room_1451.json",
    "movingai/maze512-32-9.map",
    "movingai/Berlin_0_1024.map",
    "gazebo_room/gazebo.mat",
    BUBBLECOVER_SOURCE_DIR "/configs/scenes/hotel_room.json",
    "small_house/worlds/small_house.world",
    "scenes_3d/office_chairs.ply",
    "scenes_3d/room_scan1.pcd",
    "scenes_3d/geb079.bt",
};

template <int Dim>
using Points = std::vector<Point<Dim>>;

template <int Dim>
class PlainTree {
 public:
  explicit PlainTree(const Points<Dim>& points) : cloud_{points}, tree_(Dim, cloud_) {}

  double distance(const Point<Dim>& point) const {
    std::uint32_t nearest = 0;
    double squared = 0;
    tree_.knnSearch(point.data(), 1, &nearest, &squared);
    return std::sqrt(squared);
  }

 private:
  struct Cloud {
    const Points<Dim>& points;

    std::size_t kdtree_get_point_count() const { return points.size(); }
    double kdtree_get_pt(std::size_t index, int axis) const { return points[index][axis]; }
    template <class Bounds>
    bool kdtree_get_bbox(Bounds& /*bounds*/) const {
      return false;
    }
  };

  Cloud cloud_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, Dim>
      tree_;
};

// Free positions only: elsewhere the field returns 0 without a search, which would bias the time.
template <int Dim>
Points<Dim> free_positions(const Field<Dim>& field) {
  Random random(1);
  Points<Dim> positions;
  for (int draw = 0; draw < 10'000'000 && positions.size() < 20'000; ++draw) {
    const Point<Dim> point = random.point_in(field.bounds());
    if (field.distance(point) > 0) positions.push_back(point);
  }
  if (positions.empty()) throw InputError("the map has no free space");
  return positions;
}

// Each position depends on the last answer, as in a planner, so the queries cannot overlap.
template <int Dim, class Index>
double nanoseconds_per_query(const Index& index, const Points<Dim>& positions) {
  double least = HUGE_VAL;
  double last = 0;
  for (int round = 0; round < 5; ++round) {
    const double began = thread_cpu_seconds();
    for (Point<Dim> position : positions) {
      position[0] += 1e-30 * last;
      last = index.distance(position);
    }
    least = std::min(least, thread_cpu_seconds() - began);
  }
  return std::isnan(last) ? last : 1e9 * least / static_cast<double>(positions.size());
}

template <int Dim>
void print_row(const std::string& name, const Map<Dim>& map) {
  const Stopwatch indexing;
  const auto exact = make_exact_field(map);
  const double exact_seconds = indexing.seconds();
  const Stopwatch fitting;
  const auto grid = fit_grid_field<Dim>(exact, std::nullopt);
  const double grid_seconds = fitting.seconds();
  const Points<Dim> positions = free_positions(*exact);
  const double exact_time = nanoseconds_per_query(*exact, positions);
  const double grid_time = nanoseconds_per_query(*grid, positions);
  fmt::print("{:<20}{:>10.0f}{:>10.0f}{:>10.0f}{:>10.0f}{:>14.2f}", name, 1e3 * exact_seconds,
             1e3 * grid_seconds, exact_time, grid_time, exact_time / grid_time);
  if (!map.points.empty()) {
    fmt::print("{:>19.2f}",
               exact_time / nanoseconds_per_query(PlainTree<Dim>(map.points), positions));
  }
  fmt::print("\n");
}

void compare_on(std::vector<std::filesystem::path> paths) {
  if (paths.empty()) {
    const char* data = std::getenv("BUBBLECOVER_DATA");
    if (data == nullptr) throw InputError("set BUBBLECOVER_DATA to the public maps' folder");
    for (const char* path : default_maps) paths.push_back(std::filesystem::path(data) / path);
  }
  fmt::print("{:<20}{:>20}{:>20}\n", simd_target(), "set-up, ms", "query, ns");
  fmt::print("{:<20}{:>10}{:>10}{:>10}{:>10}{:>14}{:>19}\n", "map", "exact", "grid", "exact",
             "grid", "exact / grid", "exact / nanoflann");
  for (const auto& path : paths) {
    std::visit([&](const auto& map) { print_row(path.filename().string(), map); },
               read_map(path, with_all_readers()).map);
  }
}

}  // namespace
}  // namespace bubblecover

int main(int argc, char** argv) try {
  bubblecover::compare_on({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

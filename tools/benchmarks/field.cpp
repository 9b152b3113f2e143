// Times the exact field against a plain nanoflann tree over the Gazebo Room's points.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cstdlib>
#include <map>
#include <nanoflann.hpp>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/geometry/simd.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/stages/ingest/readers.hpp"

namespace bubblecover {
namespace {

using Points = std::vector<Point<2>>;

class PlainTree {
 public:
  explicit PlainTree(const Points& points) : cloud_{points}, tree_(2, cloud_) {}

  double distance(const Point<2>& point) const {
    std::uint32_t nearest = 0;
    double squared = 0;
    tree_.knnSearch(point.data(), 1, &nearest, &squared);
    return std::sqrt(squared);
  }

 private:
  struct Cloud {
    const Points& points;

    std::size_t kdtree_get_point_count() const { return points.size(); }
    double kdtree_get_pt(std::size_t index, int axis) const { return points[index][axis]; }
    template <class Bounds>
    bool kdtree_get_bbox(Bounds& /*bounds*/) const {
      return false;
    }
  };

  Cloud cloud_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2> tree_;
};

// Free positions only: elsewhere the field returns 0 without a search, which would bias the time.
Points free_positions(const Field<2>& field, double farthest) {
  Random random(1);
  Points positions;
  while (positions.size() < 20'000) {
    const Point<2> point = random.point_in(field.bounds());
    const double distance = field.distance(point);
    if (distance > 0 && distance < farthest) positions.push_back(point);
  }
  return positions;
}

template <class Index>
void add_benchmark(const std::string& name, const Index& index, const Points& positions) {
  benchmark::RegisterBenchmark(name.c_str(), [&index, positions](benchmark::State& state) {
    std::size_t next = 0;
    for ([[maybe_unused]] const auto step : state) {
      benchmark::DoNotOptimize(index.distance(positions[next]));
      if (++next == positions.size()) next = 0;
    }
  });
}

// Ends the table with the ratios of the minimum CPU times.
class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double time = run.GetAdjustedCPUTime();
      double& least = times_.try_emplace(run.run_name.function_name, time).first->second;
      least = std::min(least, time);
    }
  }

  void Finalize() override {
    for (const auto& [name, time] : times_) {
      const std::string where = name.substr(name.find('/'));
      const auto plain = times_.find("nanoflann" + where);
      if (!name.starts_with("exact") || plain == times_.end()) continue;
      GetOutputStream() << fmt::format("{} with {}: {:.2f} of nanoflann's time\n", name,
                                       simd_target(), time / plain->second);
    }
  }

 private:
  std::map<std::string, double> times_;
};

void compare_on(const std::filesystem::path& scans) {
  const MapFile file = read_map(scans, with_all_readers());
  const auto& map = std::get<Map<2>>(file.map);
  const auto field = make_exact_field(map);
  const PlainTree tree(map.points);
  for (const auto& [where, farthest] : {std::pair("/anywhere", HUGE_VAL), {"/near_walls", 0.3}}) {
    const Points positions = free_positions(*field, farthest);
    add_benchmark(std::string("exact") + where, *field, positions);
    add_benchmark(std::string("nanoflann") + where, tree, positions);
  }
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

}  // namespace
}  // namespace bubblecover

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  const char* data = std::getenv("BUBBLECOVER_DATA");
  if (data == nullptr) {
    throw bubblecover::InputError("set BUBBLECOVER_DATA to the folder that holds gazebo_room/");
  }
  bubblecover::compare_on(std::filesystem::path(data) / "gazebo_room/gazebo.mat");
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

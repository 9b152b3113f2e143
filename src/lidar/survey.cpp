#include "bubblecover/lidar/survey.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <numbers>

#include "bubblecover/io/error.hpp"
#include "bubblecover/lidar/detail/grid_walk.hpp"

namespace bubblecover {
namespace {

constexpr std::size_t max_beams = 50'000'000;

template <int Dim>
double default_cell_size(const Box<Dim>& bounds) {
  return std::clamp(Dim == 2 ? 0.05 : 0.1, Grid<Dim>::cell_size_for(bounds, 4e6),
                    Grid<Dim>::cell_size_for(bounds, 1e4));
}

// The cells in which a sensor may stand, by decreasing clearance.
template <int Dim>
std::vector<std::size_t> candidate_pose_cells(const Field<Dim>& exact, const Grid<Dim>& grid) {
  std::vector<double> clearance(grid.cells());
  tbb::parallel_for(std::size_t{0}, clearance.size(), [&](std::size_t cell) {
    clearance[cell] = exact.distance(grid.center(grid.cell(cell)));
  });
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < clearance.size(); ++cell) {
    if (clearance[cell] >= grid.cell_size) cells.push_back(cell);
  }
  if (cells.empty()) {
    throw InputError(fmt::format(
        "the map has no room for a lidar pose {:g} m from every obstacle; lower the lidar's "
        "cell_size, or give poses",
        grid.cell_size));
  }
  std::ranges::stable_sort(cells, std::greater(),
                           [&](std::size_t cell) { return clearance[cell]; });
  return cells;
}

template <int Dim>
class Surveyor {
 public:
  Surveyor(const Lidar<Dim>& lidar, const Grid<Dim>& grid, std::uint64_t seed)
      : lidar_(lidar),
        grid_(grid),
        // Within this range neighbouring beams are at most half a cell apart.
        close_range_(grid.cell_size * std::max(0.5 / lidar.beam_spacing(), 5.0)),
        random_(seed),
        seen_(grid.cells()),
        seen_at_close_range_(grid.cells()) {}

  void scan_from(const SensorPose<Dim>& pose) {
    Scan<Dim> scan = lidar_.true_scan(pose);
    beams_ += scan.ranges.size();
    if (beams_ > max_beams) {
      throw InputError(fmt::format(
          "the lidar passes its limit of {} beams at pose {}; use fewer beams, rings or poses, or "
          "for generated poses a wider view, a longer max_range or a larger cell_size",
          max_beams, poses_.size() + 1));
    }
    mark_seen(scan);
    const auto returns = lidar_.with_noise(std::move(scan), random_).returns();
    points_.insert(points_.end(), returns.begin(), returns.end());
    poses_.push_back(pose);
  }

  void scan_everywhere(const Field<Dim>& exact) {
    // No two headings are alike, so the beams of different scans fall on different spots.
    constexpr double golden_angle = 2 * std::numbers::pi * (2 - std::numbers::phi);
    for (const std::size_t cell : candidate_pose_cells(exact, grid_)) {
      if (seen_at_close_range_[cell]) continue;
      scan_from({grid_.center(grid_.cell(cell)), golden_angle * poses_.size()});
    }
  }

  Survey<Dim> finish() && {
    CellRuns seen = CellRuns::where(grid_, [&](std::size_t cell) { return seen_[cell].load(); });
    return {std::move(poses_), std::move(points_), {grid_, std::move(seen)}};
  }

 private:
  // Reading before writing avoids cache-line contention on the cells around the sensor.
  static void set_flag(std::atomic<bool>& flag) {
    if (!flag.load(std::memory_order_relaxed)) flag.store(true, std::memory_order_relaxed);
  }

  void mark_seen(const Scan<Dim>& scan) {
    const double max_range = lidar_.options().max_range.value_or(detail::no_hit);
    tbb::parallel_for(std::size_t{0}, scan.ranges.size(), [&](std::size_t beam) {
      // Stop just short of the hit, or a wall on a cell's side would mark the cell behind it as
      // seen.
      const double end = std::min(scan.ranges[beam], max_range) * (1 - 1e-9);
      detail::walk_cells<Dim>(grid_, {scan.origin, scan.directions[beam]}, end,
                              [&](std::size_t cell, double range) {
                                set_flag(seen_[cell]);
                                if (range < close_range_) set_flag(seen_at_close_range_[cell]);
                                return true;
                              });
    });
  }

  const Lidar<Dim>& lidar_;
  Grid<Dim> grid_;
  double close_range_;
  Random random_;
  std::vector<std::atomic<bool>> seen_;
  std::vector<std::atomic<bool>> seen_at_close_range_;
  std::vector<SensorPose<Dim>> poses_;
  std::vector<Point<Dim>> points_;
  std::size_t beams_ = 0;
};

}  // namespace

template <int Dim>
Survey<Dim> survey_map(const Lidar<Dim>& lidar, const Field<Dim>& exact,
                       const SurveyOptions<Dim>& options) {
  for (std::size_t i = 0; i < options.poses.size(); ++i) {
    if (exact.distance(options.poses[i].position) > 0) continue;
    throw InputError(fmt::format("lidar pose {}, at ({:g}), is not in the map's free space", i + 1,
                                 fmt::join(options.poses[i].position, ", ")));
  }
  const double cell_size = options.cell_size.value_or(default_cell_size(exact.bounds()));
  Surveyor<Dim> surveyor(lidar, Grid<Dim>::over(exact.bounds(), cell_size), options.seed);
  for (const SensorPose<Dim>& pose : options.poses) surveyor.scan_from(pose);
  if (options.poses.empty()) surveyor.scan_everywhere(exact);
  return std::move(surveyor).finish();
}

template Survey<2> survey_map(const Lidar<2>&, const Field<2>&, const SurveyOptions<2>&);
template Survey<3> survey_map(const Lidar<3>&, const Field<3>&, const SurveyOptions<3>&);

}  // namespace bubblecover

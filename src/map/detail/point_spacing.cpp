#include "bubblecover/map/detail/point_spacing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {
namespace {

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace

double typical_gap(std::span<const Point<3>> points) {
  constexpr int rank = 6;
  constexpr int probes = 21;
  // Points are visited in blocks, so that each block stays in the cache for all probes.
  constexpr std::size_t block_size = 1024;
  if (std::ssize(points) <= rank) return 0;
  // Probes are random, since a fixed stride could alias with the rows of a scan.
  Random random(0);
  std::array<Point<3>, probes> centers;
  for (Point<3>& center : centers) center = points[random.bits() % points.size()];
  std::vector nearest(probes, std::vector<double>(rank, HUGE_VAL));
  for (; !points.empty(); points = points.subspan(std::min(block_size, points.size()))) {
    for (int probe = 0; probe < probes; ++probe) {
      std::vector<double>& squared_distances = nearest[probe];
      double cutoff = squared_distances.back();
      for (const Point<3>& point : points.first(std::min(block_size, points.size()))) {
        const double squared = dot(point - centers[probe], point - centers[probe]);
        if (squared >= cutoff || squared == 0) continue;
        squared_distances.pop_back();
        squared_distances.insert(std::ranges::upper_bound(squared_distances, squared), squared);
        cutoff = squared_distances.back();
      }
    }
  }
  std::vector<double> farthest;
  for (const std::vector<double>& squared_distances : nearest)
    farthest.push_back(squared_distances.back());
  const double squared = median_of(farthest);
  return std::isfinite(squared) ? std::sqrt(squared) : 0;
}

double splat_gap(const Map<3>& map) {
  std::vector<Point<3>> centers;
  std::vector<double> widths;
  for (const auto& [pose, radii] : map.ellipsoids) {
    centers.push_back(pose.offset);
    widths.push_back(2 * median_of({radii.begin(), radii.end()}));
  }
  return widths.empty() ? 0 : std::max(typical_gap(centers) - median_of(std::move(widths)), 0.0);
}

template <int Dim>
double sparse_fraction(std::span<const Point<Dim>> points, double radius) {
  // With voxels of this size, gaps that the ball fits through leave many voxels empty. On a densely
  // sampled surface a voxel has 8 occupied neighbours, or 5 at the boundary. On a 2D curve it has
  // 2.
  const double voxel_size = (Dim == 2 ? 2 : 1.2) * radius;
  constexpr int min_neighbors = Dim == 2 ? 2 : 5;
  constexpr unsigned bits = 21;
  constexpr std::size_t probes = 2000;
  if (!(voxel_size > 1e-6)) return 1;
  std::vector<std::uint64_t> voxels;
  // A hash cache of recent voxels filters out most duplicates before the sort.
  std::vector<std::uint64_t> recent(1U << 18U, ~std::uint64_t{0});
  for (const Point<Dim>& point : points) {
    // Keys of distant voxels can collide, which is rare and barely affects the estimate.
    std::uint64_t voxel = 0;
    for (const double offset : point - points[0])
      voxel = (voxel << bits) + static_cast<std::int64_t>(std::floor(offset / voxel_size + 0.4142));
    if (std::exchange(recent[voxel * 0x9E3779B97F4A7C15U >> 46U], voxel) != voxel)
      voxels.push_back(voxel);
  }
  std::ranges::sort(voxels);
  voxels.erase(std::ranges::unique(voxels).begin(), voxels.end());

  const auto neighborhood = Grid<Dim>::over({}, 1, 1);
  double sampled = 0;
  double sparse = 0;
  for (std::size_t i = 0; i < voxels.size(); i += voxels.size() / probes + 1, ++sampled) {
    int occupied = 0;
    for (std::size_t k = 0; k < neighborhood.cells(); ++k) {
      std::uint64_t step = 0;
      for (const int place : neighborhood.cell(k)) step = (step << bits) + (place - 1);
      if (step != 0 && std::ranges::binary_search(voxels, voxels[i] + step)) ++occupied;
    }
    if (occupied < min_neighbors) ++sparse;
  }
  return sparse / std::max(sampled, 1.0);
}

template double sparse_fraction(std::span<const Point<2>>, double);
template double sparse_fraction(std::span<const Point<3>>, double);

}  // namespace bubblecover::detail

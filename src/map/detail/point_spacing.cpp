#include "bubblecover/map/detail/point_spacing.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {
namespace {

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace

template <int Dim>
double neighbor_distance(std::span<const Point<Dim>> points, int rank) {
  constexpr int probes = 21;
  // A block stays in the cache while all probes look at it.
  constexpr std::size_t block_size = 1024;
  if (std::ssize(points) <= rank) return 0;
  // At random, since a stride can fall in step with the rows of a scan.
  Random random(0);
  std::array<Point<Dim>, probes> centers;
  for (Point<Dim>& center : centers) center = points[random.bits() % points.size()];
  std::vector nearest(probes, std::vector<double>(rank, HUGE_VAL));
  for (; !points.empty(); points = points.subspan(std::min(block_size, points.size()))) {
    for (int probe = 0; probe < probes; ++probe) {
      std::vector<double>& squares = nearest[probe];
      double reach = squares.back();
      for (const Point<Dim>& point : points.first(std::min(block_size, points.size()))) {
        const double square = dot(point - centers[probe], point - centers[probe]);
        if (square >= reach || square == 0) continue;
        squares.pop_back();
        squares.insert(std::ranges::upper_bound(squares, square), square);
        reach = squares.back();
      }
    }
  }
  std::vector<double> farthest;
  for (const std::vector<double>& squares : nearest) farthest.push_back(squares.back());
  const double square = median_of(farthest);
  return std::isfinite(square) ? std::sqrt(square) : 0;
}

template <int Dim>
double gap_radius(const Map<Dim>& map) {
  // Half the distance to this neighbour is the radius of a gap, in a lattice and at random alike.
  constexpr int rank = Dim == 2 ? 2 : 6;
  if (map.ellipsoids.empty())
    return std::max(neighbor_distance<Dim>(map.points, rank) / 2 - map.point_radius, 0.0);
  std::vector<Point<3>> centers;
  std::vector<double> widths;
  for (const auto& [pose, radii] : map.ellipsoids) {
    centers.push_back(pose.offset);
    widths.push_back(median_of({radii.begin(), radii.end()}));
  }
  return std::max(neighbor_distance<3>(centers, rank) / 2 - median_of(std::move(widths)), 0.0);
}

template double neighbor_distance(std::span<const Point<2>>, int);
template double neighbor_distance(std::span<const Point<3>>, int);
template double gap_radius(const Map<2>&);
template double gap_radius(const Map<3>&);

}  // namespace bubblecover::detail

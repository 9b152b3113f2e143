#include "bubblecover/map/detail/outliers.hpp"

#include <algorithm>

#include "bubblecover/map/detail/solids.hpp"

namespace bubblecover::detail {
namespace {

// Calls `visit(point, weight)`. Surfaces are weighted by area, since a whole wall may be only two
// triangles.
template <int Dim, class Visit>
void for_each_weighted_point(const Map<Dim>& map, Visit visit) {
  for (const Point<Dim>& point : map.points) visit(point, 1.0);
  for (const Facet<Dim>& facet : map.facets) {
    double area = distance(facet[0], facet[1]);
    if constexpr (Dim == 3) area = norm(cross(facet[1] - facet[0], facet[2] - facet[0])) / 2;
    for (const Point<Dim>& corner : facet) visit(corner, area / Dim);
  }
  if constexpr (Dim == 3) {
    const bool are_splats = map.facets.empty() && count_solids(map) == map.ellipsoids.size();
    for_each_solid_box(map, [&](const TiltedBlock& solid) {
      if (are_splats) return visit(solid.pose.offset, 1.0);
      const Point<3>& half = solid.half_size;
      for (int corner = 0; corner < 8; ++corner)
        visit(box_around(solid).corner(corner),
              half[0] * half[1] + half[1] * half[2] + half[2] * half[0]);
    });
  }
}

// The box from the 2nd to the 98th weighted percentile on each axis. Empty if the total weight is
// zero.
template <int Dim>
std::optional<Box<Dim>> percentile_box(const Map<Dim>& map) {
  // Systematic resampling by weight, so that the percentiles can be read from a sorted list.
  constexpr double samples = 2000;
  double total = 0;
  for_each_weighted_point(map, [&](const Point<Dim>&, double weight) { total += weight; });
  if (!std::isnormal(total / samples)) return std::nullopt;
  std::vector<Point<Dim>> points;
  double cumulative = 0;
  for_each_weighted_point(map, [&](const Point<Dim>& point, double weight) {
    cumulative += weight / total * samples;
    while (static_cast<double>(points.size()) + 0.5 < cumulative) points.push_back(point);
  });
  Box<Dim> central;
  for (int axis = 0; axis < Dim; ++axis) {
    std::ranges::sort(points, {}, [&](const Point<Dim>& point) { return point[axis]; });
    central.min[axis] = points[points.size() / 50][axis];
    central.max[axis] = points[points.size() - 1 - points.size() / 50][axis];
  }
  return central;
}

}  // namespace

template <int Dim>
std::optional<Box<Dim>> box_without_outliers(const Map<Dim>& map) {
  const auto central = percentile_box(map);
  if (!central || std::ranges::max(central->size()) == 0) return std::nullopt;
  const Box<Dim> near =
      central->inflated(Point<Dim>::filled(Dim, std::ranges::max(central->size()) / 2));
  auto inliers = Box<Dim>::empty();
  auto whole = Box<Dim>::empty();
  for_each_weighted_point(map, [&](const Point<Dim>& point, double /*weight*/) {
    whole.include(point);
    if (near.depth(point) > 0) inliers.include(point);
  });
  if (std::ranges::max(whole.size()) > 3 * std::ranges::max(inliers.size())) return inliers;
  return std::nullopt;
}

template std::optional<Box<2>> box_without_outliers(const Map<2>&);
template std::optional<Box<3>> box_without_outliers(const Map<3>&);

}  // namespace bubblecover::detail

#include "bubblecover/map/detail/strays.hpp"

#include <algorithm>

#include "bubblecover/map/detail/solids.hpp"

namespace bubblecover::detail {
namespace {

// Calls `visit(point, weight)`. Surfaces weigh as their area, since a wall may be two triangles.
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

// The box that leaves out 2% of the weight on each side. Empty if nothing has weight.
template <int Dim>
std::optional<Box<Dim>> bulk_of(const Map<Dim>& map) {
  // Evenly by weight, so that each sample counts the same.
  constexpr double samples = 2000;
  double total = 0;
  for_each_weighted_point(map, [&](const Point<Dim>&, double weight) { total += weight; });
  if (!std::isnormal(total / samples)) return std::nullopt;
  std::vector<Point<Dim>> points;
  double passed = 0;
  for_each_weighted_point(map, [&](const Point<Dim>& point, double weight) {
    passed += weight / total * samples;
    while (static_cast<double>(points.size()) + 0.5 < passed) points.push_back(point);
  });
  Box<Dim> bulk;
  for (int axis = 0; axis < Dim; ++axis) {
    std::ranges::sort(points, {}, [&](const Point<Dim>& point) { return point[axis]; });
    bulk.min[axis] = points[points.size() / 50][axis];
    bulk.max[axis] = points[points.size() - 1 - points.size() / 50][axis];
  }
  return bulk;
}

}  // namespace

template <int Dim>
std::optional<Box<Dim>> box_without_strays(const Map<Dim>& map) {
  const auto bulk = bulk_of(map);
  if (!bulk || std::ranges::max(bulk->size()) == 0) return std::nullopt;
  const Box<Dim> near = bulk->inflated(Point<Dim>::filled(Dim, std::ranges::max(bulk->size()) / 2));
  auto core = Box<Dim>::empty();
  auto whole = Box<Dim>::empty();
  for_each_weighted_point(map, [&](const Point<Dim>& point, double /*weight*/) {
    whole.include(point);
    if (near.depth(point) > 0) core.include(point);
  });
  if (std::ranges::max(whole.size()) > 3 * std::ranges::max(core.size())) return core;
  return std::nullopt;
}

template std::optional<Box<2>> box_without_strays(const Map<2>&);
template std::optional<Box<3>> box_without_strays(const Map<3>&);

}  // namespace bubblecover::detail

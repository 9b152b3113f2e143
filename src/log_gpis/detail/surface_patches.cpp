#include "bubblecover/log_gpis/detail/surface_patches.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/log_gpis/detail/mask_faces.hpp"

namespace bubblecover::detail {
namespace {

constexpr double pi = std::numbers::pi;

void visit_patches(const Facet<2>& facet, const PatchVisitor<2>& visit) {
  const Point<2> edge = facet[1] - facet[0];
  visit({[&](double u, double /*v*/) { return facet[0] + u * edge; }, {norm(edge), 0}, norm(edge)});
}

void visit_patches(Facet<3> facet, const PatchVisitor<3>& visit) {
  // Fanning out to the shortest edge wastes fewest samples on a sliver.
  const double shortest = std::min(
      {distance(facet[0], facet[1]), distance(facet[1], facet[2]), distance(facet[2], facet[0])});
  while (distance(facet[1], facet[2]) > shortest) std::ranges::rotate(facet, facet.begin() + 1);
  const Point<3> ab = facet[1] - facet[0];
  const Point<3> ac = facet[2] - facet[0];
  visit({[&](double u, double v) { return facet[0] + u * (ab + v * (ac - ab)); },
         {std::max(norm(ab), norm(ac)), shortest},
         norm(cross(ab, ac)) / 2});
}

template <int Dim>
void visit_patches(const Block<Dim>& block, const PatchVisitor<Dim>& visit) {
  const double cos = portable::cos(block.yaw);
  const double sin = portable::sin(block.yaw);
  // In 2D the third stays 0.
  std::array<Point<Dim>, 3> edges{Point<Dim>{cos, sin}, {-sin, cos}, {0, 0, 1}};
  for (int axis = 0; axis < Dim; ++axis) edges[axis] = 2 * block.half_size[axis] * edges[axis];
  const Point<Dim> lowest = block.center - 0.5 * (edges[0] + edges[1] + edges[2]);
  for (int axis = 0; axis < Dim; ++axis) {
    const Point<Dim>& along = edges[(axis + 1) % Dim];
    const Point<Dim>& across = edges[Dim == 2 ? 2 : (axis + 2) % 3];
    const double area = norm(along) * (Dim == 2 ? 1 : norm(across));
    const int sides = block.half_size[axis] > 0 ? 2 : 1;
    for (int side = 0; side < sides && area > 0; ++side) {
      const Point<Dim> corner = lowest + side * edges[axis];
      visit({[&](double u, double v) { return corner + u * along + v * across; },
             {norm(along), norm(across)},
             area});
    }
  }
}

template <int Dim>
void visit_patches(const Ball<Dim>& ball, const PatchVisitor<Dim>& visit) {
  const auto at = [&](double u, double v) {
    const double level = Dim == 2 ? 1 : portable::sin(pi * v);
    return ball.center + ball.radius * Point<Dim>{level * portable::cos(2 * pi * u),
                                                  level * portable::sin(2 * pi * u),
                                                  portable::cos(pi * v)};
  };
  const double circumference = 2 * pi * ball.radius;
  visit({at,
         {circumference, Dim == 2 ? 0 : circumference / 2},
         Dim == 2 ? circumference : 2 * ball.radius * circumference});
}

void visit_patches(const Cylinder& cylinder, const PatchVisitor<3>& visit) {
  const Point<3> non_parallel =
      std::abs(cylinder.axis[0]) < 0.5 ? Point<3>{1, 0, 0} : Point<3>{0, 1, 0};
  const Point<3> sideways = cross(cylinder.axis, non_parallel);
  const Point<3> x = (cylinder.radius / norm(sideways)) * sideways;
  const Point<3> y = cross(cylinder.axis, x);
  const auto at = [&](double turns, double out, double up) {
    return cylinder.center +
           out * (portable::cos(2 * pi * turns) * x + portable::sin(2 * pi * turns) * y) +
           up * cylinder.half_height * cylinder.axis;
  };
  const double circumference = 2 * pi * cylinder.radius;
  const double height = 2 * cylinder.half_height;
  visit({[&](double u, double v) { return at(u, 1, 2 * v - 1); },
         {circumference, height},
         circumference * height});
  for (const double end : {-1.0, 1.0}) {
    visit({[&](double u, double v) { return at(u, v, end); },
           {circumference, cylinder.radius},
           circumference * cylinder.radius / 2});
  }
}

void visit_patches(const TiltedBlock& block, const PatchVisitor<3>& visit) {
  visit_patches<3>(Block<3>{{}, block.half_size}, [&](const Patch<3>& side) {
    visit({[&](double u, double v) { return block.pose.apply(side.at(u, v)); }, side.lengths,
           side.area});
  });
}

void visit_patches(const Ellipsoid& ellipsoid, const PatchVisitor<3>& visit) {
  const Point<3>& radii = ellipsoid.radii;
  // With the poles on the longest axis, a needle needs few samples around it.
  const auto pole = static_cast<int>(std::ranges::max_element(radii) - radii.begin());
  const int first = (pole + 1) % 3;
  const int second = (pole + 2) % 3;
  const auto at = [&](double u, double v) {
    Point<3> local;
    local[first] = radii[first] * portable::sin(pi * v) * portable::cos(2 * pi * u);
    local[second] = radii[second] * portable::sin(pi * v) * portable::sin(2 * pi * u);
    local[pole] = radii[pole] * portable::cos(pi * v);
    return ellipsoid.pose.apply(local);
  };
  const double circumference = 2 * pi * std::max(radii[first], radii[second]);
  visit({at, {circumference, pi * radii[pole]}, 2 * radii[pole] * circumference});
}

// Halves a patch until it is small relative to the bounds, and drops the pieces that lie outside
// them.
template <int Dim>
void clip(const Patch<Dim>& patch, const Box<Dim>& bounds, const PatchVisitor<Dim>& visit) {
  const double reach = (patch.lengths[0] + patch.lengths[1]) / 2;
  if (bounds.inflated(Point<Dim>::filled(Dim, reach)).depth(patch.at(0.5, 0.5)) == 0) return;
  if (reach <= norm(bounds.size()) / 8) return visit(patch);
  const bool along_u = patch.lengths[0] >= patch.lengths[1];
  for (const double start : {0.0, 0.5}) {
    const auto at = [&](double u, double v) {
      return along_u ? patch.at(start + u / 2, v) : patch.at(u, start + v / 2);
    };
    Patch<Dim> half{at, patch.lengths, patch.area / 2};
    half.lengths[along_u ? 0 : 1] /= 2;
    clip(half, bounds, visit);
  }
}

}  // namespace

template <int Dim>
void for_each_patch(const Map<Dim>& map, const PatchVisitor<Dim>& visit) {
  const PatchVisitor<Dim> clipped = [&](const Patch<Dim>& patch) {
    clip(patch, map.bounds, visit);
  };
  const auto visit_all = [&](const auto& shapes) {
    for (const auto& shape : shapes) visit_patches(shape, clipped);
  };
  visit_all(map.facets);
  visit_all(map.blocks);
  visit_all(map.balls);
  if constexpr (Dim == 3) {
    visit_all(map.cylinders);
    visit_all(map.tilted_blocks);
    visit_all(map.ellipsoids);
  }
  if (!map.is_grid()) return;
  const CellMask<Dim>& mask = *map.mask;
  const PatchVisitor<Dim> placed = [&](const Patch<Dim>& patch) {
    clipped({[&](double u, double v) { return mask.to_map(patch.at(u, v)); }, patch.lengths,
             patch.area});
  };
  for (const Block<Dim>& face : mask_faces(mask)) visit_patches(face, placed);
  // The sides of a turned grid are not those of the bounds.
  if (mask.placement && !mask.free_beyond) for_each_side(mask.grid.box(), placed);
}

template <int Dim>
void for_each_side(const Box<Dim>& box, const PatchVisitor<Dim>& visit) {
  visit_patches(Block<Dim>{0.5 * (box.min + box.max), 0.5 * box.size()}, visit);
}

template void for_each_patch(const Map<2>&, const PatchVisitor<2>&);
template void for_each_patch(const Map<3>&, const PatchVisitor<3>&);
template void for_each_side(const Box<2>&, const PatchVisitor<2>&);
template void for_each_side(const Box<3>&, const PatchVisitor<3>&);

}  // namespace bubblecover::detail

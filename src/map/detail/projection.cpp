#include "bubblecover/map/detail/projection.hpp"

#include <algorithm>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/map/detail/transform.hpp"

namespace bubblecover::detail {
namespace {

// Half the width of a circle's widest chord within the band, or 0.
double half_chord(const HeightBand& band, double center, double radius) {
  const double gap = std::clamp(center, band.low, band.high) - center;
  return std::sqrt(std::max(radius * radius - gap * gap, 0.0));
}

// Clips a polygon to the half-space `side` * (z - `height`) >= 0.
std::vector<Point<3>> clip_at(const std::vector<Point<3>>& polygon, double height, double side) {
  std::vector<Point<3>> kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point<3>& a = polygon[i];
    const Point<3>& b = polygon[(i + 1) % polygon.size()];
    if (side * (a[2] - height) >= 0) kept.push_back(a);
    if (std::min(a[2], b[2]) < height && height < std::max(a[2], b[2])) {
      kept.push_back(a + (height - a[2]) / (b[2] - a[2]) * (b - a));
      kept.back()[2] = height;
    }
  }
  return kept;
}

// Returns false if it adds a bounding box rather than the exact projection.
bool project_cylinder(const Cylinder& cylinder, const HeightBand& band, Map<2>& map) {
  const auto& [center, axis, half_height, radius] = cylinder;
  const double horizontal = portable::hypot(axis[0], axis[1]);
  const double half_extent_z = std::abs(axis[2]) * half_height + horizontal * radius;
  if (!overlaps_band(band, center[2] - half_extent_z, center[2] + half_extent_z)) return true;
  if (is_along_axis(axis, 2)) {
    map.balls.push_back({Point<2>(center), radius});
    return true;
  }
  const double yaw = portable::atan2(axis[1], axis[0]);
  if (std::abs(axis[2]) < 1e-12) {
    map.blocks.push_back(
        {Point<2>(center), {half_height, half_chord(band, center[2], radius)}, yaw});
    return true;
  }
  const auto along = [&](double height) {
    return std::clamp((height - cylinder.center[2]) / cylinder.axis[2], -cylinder.half_height,
                      cylinder.half_height);
  };
  const double from = along(band.low - horizontal * radius);
  const double to = along(band.high + horizontal * radius);
  const double half_length = std::abs(to - from) / 2 * horizontal + std::abs(axis[2]) * radius;
  map.blocks.push_back({Point<2>(center + (from + to) / 2 * axis), {half_length, radius}, yaw});
  return false;
}

// `box` is given in the frame that is rotated by `yaw`.
Block<2> block_at_yaw(const Box<2>& box, double yaw) {
  return {Placement<2>::turning(yaw).turn(0.5 * (box.min + box.max)), 0.5 * box.size(), yaw};
}

// Adds the smallest bounding box of the projection that is aligned with an edge of the block.
// Returns false if that box is not the exact projection.
bool project_tilted_block(const TiltedBlock& block, const HeightBand& band, Map<2>& map) {
  const Box<3> local{-1 * block.half_size, block.half_size};
  const auto corner = [&](int number) { return block.pose.apply(local.corner(number)); };
  Polygon corners;
  // The projection's vertices come from the block's edges, clipped to the band.
  for (int number = 0; number < 8; ++number) {
    for (const int bit : {1, 2, 4}) {
      const Polygon edge =
          project_facet({corner(number), corner(number | bit), corner(number)}, band);
      corners.insert(corners.end(), edge.begin(), edge.end());
    }
  }
  if (corners.empty()) return true;
  std::optional<Block<2>> best;
  for (const Point<3>& edge : block.pose.axes) {
    const double yaw = portable::atan2(edge[1], edge[0]);
    const auto rotation = Placement<2>::turning(yaw);
    auto box = Box<2>::empty();
    for (const Point<2>& point : corners) box.include(rotation.turn_back(point));
    if (!best || box.volume() < 4 * best->half_size[0] * best->half_size[1])
      best = block_at_yaw(box, yaw);
  }
  map.blocks.push_back(*best);
  return std::ranges::any_of(block.pose.axes,
                             [](const Point<3>& edge) { return std::abs(edge[2]) < 1e-12; });
}

// Adds a bounding box of the projection and returns false, unless the ellipsoid misses the band.
// The horizontal section at u times `half_extent_z` above the centre is the central section, scaled
// by sqrt(1 - u^2) and shifted by u times `drift`.
bool project_ellipsoid(const Ellipsoid& ellipsoid, const HeightBand& band, Map<2>& map) {
  const auto& [pose, radii] = ellipsoid;
  // Maps a direction into the space where the ellipsoid is the unit ball.
  const auto in_ball = [&](const Point<3>& direction) {
    Point<3> turned = ellipsoid.pose.turn_back(direction);
    for (int axis = 0; axis < 3; ++axis) turned[axis] *= ellipsoid.radii[axis];
    return turned;
  };
  const double half_extent_z = norm(in_ball({0, 0, 1}));
  const double height = pose.offset[2];
  if (!overlaps_band(band, height - half_extent_z, height + half_extent_z)) return true;
  const Point<3> up = (1 / half_extent_z) * in_ball({0, 0, 1});
  const Point<3> x = cross(in_ball({1, 0, 0}), up);
  const Point<3> y = cross(in_ball({0, 1, 0}), up);
  const double yaw = portable::atan2(2 * dot(x, y), dot(x, x) - dot(y, y)) / 2;
  const auto support = [&](const Point<3>& direction) {
    const Point<3> along = in_ball(direction);
    const double drift = dot(along, up);
    const double u = std::clamp(drift / norm(along), (band.low - height) / half_extent_z,
                                (band.high - height) / half_extent_z);
    return dot(direction, ellipsoid.pose.offset) + u * drift +
           std::sqrt(std::max(1 - u * u, 0.0)) * norm(cross(along, up));
  };
  const auto [first, second, third] = Placement<3>::turning(yaw).axes;
  map.blocks.push_back(block_at_yaw(
      {{-support(-1 * first), -support(-1 * second)}, {support(first), support(second)}}, yaw));
  return false;
}

}  // namespace

Polygon project_facet(const Facet<3>& facet, const HeightBand& band) {
  const auto [bottom, top] = std::minmax({facet[0][2], facet[1][2], facet[2][2]});
  Polygon projection;
  if (!overlaps_band(band, bottom, top)) return projection;
  for (const Point<3>& corner :
       clip_at(clip_at({facet.begin(), facet.end()}, band.low, 1), band.high, -1)) {
    projection.emplace_back(corner);
  }
  return projection;
}

void project_solids(const Map<3>& map, const HeightBand& band, Map<2>& flat,
                    std::vector<std::string>& warnings) {
  for (const auto& [center, half_size, yaw] : map.blocks) {
    if (!overlaps_band(band, center[2] - half_size[2], center[2] + half_size[2])) continue;
    flat.blocks.push_back({Point<2>(center), Point<2>(half_size), yaw});
  }
  for (const auto& [center, radius] : map.balls) {
    const double half = half_chord(band, center[2], radius);
    if (half > 0) flat.balls.push_back({Point<2>(center), half});
  }
  const auto add_all = [&](const auto& shapes, auto project, const std::string& kind) {
    bool exact = true;
    for (const auto& shape : shapes) exact = project(shape, band, flat) && exact;
    if (!exact) warnings.push_back("the slice has a box in place of each " + kind);
  };
  add_all(map.cylinders, project_cylinder, "slanted cylinder");
  add_all(map.tilted_blocks, project_tilted_block, "slanted box's outline");
  add_all(map.ellipsoids, project_ellipsoid, "ellipsoid");
}

}  // namespace bubblecover::detail

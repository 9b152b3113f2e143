#include "bubblecover/field/detail/shape_tree.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover::detail {
namespace {

using Records = std::vector<double>;

void append(Records& records, double value) { records.push_back(value); }

template <int Dim>
void append(Records& records, const Point<Dim>& point) {
  records.insert(records.end(), point.begin(), point.end());
}

template <class... Parts>
void append_record(Records& records, const Parts&... parts) {
  (append(records, parts), ...);
}

// 0 for an edge of no length, which then acts as its first corner.
template <int Dim>
double inverse_square(const Point<Dim>& edge) {
  return std::isnormal(dot(edge, edge)) ? 1 / dot(edge, edge) : 0;
}

// Zero for a triangle too thin for an accurate normal, which then acts as its three edges.
Point<3> unit_normal(const Point<3>& ab, const Point<3>& ac) {
  const Point<3> normal = cross(ab, ac);
  const bool has_area = norm(normal) > 1e-9 * norm(ab) * norm(ac);
  return has_area ? (1 / norm(normal)) * normal : Point<3>();
}

// The bounding box of a shape whose record starts with its centre.
template <int Dim, class HalfExtent>
PackedTree::Bounds around_center(HalfExtent half_extent) {
  return [half_extent](const double* record, double* low, double* high) {
    for (int axis = 0; axis < Dim; ++axis) {
      low[axis] = record[axis] - half_extent(record + Dim, axis);
      high[axis] = record[axis] + half_extent(record + Dim, axis);
    }
  };
}

// For a record that holds three axes and a length along each: the component of each scaled axis
// along the world's `axis`.
Point<3> projected_axes(const double* rest, int axis) {
  return {rest[axis] * rest[9], rest[3 + axis] * rest[10], rest[6 + axis] * rest[11]};
}

template <class Shape>
Records posed_records(std::span<const Shape> shapes) {
  Records records;
  records.reserve(shapes.size() * 15);
  for (const auto& [pose, lengths] : shapes)
    append_record(records, pose.offset, pose.axes[0], pose.axes[1], pose.axes[2], lengths);
  return records;
}

}  // namespace

template <int Dim>
ShapeTree pack_points(std::span<const Point<Dim>> points) {
  Records records;
  records.reserve(points.size() * Dim);
  for (const Point<Dim>& point : points) append(records, point);
  const auto half_extent = [](const double* /*rest*/, int /*axis*/) { return 0.0; };
  return {ShapeKind::point, build_packed_tree(Dim, Dim, records, around_center<Dim>(half_extent))};
}

template <int Dim>
ShapeTree pack_facets(std::span<const Facet<Dim>> facets) {
  Records records;
  for (const Facet<Dim>& facet : facets) {
    const Point<Dim> ab = facet[1] - facet[0];
    if constexpr (Dim == 2) {
      append_record(records, facet[0], ab, inverse_square(ab));
    } else {
      const Point<3> ac = facet[2] - facet[0];
      append_record(records, facet[0], ab, ac, unit_normal(ab, ac), inverse_square(ab),
                    inverse_square(ac), inverse_square(ac - ab));
    }
  }
  const auto bounds = [](const double* record, double* low, double* high) {
    for (int axis = 0; axis < Dim; ++axis) {
      // In 2D, both indices refer to the same edge.
      const auto [least, most] =
          std::minmax({0.0, record[Dim + axis], record[(Dim - 1) * Dim + axis]});
      low[axis] = record[axis] + least;
      high[axis] = record[axis] + most;
    }
  };
  return {ShapeKind::facet, build_packed_tree(Dim, Dim == 2 ? 5 : 15, records, bounds)};
}

template <int Dim>
ShapeTree pack_blocks(std::span<const Block<Dim>> blocks) {
  Records records;
  records.reserve(blocks.size() * (2 * Dim + 2));
  for (const auto& [center, half_size, yaw] : blocks) {
    append_record(records, center, half_size, portable::cos(yaw), portable::sin(yaw));
  }
  const auto half_extent = [](const double* half, int axis) {
    if (axis == 2) return half[2];
    return std::abs(half[Dim]) * half[axis] + std::abs(half[Dim + 1]) * half[1 - axis];
  };
  return {ShapeKind::block,
          build_packed_tree(Dim, 2 * Dim + 2, records, around_center<Dim>(half_extent))};
}

template <int Dim>
ShapeTree pack_balls(std::span<const Ball<Dim>> balls) {
  Records records;
  for (const auto& [center, radius] : balls) append_record(records, center, radius);
  const auto half_extent = [](const double* radius, int /*axis*/) { return *radius; };
  return {ShapeKind::ball,
          build_packed_tree(Dim, Dim + 1, records, around_center<Dim>(half_extent))};
}

ShapeTree pack_cylinders(std::span<const Cylinder> cylinders) {
  Records records;
  for (const auto& [center, axis, half_height, radius] : cylinders) {
    append_record(records, center, axis, half_height, radius);
  }
  const auto half_extent = [](const double* rest, int axis) {
    const double sideways = portable::hypot(rest[(axis + 1) % 3], rest[(axis + 2) % 3]);
    return std::abs(rest[axis]) * rest[3] + sideways * rest[4];
  };
  return {ShapeKind::cylinder, build_packed_tree(3, 8, records, around_center<3>(half_extent))};
}

ShapeTree pack_tilted_blocks(std::span<const TiltedBlock> blocks) {
  const auto half_extent = [](const double* rest, int axis) {
    const Point<3> edges = projected_axes(rest, axis);
    return std::abs(edges[0]) + std::abs(edges[1]) + std::abs(edges[2]);
  };
  return {ShapeKind::tilted_block,
          build_packed_tree(3, 15, posed_records(blocks), around_center<3>(half_extent))};
}

ShapeTree pack_ellipsoids(std::span<const Ellipsoid> ellipsoids) {
  const auto half_extent = [](const double* rest, int axis) {
    return norm(projected_axes(rest, axis));
  };
  return {ShapeKind::ellipsoid,
          build_packed_tree(3, 15, posed_records(ellipsoids), around_center<3>(half_extent))};
}

template ShapeTree pack_points<2>(std::span<const Point<2>>);
template ShapeTree pack_points<3>(std::span<const Point<3>>);
template ShapeTree pack_facets<2>(std::span<const Facet<2>>);
template ShapeTree pack_facets<3>(std::span<const Facet<3>>);
template ShapeTree pack_blocks<2>(std::span<const Block<2>>);
template ShapeTree pack_blocks<3>(std::span<const Block<3>>);
template ShapeTree pack_balls<2>(std::span<const Ball<2>>);
template ShapeTree pack_balls<3>(std::span<const Ball<3>>);

}  // namespace bubblecover::detail

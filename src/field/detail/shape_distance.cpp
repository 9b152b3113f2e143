#include <algorithm>
#include <cmath>

#include "bubblecover/field/detail/shape_tree.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/field/detail/shape_distance.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/geometry/detail/tree_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

// Below this squared distance, finite differences underflow.
constexpr double min_squared_distance = 1e-200;

// One 3D vector per lane. In 2D, z is 0 and the helpers skip it.
template <int Dim>
struct Vectors {
  Vec x;
  Vec y;
  Vec z;
};

template <int Dim>
HWY_INLINE Vectors<Dim> load_vectors(const Octet* fields, int first) {
  return {load(fields[0], first), load(fields[1], first),
          Dim == 3 ? load(fields[2], first) : splat(0)};
}

template <int Dim>
HWY_INLINE Vectors<Dim> minus(const Vectors<Dim>& a, const Vectors<Dim>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <int Dim>
HWY_INLINE Vectors<Dim> times(Vec factor, const Vectors<Dim>& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}

template <int Dim>
HWY_INLINE Vec inner(const Vectors<Dim>& a, const Vectors<Dim>& b) {
  const Vec planar = a.x * b.x + a.y * b.y;
  return Dim == 3 ? planar + a.z * b.z : planar;
}

// The component of a x b along n.
HWY_INLINE Vec triple_product(const Vectors<3>& a, const Vectors<3>& b, const Vectors<3>& n) {
  return inner<3>({a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}, n);
}

// In the functions below, `offset` is the query point minus the position with which each record
// starts, `rest` holds the records' other fields, and the result is the squared distance.

template <int Dim>
HWY_INLINE Vec to_edges(const Vectors<Dim>& offset, const Vectors<Dim>& edge, Vec inverse_square) {
  const Vec along = hn::Min(positive_part(inner(offset, edge) * inverse_square), splat(1));
  const Vectors<Dim> gap = minus(offset, times(along, edge));
  return inner(gap, gap);
}

HWY_INLINE Vec to_facets(const Vectors<2>& offset, const Octet* rest, int first) {
  return to_edges(offset, load_vectors<2>(rest, first), load(rest[2], first));
}

HWY_INLINE Vec to_facets(const Vectors<3>& offset, const Octet* rest, int first) {
  const Vectors<3> ab = load_vectors<3>(rest, first);
  const Vectors<3> ac = load_vectors<3>(rest + 3, first);
  const Vectors<3> normal = load_vectors<3>(rest + 6, first);
  const Vectors<3> bc = minus(ac, ab);
  const Vectors<3> from_b = minus(offset, ab);
  const Vec to_boundary = hn::Min(hn::Min(to_edges(offset, ab, load(rest[9], first)),
                                          to_edges(offset, ac, load(rest[10], first))),
                                  to_edges(from_b, bc, load(rest[11], first)));
  const Vec inward =
      hn::Min(hn::Min(triple_product(ab, offset, normal), triple_product(offset, ac, normal)),
              triple_product(bc, from_b, normal));
  return hn::IfThenElse(hn::Gt(inward, splat(0)), square(inner(offset, normal)), to_boundary);
}

template <int Dim>
HWY_INLINE Vec to_blocks(const Vectors<Dim>& offset, const Octet* rest, int first) {
  const Vectors<Dim> half = load_vectors<Dim>(rest, first);
  const Vec cos = load(rest[Dim], first);
  const Vec sin = load(rest[Dim + 1], first);
  const Vectors<Dim> gap{positive_part(hn::Abs(cos * offset.x + sin * offset.y) - half.x),
                         positive_part(hn::Abs(cos * offset.y - sin * offset.x) - half.y),
                         positive_part(hn::Abs(offset.z) - half.z)};
  return inner(gap, gap);
}

template <int Dim>
HWY_INLINE Vec to_balls(const Vectors<Dim>& offset, Vec radius) {
  return square(positive_part(hn::Sqrt(inner(offset, offset)) - radius));
}

HWY_INLINE Vec to_cylinders(const Vectors<3>& offset, const Octet* rest, int first) {
  const Vectors<3> axis = load_vectors<3>(rest, first);
  const Vec along = inner(offset, axis);
  return square(positive_part(hn::Abs(along) - load(rest[3], first))) +
         to_balls(minus(offset, times(along, axis)), load(rest[4], first));
}

// `offset` in the frame of the three axes with which `rest` starts, mirrored into the first octant.
HWY_INLINE Vectors<3> in_local_frame(const Vectors<3>& offset, const Octet* rest, int first) {
  return {hn::Abs(inner(offset, load_vectors<3>(rest, first))),
          hn::Abs(inner(offset, load_vectors<3>(rest + 3, first))),
          hn::Abs(inner(offset, load_vectors<3>(rest + 6, first)))};
}

HWY_INLINE Vec to_tilted_blocks(const Vectors<3>& offset, const Octet* rest, int first) {
  const Vectors<3> gap =
      minus(in_local_frame(offset, rest, first), load_vectors<3>(rest + 9, first));
  return square(positive_part(gap.x)) + square(positive_part(gap.y)) + square(positive_part(gap.z));
}

HWY_INLINE Vectors<3> componentwise_product(const Vectors<3>& a, const Vectors<3>& b) {
  return {a.x * b.x, a.y * b.y, a.z * b.z};
}

// For a point p and radii r, the normal at the nearest point has the components p_i / (t + r_i^2),
// where t is such that the vector r_i * normal_i has unit length. Newton's method finds t from
// below. The result is the distance to the tangent plane with that normal, which never exceeds the
// true distance, even if the method has not converged.
HWY_INLINE Vec to_ellipsoids(const Vectors<3>& offset, const Octet* rest, int first) {
  // A fixed number, so that the result does not depend on the other lanes.
  constexpr int newton_steps = 10;
  const Vectors<3> point = in_local_frame(offset, rest, first);
  const Vectors<3> radii = load_vectors<3>(rest + 9, first);
  const Vectors<3> squares = componentwise_product(radii, radii);
  const Vectors<3> scaled = componentwise_product(radii, point);
  const Vectors<3> least = minus(scaled, squares);
  const Vec one = splat(1);
  const Vec tiny = splat(min_squared_distance);
  Vec t = positive_part(hn::Max(least.x, hn::Max(least.y, least.z)));
  for (int step = 0;; ++step) {
    const Vectors<3> inverse{one / (t + squares.x), one / (t + squares.y), one / (t + squares.z)};
    const Vectors<3> unit = componentwise_product(scaled, inverse);
    const Vec length_square = inner(unit, unit);
    if (step == newton_steps) {
      const Vectors<3> normal = componentwise_product(point, inverse);
      return square(positive_part(inner(normal, point) - hn::Sqrt(length_square))) /
             hn::Max(inner(normal, normal), tiny);
    }
    const Vec slope = hn::Max(inner(componentwise_product(unit, unit), inverse), tiny);
    t = positive_part(t + (hn::Sqrt(length_square) - one) * length_square / slope);
  }
}

template <int Dim, ShapeKind Kind>
struct NearestShape {
  const PackedTree& tree;
  Vectors<Dim> point;
  double reach;
  const Octet* nearest = nullptr;

  HWY_INLINE Vec measure(const Octet* leaf, int first) const {
    const Vectors<Dim> offset = minus(point, load_vectors<Dim>(leaf, first));
    if constexpr (Kind == ShapeKind::point) return inner(offset, offset);
    if constexpr (Kind == ShapeKind::facet) return to_facets(offset, leaf + Dim, first);
    if constexpr (Kind == ShapeKind::block) return to_blocks(offset, leaf + Dim, first);
    if constexpr (Kind == ShapeKind::ball) return to_balls(offset, load(leaf[Dim], first));
    if constexpr (Kind == ShapeKind::cylinder) return to_cylinders(offset, leaf + Dim, first);
    if constexpr (Kind == ShapeKind::tilted_block)
      return to_tilted_blocks(offset, leaf + Dim, first);
    if constexpr (Kind == ShapeKind::ellipsoid) return to_ellipsoids(offset, leaf + Dim, first);
  }

  HWY_INLINE double least_in(const Octet* leaf) const {
    Vec least = measure(leaf, 0);
    for (int first = lanes; first < Octet::size; first += lanes) {
      least = hn::Min(least, measure(leaf, first));
    }
    return hn::GetLane(hn::MinOfLanes(Tag(), least));
  }

  HWY_INLINE void visit(std::size_t number) {
    const Octet* leaf = &tree.leaves[number * tree.fields];
    const double least = least_in(leaf);
    nearest = least < reach ? leaf : nearest;
    reach = std::min(reach, least);
  }

  // Finite differences over the nearest leaf, which work for every kind of shape.
  HWY_INLINE void write_gradient(double* gradient) const {
    constexpr double relative_step = 1e-4;
    const Vec step = splat(relative_step * std::sqrt(reach));
    for (int axis = 0; axis < Dim; ++axis) {
      const Vectors<Dim> moved{axis == 0 ? point.x + step : point.x,
                               axis == 1 ? point.y + step : point.y,
                               axis == 2 ? point.z + step : point.z};
      const double change = NearestShape{tree, moved, reach}.least_in(nearest) - reach;
      gradient[axis] = change / (2 * relative_step * reach);
    }
  }
};

template <int Dim, ShapeKind Kind>
double search(const PackedTree& tree, const double* point, double reach, double* gradient) {
  NearestShape<Dim, Kind> scan{
      tree, {splat(point[0]), splat(point[1]), splat(Dim == 3 ? point[2] : 0)}, reach};
  walk<Dim, true>(tree, point, scan);
  if (gradient != nullptr && scan.nearest != nullptr && scan.reach > min_squared_distance)
    scan.write_gradient(gradient);
  return scan.reach;
}

template <int Dim>
HWY_INLINE double search_kind(const ShapeTree& shapes, const double* point, double reach,
                              double* gradient) {
  const PackedTree& tree = shapes.tree;
  if (shapes.kind == ShapeKind::point)
    return search<Dim, ShapeKind::point>(tree, point, reach, gradient);
  if (shapes.kind == ShapeKind::facet)
    return search<Dim, ShapeKind::facet>(tree, point, reach, gradient);
  if (shapes.kind == ShapeKind::block)
    return search<Dim, ShapeKind::block>(tree, point, reach, gradient);
  if (shapes.kind == ShapeKind::ball)
    return search<Dim, ShapeKind::ball>(tree, point, reach, gradient);
  if (shapes.kind == ShapeKind::tilted_block)
    return search<3, ShapeKind::tilted_block>(tree, point, reach, gradient);
  if (shapes.kind == ShapeKind::ellipsoid)
    return search<3, ShapeKind::ellipsoid>(tree, point, reach, gradient);
  return search<3, ShapeKind::cylinder>(tree, point, reach, gradient);
}

double nearest_shape(std::span<const ShapeTree> trees, const double* point, double limit,
                     double* gradient) {
  double reach = limit * limit;
  for (const ShapeTree& shapes : trees) {
    reach = shapes.tree.dimension == 2 ? search_kind<2>(shapes, point, reach, gradient)
                                       : search_kind<3>(shapes, point, reach, gradient);
  }
  return std::min(limit, std::sqrt(reach));
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(nearest_shape);

double distance_to_shapes(std::span<const ShapeTree> trees, const double* point, double limit,
                          double* gradient) {
  return HWY_DYNAMIC_DISPATCH(nearest_shape)(trees, point, limit, gradient);
}

}  // namespace bubblecover::detail
#endif

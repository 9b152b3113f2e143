// The squared distance to each kind of shape, for the eight shapes of a leaf at once.
// Compiled once per instruction set, so the usual include guard is replaced by Highway's toggle.
#if defined(BUBBLECOVER_SHAPE_FORMULAS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BUBBLECOVER_SHAPE_FORMULAS_INL
#undef BUBBLECOVER_SHAPE_FORMULAS_INL
#else
#define BUBBLECOVER_SHAPE_FORMULAS_INL
#endif

#include "bubblecover/field/detail/shape_tree.hpp"
#include "bubblecover/geometry/detail/tree_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {

// Below this squared distance, finite differences underflow.
inline constexpr double min_squared_distance = 1e-200;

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

template <int Dim>
HWY_INLINE Vectors<Dim> splat_point(const double* point) {
  return {splat(point[0]), splat(point[1]), splat(Dim == 3 ? point[2] : 0)};
}

/// From `point` to the shapes of `leaf`, from lane `first` on.
template <int Dim>
HWY_INLINE Vec to_shapes(ShapeKind kind, const Vectors<Dim>& point, const Octet* leaf, int first) {
  const Vectors<Dim> offset = minus(point, load_vectors<Dim>(leaf, first));
  if (kind == ShapeKind::facet) return to_facets(offset, leaf + Dim, first);
  if (kind == ShapeKind::block) return to_blocks(offset, leaf + Dim, first);
  if (kind == ShapeKind::ball) return to_balls(offset, load(leaf[Dim], first));
  if constexpr (Dim == 3) {
    if (kind == ShapeKind::cylinder) return to_cylinders(offset, leaf + Dim, first);
    if (kind == ShapeKind::tilted_block) return to_tilted_blocks(offset, leaf + Dim, first);
    if (kind == ShapeKind::ellipsoid) return to_ellipsoids(offset, leaf + Dim, first);
  }
  return inner(offset, offset);
}

/// The least of them over the whole leaf.
template <int Dim>
HWY_INLINE double to_leaf(ShapeKind kind, const Vectors<Dim>& point, const Octet* leaf) {
  Vec least = splat(HUGE_VAL);
  for (int first = 0; first < Octet::size; first += lanes) {
    least = hn::Min(least, to_shapes(kind, point, leaf, first));
  }
  return hn::GetLane(hn::MinOfLanes(Tag(), least));
}

}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

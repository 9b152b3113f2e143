// Compiled once per instruction set, so the usual include guard is replaced by Highway's toggle.
#if defined(BUBBLECOVER_TREE_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BUBBLECOVER_TREE_WALK_INL
#undef BUBBLECOVER_TREE_WALK_INL
#else
#define BUBBLECOVER_TREE_WALK_INL
#endif

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <array>
#include <bit>

#include "bubblecover/geometry/detail/packed_tree.hpp"
#include "bubblecover/geometry/point.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, Octet::size>;
using Vec = hn::Vec<Tag>;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));
inline constexpr Octet lane_numbers{{0, 1, 2, 3, 4, 5, 6, 7}};
/// Enough for 2^32 items.
inline constexpr int max_levels = 11;

HWY_INLINE Vec splat(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vec load(const Octet& octet, int first) { return hn::Load(Tag(), &octet.lane[first]); }
HWY_INLINE void store(Vec v, Octet& octet, int first) { hn::Store(v, Tag(), &octet.lane[first]); }
HWY_INLINE Vec square(Vec v) { return v * v; }
HWY_INLINE Vec positive_part(Vec v) { return hn::Max(v, splat(0)); }

/// The mask as one bit per lane, moved up to lane `first` of an octet.
HWY_INLINE unsigned lane_bits(hn::Mask<Tag> mask, int first) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(Tag(), mask, bytes.data());
  return unsigned{bytes[0]} << static_cast<unsigned>(first);
}

/// Squared distances from `point` to the positions in the first fields of a leaf.
template <int Dim>
HWY_INLINE Vec squared_distances(const Octet* leaf, int first, const double* point, int dimension) {
  const int axes = Dim == any_dimension ? dimension : Dim;
  Vec sum = square(splat(point[0]) - load(leaf[0], first));
  for (int axis = 1; axis < axes; ++axis) {
    sum = sum + square(splat(point[axis]) - load(leaf[axis], first));
  }
  return sum;
}

/// Writes the squared distance from `point` to each child's box.
template <int Dim>
HWY_INLINE void measure_children(const PackedTree& tree, std::size_t node, const double* point,
                                 Octet& gaps) {
  const int axes = Dim == any_dimension ? tree.dimension : Dim;
  const Octet* sides = &tree.boxes[node * axes * 2];
  for (int first = 0; first < Octet::size; first += lanes) {
    Vec sum = splat(0);
    for (int axis = 0; axis < axes; ++axis) {
      const Vec x = splat(point[axis]);
      const Vec below = load(sides[2 * axis], first) - x;
      const Vec above = x - load(sides[2 * axis + 1], first);
      sum = sum + square(positive_part(hn::Max(below, above)));
    }
    store(sum, gaps, first);
  }
}

HWY_INLINE unsigned lanes_below(const Octet& values, double limit) {
  unsigned bits = 0;
  for (int first = 0; first < Octet::size; first += lanes) {
    bits |= lane_bits(hn::Lt(load(values, first), splat(limit)), first);
  }
  return bits;
}

/// Returns the first lane with the least value, and sets that value to infinity. Sorting the lanes
/// instead would cost more in mispredicted branches than the rest of a search.
HWY_INLINE int take_least(Octet& values) {
  Vec least = load(values, 0);
  for (int first = lanes; first < Octet::size; first += lanes) {
    least = hn::Min(least, load(values, first));
  }
  least = hn::MinOfLanes(Tag(), least);
  unsigned bits = 0;
  for (int first = 0; first < Octet::size; first += lanes) {
    bits |= lane_bits(hn::Eq(load(values, first), least), first);
  }
  const int lane = std::countr_zero(bits);
  // Stores whole vectors, since a vector load just after a store to a single lane stalls.
  for (int first = 0; first < Octet::size; first += lanes) {
    const auto taken = hn::Eq(load(lane_numbers, first), splat(lane));
    store(hn::IfThenElse(taken, splat(HUGE_VAL), load(values, first)), values, first);
  }
  return lane;
}

template <int Dim, class Scan>
HWY_INLINE void walk_nearest_first(const PackedTree& tree, const double* point, Scan& scan) {
  std::array<Octet, max_levels> gaps;
  std::array<const std::int32_t*, max_levels> links;
  int level = -1;
  const auto enter = [&](std::size_t node) HWY_ATTR {
    links[++level] = &tree.children[node * Octet::size];
    hwy::Prefetch(links[level]);
    measure_children<Dim>(tree, node, point, gaps[level]);
  };
  enter(0);
  while (level >= 0) {
    if (lanes_below(gaps[level], scan.reach) == 0) {
      --level;
    } else if (const std::int32_t link = links[level][take_least(gaps[level])]; link < 0) {
      scan.visit(static_cast<std::size_t>(~link));
    } else {
      enter(static_cast<std::size_t>(link));
    }
  }
}

template <int Dim, class Scan>
HWY_INLINE void walk_in_order(const PackedTree& tree, const double* point, Scan& scan) {
  std::array<std::int32_t, std::size_t{max_levels} * Octet::size> pending;
  std::size_t top = 0;
  pending[top++] = 0;
  while (top > 0 && scan.reach > 0) {
    const std::int32_t link = pending[--top];
    if (link < 0) {
      scan.visit(static_cast<std::size_t>(~link));
      continue;
    }
    const auto node = static_cast<std::size_t>(link);
    Octet gaps;
    measure_children<Dim>(tree, node, point, gaps);
    for (unsigned bits = lanes_below(gaps, scan.reach); bits != 0; bits &= bits - 1) {
      pending[top++] = tree.children[node * Octet::size + std::countr_zero(bits)];
    }
  }
}

/// Calls `scan.visit(leaf number)` for the leaves whose box is at a squared distance below
/// `scan.reach`, the squared search radius, from `point`. The scan may lower it as it goes, or set
/// it to 0 to stop. With `NearestFirst`, nearer children go first, which prunes the most.
template <int Dim, bool NearestFirst, class Scan>
HWY_INLINE void walk(const PackedTree& tree, const double* point, Scan& scan) {
  if (tree.empty()) return;
  if constexpr (NearestFirst) {
    walk_nearest_first<Dim>(tree, point, scan);
  } else {
    walk_in_order<Dim>(tree, point, scan);
  }
}

}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

#include <algorithm>
#include <limits>

#include "bubblecover/cover/cover.hpp"
#include "bubblecover/cover/detail/bubble_forest.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/cover/detail/bubble_scans.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/geometry/detail/tree_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

// Each scan has three members. `reach` is the squared search radius that `walk` prunes by, and 0
// ends the walk. `selects` is a quick SIMD filter. `take` is called for each bubble that passes it,
// with its squared distance and its radius.

// With this reach, the walk enters only the boxes that contain the point.
constexpr double containing_only = std::numeric_limits<double>::min();

struct CoverScan {
  double depth;
  double reach = containing_only;

  HWY_INLINE hn::Mask<Tag> selects(Vec squared, Vec radius) const {
    return hn::Lt(squared, square(positive_part(radius - splat(depth))));
  }
  HWY_INLINE void take(std::uint32_t /*number*/, double /*squared*/, double /*radius*/) {
    reach = 0;
  }
};

struct NearestScan {
  double gap = std::numeric_limits<double>::infinity();
  double reach = gap;
  std::uint32_t nearest = PackedTree::no_item;

  HWY_INLINE hn::Mask<Tag> selects(Vec squared, Vec radius) const {
    return hn::Lt(squared, square(radius + splat(gap)));
  }
  HWY_INLINE void take(std::uint32_t number, double squared, double radius) {
    const double to_boundary = std::sqrt(squared) - radius;
    if (to_boundary >= gap) return;
    gap = to_boundary;
    nearest = gap < 0 ? PackedTree::no_item : number;
    reach = gap < 0 ? 0 : std::max(gap * gap, containing_only);
  }
};

struct OverlapScan {
  double own_radius;
  std::vector<std::uint32_t>* found;
  double reach = std::max(own_radius * own_radius, containing_only);
  bool any = false;

  // The same arithmetic as `overlap`, so that the two never disagree.
  HWY_INLINE hn::Mask<Tag> selects(Vec squared, Vec radius) const {
    const Vec own = splat(own_radius);
    return hn::Lt(squared, square(own + radius - splat(min_overlap) * hn::Min(own, radius)));
  }
  HWY_INLINE void take(std::uint32_t number, double /*squared*/, double /*radius*/) {
    any = true;
    if (found == nullptr) {
      reach = 0;
    } else {
      found->push_back(number);
    }
  }
};

// Runs a scan over the leaves of one tree, or of the tail, which has no list of items.
template <int Dim, class Scan>
struct LeafReader {
  Scan& scan;
  const double& reach;
  const double* point;
  int dimension;
  const Octet* leaves;
  const std::uint32_t* items;
  std::uint32_t first_number;

  HWY_INLINE void visit(std::size_t index) {
    const int axes = Dim == any_dimension ? dimension : Dim;
    const Octet* leaf = leaves + index * (axes + 1);
    Octet squares;
    unsigned bits = 0;
    for (int first = 0; first < Octet::size; first += lanes) {
      const Vec squared = squared_distances<Dim>(leaf, first, point, axes);
      store(squared, squares, first);
      bits |= lane_bits(scan.selects(squared, load(leaf[axes], first)), first);
    }
    for (; bits != 0; bits &= bits - 1) {
      const int lane = std::countr_zero(bits);
      const auto slot = static_cast<std::uint32_t>(index * Octet::size + lane);
      const std::uint32_t item = items == nullptr ? slot : items[slot];
      if (item == PackedTree::no_item) continue;
      scan.take(first_number + item, squares.lane[lane], leaf[axes].lane[lane]);
    }
  }
};

template <int Dim, class Scan>
HWY_INLINE void run_in(const BubbleForest& forest, const double* point, Scan& scan) {
  const int axes = Dim == any_dimension ? forest.dimension() : Dim;
  LeafReader<Dim, Scan> reader{scan,    scan.reach,         point, axes, forest.tail().data(),
                               nullptr, forest.tail_first()};
  // Newest first: a sampler mostly asks about the place where it has just been.
  for (std::size_t leaf = forest.tail().size() / (axes + 1); leaf > 0 && scan.reach > 0; --leaf) {
    reader.visit(leaf - 1);
  }
  for (const BubbleForest::Tree& tree : forest.trees()) {
    reader.leaves = tree.packed.leaves.data();
    reader.items = tree.packed.items.data();
    reader.first_number = tree.first;
    walk<Dim, std::is_same_v<Scan, NearestScan>>(tree.packed, point, reader);
  }
}

template <class Scan>
HWY_INLINE Scan run(const BubbleForest& forest, const double* point, Scan scan) {
  if (forest.dimension() == 2) {
    run_in<2>(forest, point, scan);
  } else if (forest.dimension() == 3) {
    run_in<3>(forest, point, scan);
  } else {
    run_in<any_dimension>(forest, point, scan);
  }
  return scan;
}

bool covers(const BubbleForest& forest, const double* point, double depth) {
  return run(forest, point, CoverScan{depth}).reach == 0;
}

std::uint32_t nearest(const BubbleForest& forest, const double* point) {
  return run(forest, point, NearestScan()).nearest;
}

bool overlaps(const BubbleForest& forest, const double* center, double radius,
              std::vector<std::uint32_t>* found) {
  return run(forest, center, OverlapScan{radius, found}).any;
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(covers);
HWY_EXPORT(nearest);
HWY_EXPORT(overlaps);

bool scan_covers(const BubbleForest& forest, const double* point, double depth) {
  return HWY_DYNAMIC_DISPATCH(covers)(forest, point, depth);
}

std::uint32_t scan_nearest(const BubbleForest& forest, const double* point) {
  return HWY_DYNAMIC_DISPATCH(nearest)(forest, point);
}

bool scan_overlaps(const BubbleForest& forest, const double* center, double radius,
                   std::vector<std::uint32_t>* found) {
  return HWY_DYNAMIC_DISPATCH(overlaps)(forest, center, radius, found);
}

}  // namespace bubblecover::detail
#endif

#include "bubblecover/cover/cover.hpp"
#include "bubblecover/search/detail/neighbor_tree.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/search/detail/neighbor_scan.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/geometry/detail/tree_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

HWY_INLINE double highest(const Octet& values) {
  Vec most = load(values, 0);
  for (int first = lanes; first < Octet::size; first += lanes) {
    most = hn::Max(most, load(values, first));
  }
  return hn::GetLane(hn::MaxOfLanes(Tag(), most));
}

// Each visit returns the largest cost bound in its subtree, for the parent to store.
struct NeighborScan {
  NeighborTree& tree;
  std::uint32_t bubble;
  const double* center;
  double radius;
  double cost_so_far;
  std::vector<std::uint32_t>& found;

  // The same arithmetic as `overlap`, so that the two never disagree.
  HWY_INLINE unsigned in_reach(Vec squared, const Octet& radii, const Octet& cost_bounds,
                               int first) const {
    const Vec own = splat(radius);
    const Vec other = load(radii, first);
    const Vec overlapping = own + other - splat(min_overlap) * hn::Min(own, other);
    const Vec affordable = positive_part(load(cost_bounds, first) - splat(cost_so_far));
    return lane_bits(hn::Lt(squared, square(hn::Min(overlapping, affordable))), first);
  }

  HWY_INLINE double visit_leaf(std::size_t leaf) {
    const int axes = tree.packed.dimension;
    const Octet* fields = &tree.packed.leaves[leaf * (axes + 1)];
    unsigned bits = 0;
    for (int first = 0; first < Octet::size; first += lanes) {
      const Vec squared = squared_distances<any_dimension>(fields, first, center, axes);
      bits |= in_reach(squared, fields[axes], tree.cost_bounds[leaf], first);
    }
    for (; bits != 0; bits &= bits - 1) {
      const std::uint32_t item = tree.packed.items[leaf * Octet::size + std::countr_zero(bits)];
      if (item != bubble) found.push_back(item);
    }
    return highest(tree.cost_bounds[leaf]);
  }

  double visit_node(std::size_t node) {
    Octet gaps;
    measure_children<any_dimension>(tree.packed, node, center, gaps);
    Octet& cost_bounds = tree.largest_cost_bounds[node];
    unsigned bits = 0;
    for (int first = 0; first < Octet::size; first += lanes) {
      bits |= in_reach(load(gaps, first), tree.largest_radii[node], cost_bounds, first);
    }
    for (; bits != 0; bits &= bits - 1) {
      const int child = std::countr_zero(bits);
      const std::int32_t link = tree.packed.children[node * Octet::size + child];
      cost_bounds.lane[child] = link < 0 ? visit_leaf(static_cast<std::size_t>(~link))
                                         : visit_node(static_cast<std::size_t>(link));
    }
    return highest(cost_bounds);
  }
};

void neighbors(NeighborTree& tree, std::uint32_t bubble, double cost_so_far,
               std::vector<std::uint32_t>& found) {
  const double* record = &tree.records[std::size_t{bubble} * tree.packed.fields];
  NeighborScan{tree, bubble, record, record[tree.packed.dimension], cost_so_far, found}.visit_node(
      0);
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(neighbors);

void scan_neighbors(NeighborTree& tree, std::uint32_t bubble, double cost_so_far,
                    std::vector<std::uint32_t>& found) {
  HWY_DYNAMIC_DISPATCH(neighbors)(tree, bubble, cost_so_far, found);
}

}  // namespace bubblecover::detail
#endif

#include "bubblecover/search/detail/neighbor_tree.hpp"

#include <algorithm>
#include <cmath>

namespace bubblecover::detail {

void NeighborTree::assign(int dimension, std::span<const double> centers,
                          std::span<const double> radii) {
  records.clear();
  for (std::size_t i = 0; i < radii.size(); ++i) {
    for (const double x : centers.subspan(i * dimension, dimension)) records.push_back(x);
    records.push_back(radii[i]);
  }
  const auto bounds = [dimension](const double* record, double* low, double* high) {
    for (int axis = 0; axis < dimension; ++axis) low[axis] = high[axis] = record[axis];
  };
  packed = build_packed_tree(dimension, dimension + 1, records, bounds);

  slots.resize(radii.size());
  cost_bounds.assign(packed.items.size() / Octet::size, {});
  for (std::uint32_t slot = 0; slot < packed.items.size(); ++slot) {
    if (packed.items[slot] == PackedTree::no_item) continue;
    slots[packed.items[slot]] = slot;
    set_cost_bound(packed.items[slot], HUGE_VAL);
  }

  largest_radii.assign(packed.children.size() / Octet::size, {});
  largest_cost_bounds.assign(largest_radii.size(), {});
  // Backwards, since a node comes before its children.
  for (std::size_t place = packed.children.size(); place-- > 0;) {
    const std::int32_t link = packed.children[place];
    if (link == 0) continue;
    const Octet& below =
        link > 0 ? largest_radii[link]
                 : packed.leaves[static_cast<std::size_t>(~link) * packed.fields + dimension];
    largest_radii[place / Octet::size].lane[place % Octet::size] = std::ranges::max(below.lane);
    largest_cost_bounds[place / Octet::size].lane[place % Octet::size] = HUGE_VAL;
  }
}

}  // namespace bubblecover::detail

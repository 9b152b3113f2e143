#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/geometry/detail/packed_tree.hpp"

namespace bubblecover::detail {

/// A bounding-box tree over the centres of bubbles. For each subtree it stores the largest radius
/// and the largest cost bound (see `IntersectionGraph`). A record is the centre and then the
/// radius.
struct NeighborTree {
  PackedTree packed;
  std::vector<double> records;
  /// For each bubble, its place in `packed.items`.
  std::vector<std::uint32_t> slots;
  /// One octet per leaf. 0 in unused lanes.
  std::vector<Octet> cost_bounds;
  /// One octet per inner node, with a lane for each child.
  std::vector<Octet> largest_radii;
  /// Laid out likewise. These may be too high; each scan updates the nodes that it visits.
  std::vector<Octet> largest_cost_bounds;

  void assign(int dimension, std::span<const double> centers, std::span<const double> radii);

  void set_cost_bound(std::uint32_t bubble, double cost_bound) {
    cost_bounds[slots[bubble] / Octet::size].lane[slots[bubble] % Octet::size] = cost_bound;
  }
};

/// Appends the other bubbles that overlap `bubble` and whose cost bound is above `cost_so_far` plus
/// the distance between the centres.
void scan_neighbors(NeighborTree& tree, std::uint32_t bubble, double cost_so_far,
                    std::vector<std::uint32_t>& found);

}  // namespace bubblecover::detail

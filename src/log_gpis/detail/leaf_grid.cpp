#include "bubblecover/log_gpis/detail/leaf_grid.hpp"

#include <oneapi/tbb/parallel_invoke.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace bubblecover::detail {
namespace {

constexpr std::size_t max_list_size = 96;
constexpr std::size_t min_sites_per_task = 512;

template <int Dim>
struct Site {
  Point<Dim> position;
  std::uint32_t leaf;
};

template <int Dim>
using Sites = std::vector<Site<Dim>>;

// In the order of their leaves.
template <int Dim>
Sites<Dim> sites_of(const PackedTree& tree) {
  Sites<Dim> sites(tree.items.size());
  for (std::size_t i = 0; i < sites.size(); ++i) {
    sites[i].leaf = static_cast<std::uint32_t>(i / Octet::size);
    for (int axis = 0; axis < Dim; ++axis) {
      sites[i].position[axis] = tree.leaves[i / Octet::size * Dim + axis].lane[i % Octet::size];
    }
  }
  return sites;
}

// The sites that may be the nearest somewhere in a box. A site is dropped if the one nearest to the
// box's centre is nearer throughout the box.
template <int Dim>
Sites<Dim> possible_nearest_sites(const Sites<Dim>& sites, const Point<Dim>& center,
                                  const Point<Dim>& size) {
  const auto square = [&](const Site<Dim>& site) {
    return dot(site.position - center, site.position - center);
  };
  double least = std::numeric_limits<double>::infinity();
  Point<Dim> best;
  for (const Site<Dim>& site : sites) {
    if (square(site) >= least) continue;
    least = square(site);
    best = site.position;
  }
  Sites<Dim> kept;
  kept.reserve(sites.size());
  for (const Site<Dim>& site : sites) {
    // The difference of two squared distances is linear, and this is the most that it can change.
    double max_change = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      max_change += size[axis] * std::abs(site.position[axis] - best[axis]);
    }
    if (square(site) - least <= max_change) kept.push_back(site);
  }
  return kept;
}

template <int Dim>
class ListMaker {
 public:
  using Cell = typename Grid<Dim>::Cell;

  explicit ListMaker(const Grid<Dim>& grid) : grid_(grid), lists_(grid.cells()) {}

  /// Fills the lists of the block of cells that starts at `first`, by halving it.
  void fill(const Cell& first, const Cell& shape, const Sites<Dim>& outer) {
    Point<Dim> center;
    Point<Dim> size;
    for (int axis = 0; axis < Dim; ++axis) {
      size[axis] = shape[axis] * grid_.cell_size;
      center[axis] = grid_.origin[axis] + first[axis] * grid_.cell_size + size[axis] / 2;
    }
    const Sites<Dim> sites = possible_nearest_sites(outer, center, size);
    const auto longest = std::ranges::max_element(shape) - shape.begin();
    if (shape[longest] == 1) return write_list(grid_.index(first), sites);
    Cell lower = shape;
    Cell upper = shape;
    Cell middle = first;
    lower[longest] /= 2;
    upper[longest] -= lower[longest];
    middle[longest] += lower[longest];
    const auto fill_lower = [&] { fill(first, lower, sites); };
    const auto fill_upper = [&] { fill(middle, upper, sites); };
    if (sites.size() >= min_sites_per_task) return tbb::parallel_invoke(fill_lower, fill_upper);
    fill_lower();
    fill_upper();
  }

  const std::vector<std::vector<std::uint32_t>>& lists() const { return lists_; }

 private:
  void write_list(std::size_t cell, const Sites<Dim>& sites) {
    std::array<std::uint32_t, max_list_size> list;
    std::size_t size = 0;
    for (const Site<Dim>& site : sites) {
      if (size > 0 && list[size - 1] == site.leaf) continue;
      if (size == max_list_size) return;
      list[size++] = site.leaf;
    }
    lists_[cell].assign(list.begin(), list.begin() + size);
  }

  const Grid<Dim>& grid_;
  std::vector<std::vector<std::uint32_t>> lists_;
};

}  // namespace

template <int Dim>
LeafGrid<Dim>::LeafGrid(const PackedTree& tree, const Grid<Dim>& grid) : grid_(grid), starts_{0} {
  ListMaker<Dim> maker(grid);
  maker.fill({}, grid.shape, sites_of<Dim>(tree));
  for (const std::vector<std::uint32_t>& list : maker.lists()) {
    leaves_.insert(leaves_.end(), list.begin(), list.end());
    starts_.push_back(static_cast<std::uint32_t>(leaves_.size()));
  }
}

template class LeafGrid<2>;
template class LeafGrid<3>;

}  // namespace bubblecover::detail

#include "bubblecover/geometry/components.hpp"

#include <algorithm>

#include "bubblecover/geometry/cell_runs.hpp"
#include "bubblecover/geometry/detail/disjoint_sets.hpp"

namespace bubblecover {

std::int32_t Components::largest() const {
  return static_cast<std::int32_t>(std::ranges::max_element(sizes) - sizes.begin());
}

template <int Dim>
Components connected_components(const Grid<Dim>& grid, const std::vector<bool>& in_set) {
  // Runs along x are joined, since there are far fewer of them than cells.
  const CellRuns set = CellRuns::where(grid, [&](std::size_t index) { return in_set[index]; });
  std::vector<std::uint32_t> first_run{0};
  for (std::size_t row = 0; row < grid.rows(); ++row)
    first_run.push_back(first_run.back() + set.row(row).size());
  detail::DisjointSets joined(first_run.back());
  const auto join_rows = [&](std::size_t row, std::size_t other) {
    const auto here = set.row(row);
    const auto there = set.row(other);
    for (std::size_t i = 0, k = 0; i < here.size() && k < there.size();) {
      if (here[i].begin < there[k].end && there[k].begin < here[i].end)
        joined.join(first_run[row] + i, first_run[other] + k);
      ++(here[i].end < there[k].end ? i : k);
    }
  };
  const std::size_t rows_per_layer = grid.shape[1];
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    if (row % rows_per_layer > 0) join_rows(row, row - 1);
    if (row >= rows_per_layer) join_rows(row, row - rows_per_layer);
  }

  Components parts{std::vector<std::int32_t>(grid.cells(), -1), {}};
  std::vector<std::int32_t> run_labels;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    for (const auto [begin, end] : set.row(row)) {
      const std::uint32_t root = joined.find(run_labels.size());
      const bool is_new = root == run_labels.size();
      const auto label = is_new ? static_cast<std::int32_t>(parts.sizes.size()) : run_labels[root];
      if (is_new) parts.sizes.push_back(0);
      run_labels.push_back(label);
      parts.sizes[label] += end - begin;
      std::fill_n(&parts.labels[row * grid.shape[0] + begin], end - begin, label);
    }
  }
  return parts;
}

template Components connected_components(const Grid<2>&, const std::vector<bool>&);
template Components connected_components(const Grid<3>&, const std::vector<bool>&);

}  // namespace bubblecover

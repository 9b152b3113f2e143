#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "bubblecover/pipeline/experiment/manifest.hpp"
#include "bubblecover/stages/planner/outcome.hpp"

namespace bubblecover {

/// Puts `keys` and `outcomes` in the order of their `rows`. It works in place and moves only what
/// is out of order, since outcomes are large and arrive nearly sorted.
inline void sort_by_row(std::span<const std::int64_t> rows, std::span<TrialKey> keys,
                        std::span<Outcome> outcomes) {
  std::vector<std::size_t> source(rows.size());
  std::iota(source.begin(), source.end(), 0);
  std::ranges::stable_sort(source, {}, [&](std::size_t index) { return rows[index]; });
  for (std::size_t first = 0; first < source.size(); ++first) {
    // Follows one cycle of the permutation, and marks each place that is done.
    std::size_t at = first;
    for (; source[at] != first; at = std::exchange(source[at], at)) {
      std::swap(keys[at], keys[source[at]]);
      std::swap(outcomes[at], outcomes[source[at]]);
    }
    source[at] = at;
  }
}

}  // namespace bubblecover

#pragma once

#include <optional>

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover {

/// What a chain of bubbles costs.
enum class SearchCost {
  /// The sum of its one-sided Hausdorff distances, as in the paper. The search finds the least.
  hausdorff,
  /// The length of the taut path through it, found by string pulling. The search starts from the
  /// Hausdorff chain and shortens it.
  taut,
};

/// A cheap chain of overlapping bubbles from one that holds the start to one that holds the goal.
/// Empty if the cover does not connect them.
template <int Dim>
std::optional<BubblePath> shortest_bubble_path(const Cover<Dim>& cover, const Query<Dim>& query,
                                               SearchCost cost = SearchCost::hausdorff);

/// The same for the builder's query. `cover` is the builder's cover or a prefix of it. With the
/// taut cost, the sampler's own path is returned if it is no longer than the search's, or without
/// any search if the builder is `done`.
template <int Dim>
std::optional<BubblePath> shortest_bubble_path(const Cover<Dim>& cover,
                                               const CoverBuilder<Dim>& builder, SearchCost cost);

}  // namespace bubblecover

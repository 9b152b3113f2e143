#pragma once

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/search/fly_along.hpp"
#include "bubblecover/search/trajectory_along.hpp"

namespace bubblecover {

/// fly_along(), after adding bubbles for flight to the builder's cover, within `budget`.
template <int Dim>
ChainSolution widen_and_fly(CoverBuilder<Dim>& builder, const Budget& budget, const Chain& chain,
                            const Query<Dim>& query, const detail::Request& request,
                            double seconds);

/// The optimize stage for a path in `cover`, which is the builder's cover or a prefix of it. If the
/// trajectory is sought in other bubbles, `path` becomes their chain. Unless `budget` is null,
/// `cover` must be the builder's own, and bubbles for flight may be added to it within that budget.
template <int Dim>
TrajectorySolution optimize_path(const Cover<Dim>& cover, CoverBuilder<Dim>& builder,
                                 const Budget* budget, const OptimizeOptions& options,
                                 BubblePath& path);

}  // namespace bubblecover

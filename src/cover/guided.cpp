#include "bubblecover/cover/guided.hpp"

#include <algorithm>
#include <array>

#include "bubblecover/cover/detail/frontier.hpp"
#include "bubblecover/cover/detail/greedy_search.hpp"
#include "bubblecover/cover/detail/refiner.hpp"

namespace bubblecover {
namespace {

// The goal's side gets fewer queries. It matters only if the goal is in a tight spot or walled off.
constexpr double start_queries_per_goal_query = 4;
// With `Stop::budget`, the last refinement multiplies `min_gain` by this.
constexpr double final_min_gain_factor = 1e-3;

template <int Dim>
class GuidedGrowth {
 public:
  void run(CoverBuilder<Dim>& builder, const GuidedOptions& options) {
    chain_ = {0, 1};
    if (builder.status() != PlanStatus::connected) {
      if (!connect_greedily(builder, 0) && !connect_exhaustively(builder)) return;
      builder.mark_connected();
    }
    refiner_.run(builder, chain_, options.min_gain);
    if (!builder.done()) try_other_routes(builder, options.min_gain);
  }

 private:
  void try_other_routes(CoverBuilder<Dim>& builder, double min_gain) {
    for (const double path_cost_weight : {0.5, 1.0}) {
      if (connect_greedily(builder, path_cost_weight)) refiner_.run(builder, chain_, min_gain);
    }
    refiner_.run(builder, builder.path().bubbles, final_min_gain_factor * min_gain);
    // Spend the rest of the budget on the whole map, where the graph search may find a better
    // route.
    sides_[0].begin(builder, 0, builder.query().goal);
    while (!sides_[0].exhausted() && builder.next_iteration()) sides_[0].advance(builder);
  }

  bool connect_greedily([[maybe_unused]] CoverBuilder<Dim>& builder,
                        [[maybe_unused]] double path_cost_weight) {
    if constexpr (Dim == any_dimension)
      return false;
    else
      return !overlap(builder.cover()[0], builder.cover()[1]) &&
             detail::greedy_search(builder, path_cost_weight, chain_);
  }

  bool connect_exhaustively(CoverBuilder<Dim>& builder) {
    const Query<Dim> query = builder.query();
    sides_[0].begin(builder, 0, query.goal);
    sides_[1].begin(builder, 1, query.start);
    while (!sides_[0].exhausted() && !sides_[1].exhausted()) {
      if (!builder.next_iteration()) return false;
      const int side =
          start_queries_per_goal_query * (sides_[1].queries() + 1) < sides_[0].queries() ? 1 : 0;
      if (!sides_[side].advance(builder)) continue;
      sides_[1 - side].index().find_overlapping(builder.cover()[builder.cover().size() - 1],
                                                found_);
      if (found_.empty()) continue;
      std::array<std::uint32_t, 2> meeting{};
      meeting[side] = sides_[side].latest();
      meeting[1 - side] = std::ranges::min(found_);
      chain_.clear();
      sides_[0].trace(meeting[0], chain_);
      std::ranges::reverse(chain_);
      sides_[1].trace(meeting[1], chain_);
      return true;
    }
    builder.mark_exhausted();
    return false;
  }

  std::array<detail::Frontier<Dim>, 2> sides_;
  detail::Refiner<Dim> refiner_;
  std::vector<std::uint32_t> chain_;
  std::vector<std::uint32_t> found_;
};

}  // namespace

template <int Dim>
void grow_guided(CoverBuilder<Dim>& builder, const GuidedOptions& options) {
  // Reused, so that later calls on this thread allocate almost nothing.
  thread_local GuidedGrowth<Dim> growth;
  growth.run(builder, options);
}

template void grow_guided(CoverBuilder<2>&, const GuidedOptions&);
template void grow_guided(CoverBuilder<3>&, const GuidedOptions&);
template void grow_guided(CoverBuilder<any_dimension>&, const GuidedOptions&);

}  // namespace bubblecover

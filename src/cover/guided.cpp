#include "bubblecover/cover/guided.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "bubblecover/cover/detail/complete_search.hpp"
#include "bubblecover/cover/detail/gap_search.hpp"
#include "bubblecover/cover/detail/greedy_search.hpp"
#include "bubblecover/cover/detail/refiner.hpp"
#include "bubblecover/cover/detail/shortcuts.hpp"
#include "bubblecover/cover/detail/straight_line.hpp"
#include "bubblecover/cover/detail/tight_spot.hpp"
#include "bubblecover/cover/detail/tree_search.hpp"

namespace bubblecover {
namespace {

// In 2D the greedy search is the quickest on easy queries. After so many samples without progress,
// the gap search takes over. That is soon if the ends are far apart, since the greedy search creeps
// along walls in steps of the narrowest passage's width, while the gap search bisects them.
constexpr int near_greedy_stall = 250;
constexpr int far_greedy_stall = 25;
// It is late if the field has no gradient, since the gap search then takes three queries for each
// sample, and in batches, where samples are cheap.
constexpr int longest_greedy_stall = 480;
// Ends are far apart from this many widths of the narrowest passage on.
constexpr double far_widths = 250;
// A shorter route is looked for if the path is longer than the straight line by this share, and the
// first route has many bubbles or its ends are far apart. Short ones seldom have an alternative.
constexpr double min_detour = 0.04;
constexpr std::size_t long_route_bubbles = 48;
// In 3D the trees and the complete search take turns. The trees' turns double up to a limit, and
// the complete search's total grows fourfold, so that a long proof of `no_path` gets most of the
// budget.
constexpr std::int64_t first_tree_turn = 2048;
constexpr std::int64_t longest_tree_turn = 16384;
constexpr std::int64_t first_complete_turn = 256;
// A shortcut takes many queries, so it must promise this many times `min_gain`.
constexpr double shortcut_gain_factor = 15;
// In 3D new trees get one try at a shorter route, if the path is this long, in widths of the
// narrowest passage, and the straight line is shorter by this share.
constexpr double long_route_widths_3d = 40;
constexpr double min_detour_3d = 0.15;
// With `Stop::budget`, the last refinement multiplies `min_gain` by this.
constexpr double final_min_gain_factor = 1e-3;

template <int Dim>
std::string explain_no_path(const CoverBuilder<Dim>& builder, int enclosed_side) {
  const char* end = enclosed_side == 0 ? "start" : "goal";
  const double min_radius = builder.min_radius();
  // A jointed robot's space has no passages of a width in metres.
  std::string proved =
      Dim == any_dimension
          ? fmt::format(
                "no path leads from the {} to the other end through bubbles of radius {:.4g}", end,
                1.5 * min_radius)
          : fmt::format(
                "the {} is enclosed: no passage {:.4g} m wide or wider leads to the other end", end,
                2 * (builder.robot_radius() + 1.5 * min_radius));
  if (min_radius == 0) return proved;
  return fmt::format("{}; to search narrower ones, lower cover.min_radius (now {:g})", proved,
                     min_radius);
}

template <int Dim>
double passage_width(const CoverBuilder<Dim>& builder) {
  return 2 * (builder.robot_radius() + builder.min_radius());
}

template <int Dim>
bool are_ends_far(const CoverBuilder<Dim>& builder) {
  return distance(builder.query().start, builder.query().goal) >=
         far_widths * passage_width(builder);
}

template <int Dim>
class GuidedGrowth {
 public:
  void run(CoverBuilder<Dim>& builder, const GuidedOptions& options) {
    options_ = options;
    const bool is_straight = line_.prove(builder, options.batch);
    if (!is_straight && !find_route(builder)) return;
    builder.mark_connected();
    if (!is_straight) {
      refine_route(builder);
      improve_route(builder);
    }
    if (!builder.done()) spend_budget(builder, is_straight);
  }

 private:
  static constexpr bool is_planar = Dim == 2;

  detail::Roots<Dim> roots() const { return {spots_[0].root(), spots_[1].root()}; }

  bool has_gradient() const {
    return detail::is_known(spots_[0].root().gradient) ||
           detail::is_known(spots_[1].root().gradient);
  }

  bool roots_overlap(const CoverBuilder<Dim>& builder) const {
    return overlap(builder.cover()[spots_[0].root().number],
                   builder.cover()[spots_[1].root().number]);
  }

  void leave_tight_spots(CoverBuilder<Dim>& builder) {
    for (int end = 0; end < 2; ++end) spots_[end].begin(builder, end);
    for (auto& spot : spots_) {
      if (!roots_overlap(builder)) spot.find_exit(builder, options_.batch);
    }
  }

  // On success `route_` leads from one root to the other.
  bool find_route(CoverBuilder<Dim>& builder) {
    leave_tight_spots(builder);
    while (!search_quickly(builder) && !search_completely(builder)) {
      const std::optional<int> side = complete_.enclosed_side();
      if (!side) return false;
      // A slot may have another way out.
      if (spots_[*side].find_exit(builder, options_.batch, &complete_.bubbles_of(*side))) continue;
      if (!spots_[*side].ran_out_of_budget())
        builder.mark_exhausted(explain_no_path(builder, *side));
      return false;
    }
    return true;
  }

  bool search_quickly(CoverBuilder<Dim>& builder) {
    is_route_greedy_ = false;
    route_ = {spots_[0].root().number, spots_[1].root().number};
    if (roots_overlap(builder)) return true;
    // In 3D the trees are quicker, unless there is no gradient to slide along or calls are costly.
    if (Dim == 3 && has_gradient() && options_.batch == 1) return false;
    if constexpr (Dim != any_dimension) {
      detail::GreedyOptions greedy{.batch = options_.batch};
      const bool goes_on_longer = !has_gradient() || options_.batch > 1;
      const int stall = are_ends_far(builder) ? far_greedy_stall : near_greedy_stall;
      if (is_planar) greedy.max_stall = goes_on_longer ? longest_greedy_stall : stall;
      is_route_greedy_ = detail::greedy_search(builder, roots(), greedy, route_);
    }
    if constexpr (is_planar)
      return is_route_greedy_ || gaps_.run(builder, roots(), {.batch = options_.batch}, route_);
    return is_route_greedy_;
  }

  bool search_completely(CoverBuilder<Dim>& builder) {
    if constexpr (Dim == 3) {
      trees_.begin(builder, roots(), options_.batch);
      std::int64_t turn = first_tree_turn;
      for (std::int64_t total = first_complete_turn; !grow_trees(builder, turn); total *= 4) {
        if (total == first_complete_turn) complete_.begin(builder, roots());
        if (complete_.run(builder, route_, trees_.smaller_side(), total)) return true;
        if (complete_.enclosed_side() || complete_.queries() < total) return false;
        turn = std::min(2 * turn, longest_tree_turn);
      }
      return true;
    } else {
      complete_.begin(builder, roots());
      return complete_.run(builder, route_);
    }
  }

  bool grow_trees(CoverBuilder<3>& builder, std::int64_t effort) {
    if (!trees_.run(builder, effort, steps_)) return false;
    // Before the shortcuts, so that a checkpoint among them counts as solved.
    builder.mark_connected();
    shortcuts_.run(builder, steps_, shortcut_gain_factor * options_.min_gain);
    route_.clear();
    for (const detail::Step& step : steps_) route_.push_back(step.number);
    return true;
  }

  // The result becomes the builder's path, unless that is shorter.
  void refine_route(CoverBuilder<Dim>& builder) {
    chain_.clear();
    spots_[0].trace(chain_);
    std::ranges::reverse(chain_);
    chain_.insert(chain_.end(), route_.begin(), route_.end());
    spots_[1].trace(chain_);
    refiner_.run(builder, chain_, options_.min_gain, options_.batch);
  }

  // The quick searches pass each obstacle on whichever side they meet first.
  void improve_route([[maybe_unused]] CoverBuilder<Dim>& builder) {
    if constexpr (Dim != any_dimension) {
      const double length = builder.path().cost;
      const double straight = distance(builder.query().start, builder.query().goal);
      const double detour = 1 - straight / length;
      if (!has_gradient() || !(detour > options_.min_gain)) return;
      if constexpr (is_planar) {
        const bool is_long = route_.size() >= long_route_bubbles || are_ends_far(builder);
        if (is_route_greedy_ && detour > min_detour && is_long &&
            gaps_.run(builder, roots(), {.known_length = length, .batch = options_.batch}, route_))
          refine_route(builder);
      } else if (options_.batch == 1 && detour > min_detour_3d &&
                 length > long_route_widths_3d * passage_width(builder) &&
                 !roots_overlap(builder)) {
        trees_.begin(builder, roots(), options_.batch, /*seed=*/2);
        if (grow_trees(builder, std::min(builder.field_queries(), first_tree_turn)))
          refine_route(builder);
      }
    }
  }

  void spend_budget(CoverBuilder<Dim>& builder, bool is_straight) {
    if (is_straight) {
      spots_[0].begin(builder, 0);
      spots_[0].find_exit(builder, options_.batch);
    } else {
      if (!roots_overlap(builder)) try_other_routes(builder);
      refiner_.run(builder, builder.path().bubbles, final_min_gain_factor * options_.min_gain,
                   options_.batch);
    }
    // In a cover of the whole map, the graph search may find a better route still.
    complete_.cover_everything(builder, spots_[0].root().number);
  }

  void try_other_routes([[maybe_unused]] CoverBuilder<Dim>& builder) {
    if constexpr (Dim != any_dimension) {
      for (const double weight : {0.5, 1.0}) {
        detail::GreedyOptions greedy{.path_cost_weight = weight, .batch = options_.batch};
        if (is_planar) greedy.max_stall = near_greedy_stall;
        if (detail::greedy_search(builder, roots(), greedy, route_)) refine_route(builder);
      }
    }
    if constexpr (is_planar) {
      const detail::GapOptions thorough{builder.path().cost, true, options_.batch};
      if (gaps_.run(builder, roots(), thorough, route_)) refine_route(builder);
    }
  }

  GuidedOptions options_;
  detail::StraightLine<Dim> line_;
  std::array<detail::TightSpot<Dim>, 2> spots_;
  detail::GapSearch gaps_;
  detail::TreeSearch trees_;
  detail::Shortcuts shortcuts_;
  std::vector<detail::Step> steps_;
  detail::CompleteSearch<Dim> complete_;
  detail::Refiner<Dim> refiner_;
  // The cover's numbers of the bubbles from root to root, and from the start to the goal.
  std::vector<std::uint32_t> route_;
  std::vector<std::uint32_t> chain_;
  bool is_route_greedy_ = false;
};

}  // namespace

template <int Dim>
void grow_guided(CoverBuilder<Dim>& builder, const GuidedOptions& options) {
  if (options.batch < 1)
    throw std::invalid_argument(fmt::format("batch is {}; it must be at least 1", options.batch));
  // Reused, so that later calls on this thread allocate almost nothing.
  thread_local GuidedGrowth<Dim> growth;
  growth.run(builder, options);
}

template void grow_guided(CoverBuilder<2>&, const GuidedOptions&);
template void grow_guided(CoverBuilder<3>&, const GuidedOptions&);
template void grow_guided(CoverBuilder<any_dimension>&, const GuidedOptions&);

}  // namespace bubblecover

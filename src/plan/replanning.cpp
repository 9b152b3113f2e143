#include "bubblecover/plan/replanning.hpp"

#include <algorithm>

#include "bubblecover/plan/optimize_path.hpp"
#include "bubblecover/plan/widening.hpp"
#include "bubblecover/trajectory/detail/cost.hpp"
#include "bubblecover/trajectory/detail/durations.hpp"
#include "bubblecover/trajectory/detail/parts.hpp"

namespace bubblecover {
namespace {

/// Bubbles that are proved to hold a trajectory from its start on.
struct CoveredPart {
  Chain chain;
  /// Up to when each bubble holds it, as a segment's number plus a fraction.
  std::vector<double> until;

  std::size_t whole_segments() const {
    return until.empty() ? 0 : static_cast<std::size_t>(until.back());
  }
};

template <int Dim>
class Replanning {
 public:
  Replanning(CoverBuilder<Dim>& builder, const Budget& budget, const OptimizeOptions& options,
             const CurrentFlight& current)
      : builder_(builder),
        budget_(budget),
        given_(options.trajectory),
        options_{current.with_state(given_), options.speed, options.taut_tolerance},
        request_(current.request_for(options_.trajectory)),
        rest_(current.admissible_rest(request_)) {}

  ChainSolution run(const BubblePath& path) {
    validate(options_.trajectory);
    const bool rest_serves = rest_reaches_goal();
    ChainSolution fresh = path.bubbles.empty() ? ChainSolution{} : plan_anew(path, rest_serves);
    if (rest_.segments() == 0 || (fresh.solution.trajectory && !rest_serves)) return fresh;
    TrajectorySolution kept = detail::solution_of(rest_, options_.trajectory);
    if (fresh.solution.trajectory && !detail::is_better(kept, fresh.solution, request_))
      return fresh;

    const CoveredPart safe = cover_rest();
    if (rest_serves && safe.whole_segments() == rest_.segments())
      return {std::move(kept), safe.chain};
    if (fresh.solution.trajectory || path.bubbles.empty()) return fresh;
    for (std::size_t segments = 0; segments < safe.whole_segments();) {
      segments = std::min(std::max<std::size_t>(1, 2 * segments), safe.whole_segments());
      ChainSolution later = branch_off(segments, safe, path.bubbles);
      if (later.solution.trajectory) return later;
    }
    return fresh;
  }

 private:
  const Cover<Dim>& cover() const { return builder_.cover(); }

  /// Whether the rest is all that is asked for, provided that it is still safe.
  bool rest_reaches_goal() const {
    if (rest_.segments() == 0) return false;
    if (given_.max_segments && std::ssize(rest_.durations) > *given_.max_segments) return false;
    const Trajectory last = detail::segments_of(rest_, rest_.segments() - 1, rest_.segments());
    if (Point<Dim>(evaluate(last, last.durations[0])) != builder_.query().goal) return false;
    for (int derivative = 1; derivative <= continuity_of(given_); ++derivative) {
      std::vector<double> wanted;
      if (derivative <= 2)
        wanted = derivative == 1 ? given_.final_velocity : given_.final_acceleration;
      wanted.resize(last.dimension);
      const Point<Dim> value(evaluate(last, last.durations[0], derivative));
      if (distance(value, Point<Dim>(wanted)) > 1e-6 * (1 + norm(value))) return false;
    }
    return true;
  }

  ChainSolution plan_anew(const BubblePath& path, bool rest_serves) {
    if (!detail::searches_spline(request_, path.bubbles.size())) {
      return {trajectory_along(cover(), path, builder_.query(), options_), path.bubbles};
    }
    // Without limits, costs can be compared only in the same time.
    const double seconds =
        rest_serves ? duration(rest_) : nominal_seconds(cover(), path.bubbles, options_.speed);
    return widen_and_fly(builder_, budget_, path.bubbles, builder_.query(), request_, seconds);
  }

  /// Proves the rest safe, as far as it is and the budget allows.
  CoveredPart cover_rest() {
    Widening<Dim> widening(builder_, budget_);
    CoveredPart part;
    const auto end = static_cast<double>(rest_.segments());
    for (double time = 0; time < end && part.chain.size() < 200 * rest_.segments();) {
      const auto index = static_cast<std::size_t>(time);
      const Trajectory segment = detail::segments_of(rest_, index, index + 1);
      const Point<Dim> position(
          evaluate(segment, (time - static_cast<double>(index)) * segment.durations[0]));
      // Without a new bubble, one of the cover may do.
      const std::optional<std::uint32_t> added = widening.cover_point(position);
      double longest = time;
      std::uint32_t best = 0;
      for (std::uint32_t number = added.value_or(0); number < cover().size(); ++number) {
        const auto [center, radius] = cover()[number];
        if (!(distance(center, position) < radius)) continue;
        const double until =
            detail::stays_inside_until(rest_, time, {center.begin(), center.end()}, radius);
        if (until > longest) std::tie(longest, best) = std::pair(until, number);
      }
      if (longest == time) break;
      part.chain.push_back(best);
      part.until.push_back(time = longest);
    }
    return part;
  }

  /// Flies so many `segments` of the rest, and plans from there back to `chain` and along it.
  ChainSolution branch_off(std::size_t segments, const CoveredPart& safe, const Chain& chain) {
    Trajectory whole = detail::segments_of(rest_, 0, segments);
    const CurrentFlight later{whole, duration(whole)};
    TrajectoryOptions options = later.with_state(given_);
    if (options.max_segments) *options.max_segments -= static_cast<int>(segments);
    if (options.max_segments && *options.max_segments < 1) return {};
    const detail::Request request = later.request_for(options);

    const auto passed =
        std::ranges::lower_bound(safe.until, static_cast<double>(segments)) - safe.until.begin();
    const Chain lead(safe.chain.begin(), safe.chain.begin() + passed + 1);
    const Chain all = joined(cover(), lead, chain);
    if (all.size() < lead.size() || !std::equal(lead.begin(), lead.end(), all.begin())) return {};
    const Chain onward(all.begin() + passed, all.end());
    if (!detail::searches_spline(request, onward.size())) return {};

    const Query<Dim> query{Point<Dim>(evaluate(whole, later.time)), builder_.query().goal};
    ChainSolution found = widen_and_fly(builder_, budget_, onward, query, request,
                                        nominal_seconds(cover(), onward, options_.speed));
    if (!found.solution.trajectory) return {};
    detail::append(whole, *found.solution.trajectory);
    found.chain.insert(found.chain.begin(), lead.begin(), lead.end());
    return {detail::solution_of(std::move(whole), options), std::move(found.chain)};
  }

  CoverBuilder<Dim>& builder_;
  const Budget& budget_;
  /// Without the robot's state, and with it.
  const TrajectoryOptions& given_;
  OptimizeOptions options_;
  detail::Request request_;
  Trajectory rest_;
};

}  // namespace

template <int Dim>
TrajectorySolution optimize_in_flight(CoverBuilder<Dim>& builder, const Budget& budget,
                                      const OptimizeOptions& options, const CurrentFlight& current,
                                      BubblePath& path) {
  ChainSolution found = Replanning<Dim>(builder, budget, options, current).run(path);
  if (found.chain != path.bubbles) path = {std::move(found.chain), path.cost};
  return std::move(found.solution);
}

template TrajectorySolution optimize_in_flight(CoverBuilder<2>&, const Budget&,
                                               const OptimizeOptions&, const CurrentFlight&,
                                               BubblePath&);
template TrajectorySolution optimize_in_flight(CoverBuilder<3>&, const Budget&,
                                               const OptimizeOptions&, const CurrentFlight&,
                                               BubblePath&);
template TrajectorySolution optimize_in_flight(CoverBuilder<any_dimension>&, const Budget&,
                                               const OptimizeOptions&, const CurrentFlight&,
                                               BubblePath&);

}  // namespace bubblecover

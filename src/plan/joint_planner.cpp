#include "bubblecover/plan/joint_planner.hpp"

#include "bubblecover/plan/joint/shortener.hpp"
#include "bubblecover/plan/joint/spaces.hpp"
#include "bubblecover/plan/joint/two_trees.hpp"

namespace bubblecover {
namespace {

using Builder = CoverBuilder<any_dimension>;
using detail::Polyline;
using detail::Pose;

// A change to the path costs far more here than a bubble does in 2D or 3D, so it has to save this
// many times `min_gain`.
constexpr double gain_factor = 3;
// With `Stop::budget`, each path is shortened this many times.
constexpr int thorough_passes = 3;

class JointPlanner {
 public:
  // Gives up if there is no path after `max_iterations`.
  std::span<const double> run(detail::SearchSpace& space, Builder& builder, const Budget& budget,
                              const JointPlannerOptions& options, std::int64_t max_iterations) {
    space_ = &space;
    builder_ = &builder;
    space.max_bubbles = budget.max_bubbles.value_or(INT64_MAX);
    const auto& centers = builder.cover().centers;
    ends_.clear(space.axes.size());
    ends_.add(Pose(centers).first(2 * ends_.dimension));
    if (go_straight()) {
      builder.mark_connected();
      return best_.values;
    }
    Random random(options.seed);
    if (!connect(random, max_iterations, 0)) return {};
    builder.mark_connected();
    if (options.min_gain < 1) shortener_.run(space, builder, gain_factor * options.min_gain, path_);
    best_ = path_;
    if (!builder.done()) spend_budget(options, random);
    // Removes the rounding that adding whole turns has left.
    const std::span<double> last = best_[best_.size() - 1];
    for (std::size_t axis = 0; axis < last.size(); ++axis)
      last[axis] = space.axes[axis].nearest_to(last[axis], ends_[1][axis]);
    return best_.values;
  }

 private:
  bool go_straight() {
    best_ = ends_;
    for (std::size_t axis = 0; axis < ends_.dimension; ++axis)
      best_[1][axis] = space_->axes[axis].nearest_to(ends_[0][axis], ends_[1][axis]);
    const bool ends_overlap = builder_->status() == PlanStatus::connected;
    if ((ends_overlap && best_.values == ends_.values) || space_->prove(best_[0], best_[1]))
      return true;
    best_ = ends_;
    return ends_overlap;
  }

  bool connect(Random& random, std::int64_t max_iterations, std::int64_t spare_queries) {
    trees_.begin(*space_, ends_[0], ends_[1]);
    bool have_met = false;
    while (!have_met && !trees_.is_out_of_budget() && builder_->iterations() < max_iterations &&
           builder_->queries_left() > spare_queries && builder_->next_iteration()) {
      have_met = trees_.grow(random);
    }
    space_->finish_trees();
    if (have_met) trees_.trace(path_);
    return have_met;
  }

  void spend_budget(const JointPlannerOptions& options, Random& random) {
    const double min_gain = options.min_gain;
    for (bool has_path = true; has_path;
         has_path = connect(random, INT64_MAX, options.spare_queries)) {
      for (int pass = 0; pass < thorough_passes && min_gain < 1; ++pass)
        shortener_.run(*space_, *builder_, min_gain, path_);
      if (path_.length() < best_.length()) best_ = path_;
    }
  }

  detail::SearchSpace* space_ = nullptr;
  Builder* builder_ = nullptr;
  detail::TwoTrees trees_;
  detail::Shortener shortener_;
  Polyline ends_;
  Polyline path_;
  Polyline best_;
};

JointPlanner& own_planner() {
  thread_local JointPlanner planner;
  return planner;
}

}  // namespace

std::vector<double> plan_joint_path(Builder& builder, const Budget& budget,
                                    const JointPlannerOptions& options) {
  thread_local detail::RobotSearchSpace space;
  space.begin(dynamic_cast<const JointSpace&>(builder.field()), builder);
  const auto corners = own_planner().run(space, builder, budget, options, INT64_MAX);
  return {corners.begin(), corners.end()};
}

bool grow_joint_trees(Builder& builder, const Budget& budget, const JointPlannerOptions& options) {
  constexpr int max_complete_dimension = 3;
  constexpr std::int64_t iterations_before_complete_search = 1000;
  thread_local detail::BallSearchSpace space;
  space.begin(builder);
  const std::int64_t limit = builder.bounds().dimension() <= max_complete_dimension
                                 ? iterations_before_complete_search
                                 : INT64_MAX;
  return !own_planner().run(space, builder, budget, options, limit).empty() ||
         builder.iterations() < limit;
}

}  // namespace bubblecover

#include "bubblecover/baseline/detail/prm_star.hpp"

#include <ompl/geometric/planners/prm/PRMstar.h>

#include <functional>
#include <limits>
#include <queue>

#include "bubblecover/baseline/detail/neighbors.hpp"
#include "bubblecover/baseline/detail/space.hpp"

namespace bubblecover::detail {
namespace {

namespace ob = ompl::base;

// `PRM::solve` is not reproducible, since it uses time slices and a second thread. This class has
// its own loop instead.
class PrmStar final : public ompl::geometric::PRMstar {
 public:
  explicit PrmStar(const ob::SpaceInformationPtr& space) : PRMstar(space) {
    nn_ = std::make_shared<Neighbors<Vertex>>(problem_of(*space).bounds, [this](Vertex vertex) {
      return position_of(stateProperty_[vertex]);
    });
    setProblemDefinition(make_definition(space));
  }

  void run(BudgetTracker& tracker) {
    setup();
    const ob::StateSamplerPtr sampler = si_->allocStateSampler();
    tracker.begin([this] { return connected() ? shortest_path() : Polyline(); });
    addMilestone(new_free_state(*si_, problem_of(*si_).start));
    addMilestone(new_free_state(*si_, problem_of(*si_).goal));
    while (tracker.next_iteration(connected())) {
      ob::State* sample = si_->allocState();
      sampler->sampleUniform(sample);
      if (si_->isValid(sample)) {
        addMilestone(sample);
      } else {
        si_->freeState(sample);
      }
    }
    tracker.end();
  }

 private:
  static constexpr Vertex start = 0;
  static constexpr Vertex goal = 1;

  bool connected() { return sameComponent(start, goal); }

  // A* from the goal. A budget can run out inside `addMilestone`, which holds the lock that
  // `constructSolution` would wait for.
  Polyline shortest_path() const {
    std::vector<double> to_goal(milestoneCount(), std::numeric_limits<double>::infinity());
    std::vector<Vertex> next(milestoneCount(), goal);
    std::vector<bool> settled(milestoneCount());
    using Entry = std::pair<double, Vertex>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    to_goal[goal] = 0;
    queue.emplace(0, goal);
    while (!settled[start]) {
      const Vertex from = queue.top().second;
      queue.pop();
      if (settled[from]) continue;
      settled[from] = true;
      for (auto [edge, end] = boost::out_edges(from, g_); edge != end; ++edge) {
        const Vertex to = boost::target(*edge, g_);
        const double length = to_goal[from] + weightProperty_[*edge].value();
        if (settled[to] || length >= to_goal[to]) continue;
        to_goal[to] = length;
        next[to] = from;
        queue.emplace(length + distanceFunction(to, start), to);
      }
    }
    Polyline path;
    for (Vertex at = start; at != goal; at = next[at]) append(path, stateProperty_[at]);
    append(path, stateProperty_[goal]);
    return path;
  }
};

}  // namespace

void run_prm_star(const ob::SpaceInformationPtr& space, BudgetTracker& tracker) {
  PrmStar(space).run(tracker);
}

}  // namespace bubblecover::detail

#include "bubblecover/baseline/detail/planners.hpp"

#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/informedtrees/bitstar/ImplicitGraph.h>
#include <ompl/geometric/planners/informedtrees/bitstar/Vertex.h>
#include <ompl/geometric/planners/rrt/InformedRRTstar.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include "bubblecover/baseline/detail/neighbors.hpp"
#include "bubblecover/baseline/detail/prm_star.hpp"
#include "bubblecover/baseline/detail/space.hpp"

// OMPL declares these templates but installs no definition, and BIT*'s index is private. Call them
// after `setup`, which creates the start and goal vertices.
namespace ompl::geometric {

template <>
void BITstar::ImplicitGraph::setNearestNeighbors<bubblecover::detail::Neighbors>() {
  namespace ours = bubblecover::detail;
  samples_ = std::make_shared<ours::Neighbors<VertexPtr>>(
      ours::problem_of(*spaceInformation_).bounds,
      [](const VertexPtr& vertex) { return ours::position_of(vertex->state()); });
  samples_->add(startVertices_);
  samples_->add(goalVertices_);
}

template <>
void BITstar::setNearestNeighbors<bubblecover::detail::Neighbors>() {
  graphPtr_->setNearestNeighbors<bubblecover::detail::Neighbors>();
}

}  // namespace ompl::geometric

namespace bubblecover::detail {
namespace {

namespace ob = ompl::base;
namespace og = ompl::geometric;

double diagonal(const ob::SpaceInformation& space) { return space.getMaximumExtent(); }

double first_range(const ob::SpaceInformation& space, const RrtOptions& options) {
  const int dimension = problem_of(space).bounds.dimension();
  return options.range.value_or(first_range_share(dimension) * diagonal(space));
}

// Once a path is this short, an informed planner has nothing left to sample.
double straight_length(const Problem& problem) {
  return (1 + 1e-9) * distance(problem.start, problem.goal);
}

Polyline reversed_polyline(const std::vector<const ob::State*>& states) {
  Polyline path;
  for (std::size_t i = states.size(); i-- > 0;) append(path, states[i]);
  return path;
}

template <class Motion>
auto make_tree(const Problem& problem) {
  return std::make_shared<Neighbors<Motion*>>(
      problem.bounds, [](const Motion* motion) { return position_of(motion->state); });
}

// `Base` is RRTstar or InformedRRTstar.
template <class Base>
class RrtStar final : public Base {
 public:
  RrtStar(const ob::SpaceInformationPtr& space, const RrtOptions& options, Random& random)
      : Base(space), later_range_(options.range.value_or(later_range_share * diagonal(*space))) {
    this->rng_.setLocalSeed(draw_seed(random));
    this->nn_ = make_tree<typename Base::Motion>(problem_of(*space));
    this->setRange(first_range(*space, options));
    this->setGoalBias(options.goal_bias);
    this->setRewireFactor(options.rewire_factor);
    this->setKNearest(options.k_nearest);
    this->setProblemDefinition(make_definition(space));
  }

  void run(BudgetTracker& tracker) {
    this->setup();
    const double target_length =
        this->getInformedSampling() ? straight_length(problem_of(*this->si_)) : 0;
    tracker.begin([this] { return best_path(); });
    this->solve(ob::PlannerTerminationCondition([&] {
      const bool connected = this->bestGoalMotion_ != nullptr;
      if (connected) this->setRange(later_range_);
      return (connected && this->bestCost().value() < target_length) ||
             !tracker.next_iteration(connected);
    }));
    tracker.end();
  }

 private:
  Polyline best_path() const {
    std::vector<const ob::State*> states;
    for (const auto* motion = this->bestGoalMotion_; motion; motion = motion->parent) {
      states.push_back(motion->state);
    }
    return reversed_polyline(states);
  }

  double later_range_;
};

class RrtConnect final : public og::RRTConnect {
 public:
  RrtConnect(const ob::SpaceInformationPtr& space, const RrtOptions& options, Random& random)
      : RRTConnect(space) {
    rng_.setLocalSeed(draw_seed(random));
    tStart_ = make_tree<Motion>(problem_of(*space));
    tGoal_ = make_tree<Motion>(problem_of(*space));
    setRange(first_range(*space, options));
    setProblemDefinition(make_definition(space));
  }

  void run(BudgetTracker& tracker) {
    setup();
    tracker.begin([this] {
      return pdef_->hasExactSolution() ? to_polyline(*pdef_->getSolutionPath()) : Polyline();
    });
    solve(ob::PlannerTerminationCondition([&] { return !tracker.next_iteration(false); }));
    tracker.end();
  }
};

// BIT*'s own generator needs no seed: only just-in-time sampling uses it, and that is off.
class BitStar final : public og::BITstar {
 public:
  BitStar(const ob::SpaceInformationPtr& space, const BitOptions& options)
      : BITstar(space), batch_size_(options.batch_size), batch_growth_(options.batch_growth) {
    setSamplesPerBatch(batch_size_);
    setRewireFactor(options.rewire_factor);
    setUseKNearest(options.k_nearest);
    setProblemDefinition(make_definition(space));
    pdef_->setIntermediateSolutionCallback(
        [this](const ob::Planner* /*planner*/, const std::vector<const ob::State*>& states,
               ob::Cost /*cost*/) { best_path_ = reversed_polyline(states); });
  }

  void run(BudgetTracker& tracker) {
    setup();
    setNearestNeighbors<Neighbors>();
    const double target_length = straight_length(problem_of(*si_));
    tracker.begin([this] { return best_path_; });
    solve(ob::PlannerTerminationCondition([&] {
      if (numBatches() > batches_) size_next_batch();
      return bestCost().value() < target_length || !tracker.next_iteration(!best_path_.empty());
    }));
    tracker.end();
  }

 private:
  // Each batch searches the whole tree again, so with fixed batches the time would be quadratic.
  void size_next_batch() {
    ++batches_;
    samples_ += getSamplesPerBatch();
    // If the start is enclosed, batches end after a few iterations. Cap the growth by the
    // iterations, so that these do not cost many samples.
    const double so_far = std::min<double>(samples_, numIterations());
    setSamplesPerBatch(static_cast<unsigned int>(
        std::max<double>(batch_size_, std::min(batch_growth_ * so_far, largest_grown_batch))));
  }

  static constexpr double largest_grown_batch = 1e6;

  int batch_size_;
  double batch_growth_;
  unsigned int batches_ = 0;
  double samples_ = 0;
  Polyline best_path_;
};

}  // namespace

void search(const Problem& problem, const CollisionCheck& check, const BaselineOptions& options,
            BudgetTracker& tracker, Random random) {
  // A planner cannot be stopped within an iteration, so once the last budget is spent, every
  // position is reported as blocked.
  CollisionCheck counted = check;
  counted.are_free = [&](const double* positions, int count) {
    if (!tracker.next_queries(count)) return false;
    tracker.count_call();
    return check.are_free(positions, count);
  };
  counted.checks_states_with_edges = check.batch > 1 && options.type == BaselineType::rrt_connect;
  const auto space = make_space(problem, std::move(counted), random);
  switch (options.type) {
    case BaselineType::prm_star:
      return run_prm_star(space, tracker);
    case BaselineType::rrt_star:
      return RrtStar<og::RRTstar>(space, options.rrt, random).run(tracker);
    case BaselineType::rrt_connect:
      return RrtConnect(space, options.rrt, random).run(tracker);
    case BaselineType::informed_rrt_star:
      return RrtStar<og::InformedRRTstar>(space, options.rrt, random).run(tracker);
    case BaselineType::bit_star:
      return BitStar(space, options.bit).run(tracker);
  }
}

}  // namespace bubblecover::detail

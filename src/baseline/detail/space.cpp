#include "bubblecover/baseline/detail/space.hpp"

#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/base/samplers/InformedStateSampler.h>
#include <ompl/geometric/PathGeometric.h>
#include <ompl/util/Console.h>

#include <algorithm>
#include <memory_resource>
#include <mutex>

#include "bubblecover/baseline/detail/informed_set.hpp"
#include "bubblecover/baseline/detail/validity_checker.hpp"

namespace bubblecover::detail {
namespace {

namespace ob = ompl::base;

// All writes to a state's coordinates go through this, so that `known_free` is never stale.
std::span<double> overwrite(ob::State* state) {
  state->as<State>()->known_free = false;
  return state->as<State>()->position;
}

class Sampler final : public ob::StateSampler {
 public:
  Sampler(const ob::StateSpace* space, const Box<any_dimension>& bounds, Random& random)
      : StateSampler(space), bounds_(bounds), random_(random) {}

  void sampleUniform(ob::State* state) override { draw_from(bounds_, random_, overwrite(state)); }

  void sampleUniformNear(ob::State* state, const ob::State* near, double distance) override {
    std::ranges::transform(position_of(near), overwrite(state).begin(), [&](double value) {
      return value + random_.uniform(-distance, distance);
    });
    space_->enforceBounds(state);
  }

  void sampleGaussian(ob::State* state, const ob::State* mean, double deviation) override {
    std::ranges::transform(position_of(mean), overwrite(state).begin(),
                           [&](double value) { return value + deviation * random_.normal(); });
    space_->enforceBounds(state);
  }

 private:
  const Box<any_dimension>& bounds_;
  Random& random_;
};

class Space final : public ob::StateSpace {
 public:
  Space(const Problem& problem, Random& random) : problem_(problem), random_(random) {}

  const Problem& problem() const { return problem_; }
  Random& random() const { return random_; }

  unsigned int getDimension() const override { return problem_.bounds.dimension(); }
  double getMaximumExtent() const override { return norm(problem_.bounds.size()); }
  double getMeasure() const override { return problem_.bounds.volume(); }

  void enforceBounds(ob::State* state) const override {
    const std::span<double> position = overwrite(state);
    const auto& [low, high] = problem_.bounds;
    for (int axis = 0; axis < low.size(); ++axis) {
      position[axis] = std::clamp(position[axis], low[axis], high[axis]);
    }
  }

  // Bounds need no check of their own, since the field is not free outside them.
  bool satisfiesBounds(const ob::State* /*state*/) const override { return true; }

  void copyState(ob::State* to, const ob::State* from) const override {
    if (to == from) return;
    std::ranges::copy(position_of(from), overwrite(to).begin());
    to->as<State>()->known_free = from->as<State>()->known_free;
  }

  double distance(const ob::State* a, const ob::State* b) const override {
    return std::sqrt(squared_distance(position_of(a), position_of(b)));
  }

  bool equalStates(const ob::State* a, const ob::State* b) const override {
    return std::ranges::equal(position_of(a), position_of(b));
  }

  void interpolate(const ob::State* from, const ob::State* to, double share,
                   ob::State* state) const override {
    std::ranges::transform(position_of(from), position_of(to), overwrite(state).begin(),
                           [share](double a, double b) { return a + share * (b - a); });
  }

  ob::StateSamplerPtr allocDefaultStateSampler() const override {
    return std::make_shared<Sampler>(this, problem_.bounds, random_);
  }

  ob::State* allocState() const override {
    if (free_list_.empty()) {
      std::pmr::polymorphic_allocator<> allocator(&memory_);
      auto* state = allocator.new_object<State>();
      state->position = {allocator.allocate_object<double>(getDimension()), getDimension()};
      free_list_.push_back(state);
    }
    ob::State* state = free_list_.back();
    free_list_.pop_back();
    std::ranges::fill(overwrite(state), 0.0);
    return state;
  }

  void freeState(ob::State* state) const override { free_list_.push_back(state); }

 private:
  const Problem& problem_;
  Random& random_;
  mutable std::pmr::monotonic_buffer_resource memory_;
  mutable std::vector<ob::State*> free_list_;
};

// OMPL's own sampler of this set has a generator that nothing outside can seed.
class InformedSampler final : public ob::InformedSampler {
 public:
  InformedSampler(const ob::ProblemDefinitionPtr& definition, unsigned int attempts)
      : ob::InformedSampler(definition, attempts),
        set_(space_->as<Space>()->problem()),
        random_(space_->as<Space>()->random()) {}

  bool sampleUniform(ob::State* state, const ob::Cost& max_cost) override {
    set_.draw(max_cost.value(), random_, overwrite(state));
    return true;
  }

  // Without just-in-time sampling, BIT*'s least cost is the straight line's, and excludes nothing.
  bool sampleUniform(ob::State* state, const ob::Cost& /*min_cost*/,
                     const ob::Cost& max_cost) override {
    return sampleUniform(state, max_cost);
  }

  bool hasInformedMeasure() const override { return true; }
  double getInformedMeasure(const ob::Cost& max_cost) const override {
    return set_.volume(max_cost.value());
  }

 private:
  InformedSet set_;
  Random& random_;
};

class PathLength final : public ob::PathLengthOptimizationObjective {
 public:
  using PathLengthOptimizationObjective::PathLengthOptimizationObjective;

  ob::InformedSamplerPtr allocInformedStateSampler(const ob::ProblemDefinitionPtr& definition,
                                                   unsigned int attempts) const override {
    return std::make_shared<InformedSampler>(definition, attempts);
  }
};

}  // namespace

Polyline to_polyline(const ob::Path& path) {
  const auto& corners = *path.as<ompl::geometric::PathGeometric>();
  Polyline polyline;
  for (std::size_t i = 0; i < corners.getStateCount(); ++i) append(polyline, corners.getState(i));
  return polyline;
}

ob::State* new_free_state(const ob::SpaceInformation& space, Position position) {
  ob::State* state = space.allocState();
  std::ranges::copy(position, overwrite(state).begin());
  state->as<State>()->known_free = true;
  return state;
}

ob::SpaceInformationPtr make_space(const Problem& problem, CollisionCheck check, Random& random) {
  static std::once_flag silenced;
  std::call_once(silenced, ompl::msg::noOutputHandler);

  auto space = std::make_shared<ob::SpaceInformation>(std::make_shared<Space>(problem, random));
  const auto checker = std::make_shared<ValidityChecker>(space.get(), std::move(check));
  space->setStateValidityChecker(checker);
  space->setMotionValidator(checker);
  space->setup();
  return space;
}

ob::ProblemDefinitionPtr make_definition(const ob::SpaceInformationPtr& space) {
  ob::State* start = new_free_state(*space, problem_of(*space).start);
  ob::State* goal = new_free_state(*space, problem_of(*space).goal);
  auto definition = std::make_shared<ob::ProblemDefinition>(space);
  definition->setStartAndGoalStates(start, goal, std::numeric_limits<double>::min());
  definition->setOptimizationObjective(std::make_shared<PathLength>(space));
  space->freeState(start);
  space->freeState(goal);
  return definition;
}

const Problem& problem_of(const ob::SpaceInformation& space) {
  return space.getStateSpace()->as<Space>()->problem();
}

}  // namespace bubblecover::detail

#pragma once

#include <ompl/base/ProblemDefinition.h>
#include <ompl/base/SpaceInformation.h>

#include <cstdint>
#include <span>

#include "bubblecover/baseline/detail/problem.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {

/// A position with a cached collision check. OMPL's own edge check tests an end of every edge,
/// although most edges join states that were already tested.
struct State : ompl::base::State {
  std::span<double> position;
  mutable bool known_free = false;
};

inline Position position_of(const ompl::base::State* state) { return state->as<State>()->position; }

inline void append(Polyline& path, const ompl::base::State* state) {
  const Position position = position_of(state);
  path.insert(path.end(), position.begin(), position.end());
}

Polyline to_polyline(const ompl::base::Path& path);

/// A state that is known to be free. The caller owns it.
ompl::base::State* new_free_state(const ompl::base::SpaceInformation& space, Position position);

/// The problem's bounds as a Euclidean space for OMPL, whose samplers all draw from `random`. Both
/// must outlive the space. Also turns OMPL's log off.
ompl::base::SpaceInformationPtr make_space(const Problem& problem, CollisionCheck check,
                                           Random& random);

/// The search for the shortest path from the problem's start exactly to its goal.
ompl::base::ProblemDefinitionPtr make_definition(const ompl::base::SpaceInformationPtr& space);

const Problem& problem_of(const ompl::base::SpaceInformation& space);

/// For the generators that OMPL's classes hold, which otherwise share one seed per process.
inline std::uint32_t draw_seed(Random& random) { return random.bits() >> 32U; }

}  // namespace bubblecover::detail

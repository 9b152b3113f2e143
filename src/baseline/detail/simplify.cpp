#include "bubblecover/baseline/detail/simplify.hpp"

#include <ompl/geometric/PathSimplifier.h>

#include <chrono>

#include "bubblecover/baseline/detail/space.hpp"
#include "bubblecover/budget/cpu_clock.hpp"

namespace bubblecover::detail {
namespace {

namespace og = ompl::geometric;

// Shortcutting an edge moves its checked points, which may then be in collision. OMPL sometimes
// fails to repair that, so we retry.
constexpr int max_attempts = 3;

class Simplifier final : public og::PathSimplifier {
 public:
  Simplifier(const ompl::base::SpaceInformationPtr& space, Random& random) : PathSimplifier(space) {
    rng_.setLocalSeed(draw_seed(random));
  }
};

}  // namespace

Simplified simplify(const Problem& problem, const CollisionCheck& check, const Polyline& path,
                    Random random) {
  Simplified result{path};
  CollisionCheck counted = check;
  counted.are_free = [&](const double* positions, int count) {
    result.field_queries += count;
    ++result.field_calls;
    return check.are_free(positions, count);
  };
  const auto space = make_space(problem, std::move(counted), random);
  Simplifier simplifier(space, random);

  const double cpu_began = thread_cpu_seconds();
  const auto began = std::chrono::steady_clock::now();
  og::PathGeometric original(space);
  const std::size_t dimension = problem.start.size();
  for (std::size_t at = 0; at < path.size(); at += dimension) {
    original.getStates().push_back(new_free_state(*space, Position(path).subspan(at, dimension)));
  }
  for (int attempt = 0; attempt < max_attempts && original.getStateCount() > 2; ++attempt) {
    og::PathGeometric shorter = original;
    simplifier.simplifyMax(shorter);
    if (shorter.length() <= original.length() && shorter.check()) {
      result.path = to_polyline(shorter);
      break;
    }
  }
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  result.seconds_cpu = cpu_seconds_since(cpu_began, result.seconds);
  return result;
}

}  // namespace bubblecover::detail

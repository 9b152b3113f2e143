#include "bubblecover/baseline/detail/validity_checker.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "bubblecover/baseline/detail/space.hpp"

namespace bubblecover::detail {
namespace {

namespace ob = ompl::base;

// Whether `passes()` holds with `point` at each checked point inside an edge. They come in
// bisection order, which finds an obstacle soonest.
template <class Test>
bool all_points_between(Position a, Position b, double resolution, std::span<double> point,
                        const Test& passes) {
  const double length = std::sqrt(squared_distance(a, b));
  const double steps = std::clamp(std::ceil(length / resolution), 1.0, 0x1p62);
  const auto last = static_cast<std::uint64_t>(steps) - 1;
  for (std::uint64_t stride = std::bit_floor(last); stride > 0; stride /= 2) {
    for (std::uint64_t step = stride; step <= last; step += 2 * stride) {
      const double share = static_cast<double>(step) / steps;
      for (std::size_t axis = 0; axis < point.size(); ++axis)
        point[axis] = a[axis] + share * (b[axis] - a[axis]);
      if (!passes()) return false;
    }
  }
  return true;
}

}  // namespace

ValidityChecker::ValidityChecker(ob::SpaceInformation* space, CollisionCheck check)
    : StateValidityChecker(space),
      MotionValidator(space),
      check_(std::move(check)),
      point_(space->getStateDimension()),
      edges_(space->getStateDimension()) {}

bool ValidityChecker::isValid(const ob::State* state) const {
  if (check_.checks_states_with_edges) return true;
  bool& known_free = state->as<State>()->known_free;
  known_free = known_free || check_.are_free(position_of(state).data(), 1);
  return known_free;
}

bool ValidityChecker::checkMotion(const ob::State* from, const ob::State* to) const {
  Position a = position_of(from);
  Position b = position_of(to);
  // An edge has the same points in both directions.
  if (std::ranges::lexicographical_compare(b, a)) std::swap(a, b);
  const auto check = [&] {
    if (check_.batch > 1) return is_free_in_batches(from, to, a, b);
    return isValid(to) && isValid(from) && is_free_between(a, b);
  };
  if (!edges_.is_free(a, b, check)) return false;
  from->as<State>()->known_free = to->as<State>()->known_free = true;
  return true;
}

bool ValidityChecker::checkMotion(const ob::State* /*from*/, const ob::State* /*to*/,
                                  std::pair<ob::State*, double>& /*last_valid*/) const {
  throw std::logic_error("no baseline asks for the last valid state of an edge");
}

bool ValidityChecker::is_free_between(Position a, Position b) const {
  return all_points_between(a, b, check_.resolution, point_,
                            [this] { return check_.are_free(point_.data(), 1); });
}

bool ValidityChecker::is_free_in_batches(const ob::State* from, const ob::State* to, Position a,
                                         Position b) const {
  int count = 0;
  const auto send = [&] {
    return count == 0 || check_.are_free(batch_.data(), std::exchange(count, 0));
  };
  const auto add = [&](Position position) {
    if (count == 0) batch_.clear();
    batch_.insert(batch_.end(), position.begin(), position.end());
    return ++count < check_.batch || send();
  };
  for (const ob::State* end : {to, from}) {
    if (!end->as<State>()->known_free && !add(position_of(end))) return false;
  }
  return all_points_between(a, b, check_.resolution, point_, [&] { return add(point_); }) && send();
}

}  // namespace bubblecover::detail

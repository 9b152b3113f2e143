#include "bubblecover/baseline/detail/validity_checker.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "bubblecover/baseline/detail/space.hpp"

namespace bubblecover::detail {

namespace ob = ompl::base;

ValidityChecker::ValidityChecker(ob::SpaceInformation* space, CollisionCheck check)
    : StateValidityChecker(space),
      MotionValidator(space),
      check_(std::move(check)),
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
    return add_end(to) && add_end(from) && add_points_between(a, b) && check_batch();
  };
  if (!edges_.is_free(a, b, check)) return false;
  from->as<State>()->known_free = to->as<State>()->known_free = true;
  return true;
}

bool ValidityChecker::checkMotion(const ob::State* /*from*/, const ob::State* /*to*/,
                                  std::pair<ob::State*, double>& /*last_valid*/) const {
  throw std::logic_error("no baseline asks for the last valid state of an edge");
}

inline bool ValidityChecker::add_point(Position a, Position b, double share) const {
  const std::size_t first = batch_size_ * a.size();
  if (batch_.size() == first) batch_.resize(first + a.size());
  for (std::size_t axis = 0; axis < a.size(); ++axis)
    batch_[first + axis] = a[axis] + share * (b[axis] - a[axis]);
  return ++batch_size_ < check_.batch || check_batch();
}

bool ValidityChecker::add_end(const ob::State* end) const {
  bool& known_free = end->as<State>()->known_free;
  if (known_free) return true;
  const bool may_be_free = add_point(position_of(end), position_of(end), 0);
  known_free = may_be_free && batch_size_ == 0;
  return may_be_free;
}

// In bisection order, which finds an obstacle soonest.
bool ValidityChecker::add_points_between(Position a, Position b) const {
  const double length = std::sqrt(squared_distance(a, b));
  const double steps = std::clamp(std::ceil(length / check_.resolution), 1.0, 0x1p62);
  const auto last = static_cast<std::uint64_t>(steps) - 1;
  for (std::uint64_t stride = std::bit_floor(last); stride > 0; stride /= 2) {
    for (std::uint64_t step = stride; step <= last; step += 2 * stride) {
      if (!add_point(a, b, static_cast<double>(step) / steps)) return false;
    }
  }
  return true;
}

bool ValidityChecker::check_batch() const {
  return batch_size_ == 0 || check_.are_free(batch_.data(), std::exchange(batch_size_, 0));
}

}  // namespace bubblecover::detail

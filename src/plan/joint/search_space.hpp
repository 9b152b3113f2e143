#pragma once

#include <numbers>
#include <span>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/robot/proof.hpp"

namespace bubblecover::detail {

using Pose = std::span<const double>;

inline constexpr double full_turn = 2 * std::numbers::pi;

/// One coordinate of the poses.
struct Axis {
  /// The range to draw from. Unless the axis is continuous, it holds the start and the goal.
  double low;
  double high;
  bool is_continuous = false;

  /// `value`, give or take whole turns that bring it nearest to `other`.
  double nearest_to(double other, double value) const {
    return is_continuous ? value + full_turn * std::round((other - value) / full_turn) : value;
  }
  /// Rounding never carries the result past either end, and so past a limit.
  static double between(double from, double to, double share) {
    return std::clamp(from + share * (to - from), std::min(from, to), std::max(from, to));
  }
};

inline double distance_between(Pose from, Pose to) {
  double squares = 0;
  for (std::size_t axis = 0; axis < from.size(); ++axis)
    squares += (to[axis] - from[axis]) * (to[axis] - from[axis]);
  return std::sqrt(squares);
}

/// What the planner for joint space needs of a field. Its work is counted in the builder.
class SearchSpace {
 public:
  /// The straight edge from a free pose to one within the limits. An edge that would take too many
  /// poses counts as blocked.
  virtual Proof prove(Pose from, Pose to) = 0;
  /// One bit for each of up to sixteen poses, as [pose][axis], that is blocked. A space for which
  /// that is no quicker than to try their edges returns 0.
  virtual unsigned find_blocked(std::span<const double> /*poses*/) { return 0; }
  /// Is told of each new node of a tree, and when the trees are finished.
  virtual void note_node(Pose /*node*/) {}
  virtual void finish_trees() {}

  std::vector<Axis> axes;
  /// The scale of the space, from which the length of a tree's edges follows.
  double diagonal = 0;
  /// The most that the cover may hold.
  std::size_t max_bubbles = 0;

 protected:
  ~SearchSpace() = default;
};

/// The corners of a path.
struct Polyline {
  std::size_t dimension = 1;
  /// Laid out as [corner][axis].
  std::vector<double> values;

  std::size_t size() const { return values.size() / dimension; }
  Pose operator[](std::size_t corner) const { return {&values[corner * dimension], dimension}; }
  std::span<double> operator[](std::size_t corner) {
    return {&values[corner * dimension], dimension};
  }
  void clear(std::size_t axes) {
    dimension = std::max<std::size_t>(axes, 1);
    values.clear();
  }
  /// `pose` must not be a corner of this path.
  void add(Pose pose) { values.insert(values.end(), pose.begin(), pose.end()); }

  double edge_length(std::size_t first) const {
    return distance_between((*this)[first], (*this)[first + 1]);
  }
  double length(std::size_t first, std::size_t last) const {
    double sum = 0;
    for (; first < last; ++first) sum += edge_length(first);
    return sum;
  }
  double length() const { return length(0, size() - 1); }
};

}  // namespace bubblecover::detail

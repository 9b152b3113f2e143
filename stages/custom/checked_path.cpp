#include "bubblecover/stages/custom/checked_path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "bubblecover/trajectory/options.hpp"

namespace bubblecover {
namespace {

void require(bool holds, std::string_view rule) {
  if (!holds) throw std::invalid_argument(fmt::format("the planner's path must {}", rule));
}

void check_form(const Trajectory& trajectory, int dimension) {
  const auto is_finite = [](double x) { return std::isfinite(x); };
  require(trajectory.segments() > 0, "have at least two corners, or one segment");
  require(trajectory.dimension == dimension, "have the dimension of the start");
  require(trajectory.order >= 1 && trajectory.order <= max_order,
          fmt::format("have an order from 1 to {}", max_order));
  require(trajectory.control_points.size() ==
              trajectory.segments() * (trajectory.order + 1) * dimension,
          "have order + 1 control points for each duration");
  require(std::ranges::all_of(trajectory.control_points, is_finite), "hold finite numbers");
  require(
      std::ranges::all_of(trajectory.durations, [&](double x) { return is_finite(x) && x >= 0; }),
      "have durations that are finite and not negative");
}

// Whether a Bezier curve of one coordinate stays from `low` to `high`. It lies between its least
// and its greatest control point, and halving it brings those ever closer to the curve.
bool stays_between(std::vector<double> points, double low, double high, int halvings = 20) {
  const auto is_within = [&](double x) { return low <= x && x <= high; };
  if (!is_within(points.front()) || !is_within(points.back())) return false;
  if (halvings == 0 || std::ranges::all_of(points, is_within)) return true;
  std::vector<double> first_half;
  for (std::size_t size = points.size(); size > 0; --size) {
    first_half.push_back(points.front());
    for (std::size_t k = 0; k + 1 < size; ++k) points[k] = (points[k] + points[k + 1]) / 2;
  }
  return stays_between(first_half, low, high, halvings - 1) &&
         stays_between(points, low, high, halvings - 1);
}

}  // namespace

template <int Dim>
Trajectory checked_path(Trajectory trajectory, const Query<Dim>& query, const Box<Dim>& bounds) {
  const std::size_t axes = query.start.size();
  check_form(trajectory, query.start.size());
  const double tolerance = 1e-6 * (norm(bounds.min) + norm(bounds.max));
  const auto snap = [&](std::span<double> point, const Point<Dim>& target, const char* rule) {
    require(distance(Point<Dim>(point), target) <= tolerance, rule);
    std::ranges::copy(target, point.begin());
  };
  const std::span all(trajectory.control_points);
  const std::size_t size = (trajectory.order + 1) * axes;
  snap(all.first(axes), query.start, "begin at the start");
  snap(all.last(axes), query.goal, "end at the goal");
  for (std::size_t first = 0; first < all.size(); first += size) {
    if (first > 0) {
      snap(all.subspan(first, axes), Point<Dim>(all.subspan(first - axes, axes)),
           "have no gap between its segments");
    }
    for (int axis = 0; axis < query.start.size(); ++axis) {
      std::vector<double> points;
      for (std::size_t i = first + axis; i < first + size; i += axes) points.push_back(all[i]);
      require(stays_between(points, bounds.min[axis], bounds.max[axis]), "stay within the bounds");
    }
  }
  return trajectory;
}

template Trajectory checked_path(Trajectory, const Query<2>&, const Box<2>&);
template Trajectory checked_path(Trajectory, const Query<3>&, const Box<3>&);
template Trajectory checked_path(Trajectory, const Query<any_dimension>&,
                                 const Box<any_dimension>&);

}  // namespace bubblecover

#include "bubblecover/stages/custom/check_path.hpp"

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

}  // namespace

template <int Dim>
void check_path(const Trajectory& trajectory, const Query<Dim>& query, const Box<Dim>& bounds) {
  const std::size_t axes = query.start.size();
  check_form(trajectory, query.start.size());
  // Enough for rounding, also far from the origin.
  const double tolerance = 1e-9 + 1e-14 * (norm(bounds.min) + norm(bounds.max));
  Point<Dim> reached = query.start;
  for (std::size_t i = 0; i < trajectory.segments(); ++i) {
    const auto points = trajectory.segment(i);
    require(distance(reached, Point<Dim>(points.first(axes))) <= tolerance,
            i == 0 ? "begin at the start" : "have no gap between its segments");
    reached = Point<Dim>(points.last(axes));
    require(bounds.depth(reached) > 0, "stay within the bounds");
  }
  require(distance(reached, query.goal) <= tolerance, "end at the goal");
}

template void check_path(const Trajectory&, const Query<2>&, const Box<2>&);
template void check_path(const Trajectory&, const Query<3>&, const Box<3>&);
template void check_path(const Trajectory&, const Query<any_dimension>&, const Box<any_dimension>&);

}  // namespace bubblecover

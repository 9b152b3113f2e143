#pragma once

#include <algorithm>
#include <cmath>

#include "bubblecover/cover/reusable/power_diagram.hpp"
#include "bubblecover/cover/reusable/route.hpp"

namespace bubblecover::detail {

/// Follows a polyline that bends at cusps through a power diagram. It writes the discs that it
/// passes, a corner between each two, and a lower bound on any path through those discs.
class DiscWalk {
 public:
  /// Begins at a point of the cell. `discs` are the real ones of the diagram.
  DiscWalk(const Cover<2>& discs, const PowerDiagram& diagram, const Point<2>& start,
           std::uint32_t cell, Route& route)
      : discs_(discs),
        diagram_(diagram),
        route_(route),
        at_(start),
        cell_(cell),
        is_taut_(holds(cell, start)) {
    route.path.bubbles.assign({cell});
    route.path.polyline.assign(start.begin(), start.end());
    route.path.cost = 0;
  }

  /// Begins the next straight stretch. `bend_at` does so itself.
  void head_for(const Point<2>& point) {
    const double length = distance(at_, point);
    heading_ = (1 / length) * (point - at_);
    route_.path.cost += length;
  }

  /// Goes straight to the cusp, and turns there towards `next`. False if the way leaves the discs.
  bool bend_at(const PowerDiagram::Cusp& cusp, double clearance, const Point<2>& next) {
    if (!go_to(cusp.point, cusp.cells)) return false;
    const Point<2> in = heading_;
    head_for(next);
    const Point<2> tension = heading_ - in;
    squared_saving_ = std::max(squared_saving_, clearance * clearance * dot(tension, tension));
    const std::uint32_t other = cusp.cells[cell_ == cusp.cells[0] ? 1 : 0];
    // A taut path crosses the portal here. One that stays in its disc could be shorter.
    if (dot(heading_, discs_[other].center - discs_[cell_].center) > 0) {
      slack_ += most_gain(discs_[cell_], discs_[other], tension);
      is_taut_ = is_taut_ && holds(cell_, cusp.point) && holds(other, cusp.point);
      enter(other, cusp.point);
    } else {
      is_taut_ = false;
    }
    pinned_ = route_.path.bubbles.size();
    return true;
  }

  /// Goes straight to a point of the cell. The polyline is dropped unless the bound proves it taut.
  bool end_at(const Point<2>& goal, std::uint32_t cell) {
    BubblePath& path = route_.path;
    if (!go_to(goal, {cell, cell})) return false;
    path.polyline.insert(path.polyline.end(), goal.begin(), goal.end());
    route_.best_saving = std::sqrt(squared_saving_);
    path.least_length = path.cost - slack_;
    if (!(is_taut_ && holds(cell, goal) && slack_ <= max_slack * path.cost)) path.polyline.clear();
    return true;
  }

 private:
  static constexpr double max_slack = 1e-4;

  bool holds(std::uint32_t disc, const Point<2>& point) const {
    const Point<2> offset = point - discs_[disc].center;
    return dot(offset, offset) <= (1 - 1e-12) * discs_.radii[disc] * discs_.radii[disc];
  }

  bool go_to(const Point<2>& target, const std::array<std::uint32_t, 2>& cells) {
    const Point<2> step = target - at_;
    std::vector<std::uint32_t>& chain = route_.path.bubbles;
    while (cell_ != cells[0] && cell_ != cells[1]) {
      const auto [next, share] = diagram_.leave(cell_, at_, step);
      if (next == none) return false;
      const Point<2> corner = at_ + std::clamp(share, 0.0, 1.0) * step;
      if (!holds(cell_, corner) || !holds(next, corner)) return false;
      // On a straight stretch, the disc before may reach as far as this one.
      if (const std::size_t size = chain.size(); size > pinned_ && holds(chain[size - 2], corner) &&
                                                 overlap(discs_[chain[size - 2]], discs_[next])) {
        chain.pop_back();
        route_.path.polyline.resize(2 * chain.size());
      }
      enter(next, corner);
    }
    at_ = target;
    return true;
  }

  void enter(std::uint32_t cell, const Point<2>& corner) {
    cell_ = cell;
    route_.path.bubbles.push_back(cell);
    route_.path.polyline.push_back(corner[0]);
    route_.path.polyline.push_back(corner[1]);
  }

  // An upper bound on dot(tension, x - at_) over the overlap of the two discs. The length less
  // these bounds is the Lagrangian dual, with the directions of the segments as its multipliers.
  double most_gain(const Bubble<2>& a, const Bubble<2>& b, const Point<2>& tension) const {
    const Point<2> u = at_ - a.center;
    const Point<2> v = at_ - b.center;
    // The most of dot(weight * radial, x - at_) in one disc.
    const auto in_disc = [](double weight, const Point<2>& radial, double radius) {
      const double squared = dot(radial, radial);
      return weight >= 0 ? weight * (radius * radius - squared) / 2 : -weight * 2 * radius * radius;
    };
    const double inverse = 1 / wedge(u, v);
    return in_disc(wedge(tension, v) * inverse, u, a.radius) +
           in_disc(wedge(u, tension) * inverse, v, b.radius);
  }

  const Cover<2>& discs_;
  const PowerDiagram& diagram_;
  Route& route_;
  Point<2> at_;
  Point<2> heading_;
  std::uint32_t cell_;
  /// This many discs at the front of the chain must stay, as they hold the start or form a bend.
  std::size_t pinned_ = 1;
  double slack_ = 0;
  double squared_saving_ = 0;
  bool is_taut_;
};

}  // namespace bubblecover::detail

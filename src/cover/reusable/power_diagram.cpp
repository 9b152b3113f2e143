#include "bubblecover/cover/reusable/power_diagram.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {
namespace {

constexpr double least_shrink = 1e-6;

Point<2> unit(const Point<2>& vector) { return (1 / std::max(norm(vector), 1e-300)) * vector; }

// The points x, relative to the centre of `own`, with no more power to it than to `other` are those
// with dot(x, other.center - own.center) at most this.
double border(const Bubble<2>& own, const Bubble<2>& other) {
  const Point<2> offset = other.center - own.center;
  return (dot(offset, offset) + (own.radius - other.radius) * (own.radius + other.radius)) / 2;
}

}  // namespace

PowerDiagram::PowerDiagram(const Cover<2>& cover, const BubbleIndex<2>& index) {
  Random random(0);
  for (std::size_t cell = 0; cell < cover.size(); ++cell) {
    const double shrink = least_shrink * (1 + random.uniform());
    discs_.push_back({cover[cell].center, (1 - shrink) * cover.radii[cell]});
  }
  std::vector<std::uint32_t> neighbours;
  for (std::uint32_t cell = 0; cell < cover.size(); ++cell) {
    InterruptScope::poll();
    index.find_overlapping(cover[cell], neighbours);
    std::erase(neighbours, cell);
    std::ranges::sort(neighbours);
    for (const std::uint32_t to : neighbours) {
      if (to > cell) {
        if (Portal portal{}; place_portal(cell, to, neighbours, portal))
          portals_.items.push_back(portal);
      } else if (const auto back = std::ranges::find(portals_[to], cell, &Portal::to);
                 back != portals_[to].end()) {
        const auto [ends, cusps, own] = *back;
        portals_.items.push_back({{ends[1], ends[0]}, {cusps[1], cusps[0]}, to});
      }
    }
    portals_.end_list();
    join_cusps(cell);
  }
  for (Cusp& cusp : cusps_) {
    if (wedge(cusp.chords[0], cusp.chords[1]) > 0)
      cusp.turn = norm(cusp.chords[0] + cusp.chords[1]);
  }
}

// Clips the common chord by the borders with the other neighbours. False if nothing is left.
bool PowerDiagram::place_portal(std::uint32_t cell, std::uint32_t to,
                                std::span<const std::uint32_t> neighbours, Portal& portal) {
  const Bubble<2>& own = discs_[cell];
  const Point<2> offset = discs_[to].center - own.center;
  const double gap = norm(offset);
  if (gap <= std::abs(own.radius - discs_[to].radius)) return false;
  const double along = border(own, discs_[to]) / gap;
  const double half = std::sqrt(std::max((own.radius - along) * (own.radius + along), 0.0));
  const Point<2> middle = (along / gap) * offset;
  const Point<2> leftwards{-offset[1] / gap, offset[0] / gap};
  std::array<double, 2> range{-half, half};
  for (const std::uint32_t other : neighbours) {
    if (other == to) continue;
    const Point<2> normal = discs_[other].center - own.center;
    const double room = border(own, discs_[other]) - dot(middle, normal);
    const double rate = dot(leftwards, normal);
    if (rate > 0) range[1] = std::min(range[1], room / rate);
    if (rate < 0) range[0] = std::max(range[0], room / rate);
    if (range[0] >= range[1] || (rate == 0 && room < 0)) return false;
  }
  portal.to = to;
  for (const int end : {0, 1}) {
    portal.ends[end] = own.center + (middle + range[end] * leftwards);
    portal.cusps[end] = none;
    if (range[end] != (end == 0 ? -half : half)) continue;
    portal.cusps[end] = static_cast<std::uint32_t>(cusps_.size());
    cusps_.push_back({portal.ends[end], {end == 0 ? cell : to, end == 0 ? to : cell}});
  }
  return true;
}

// Each arc of the boundary runs anticlockwise from a portal's left end to the next right end.
void PowerDiagram::join_cusps(std::uint32_t cell) {
  for (const Portal& before : portals_[cell]) {
    if (before.cusps[1] == none) continue;
    const Point<2>& from = before.ends[1];
    const Portal* next = nullptr;
    for (const Portal& after : portals_[cell]) {
      if (after.cusps[0] == none) continue;
      if (next == nullptr || wedge(next->ends[0] - from, after.ends[0] - from) < 0) next = &after;
    }
    if (next == nullptr) continue;
    cusps_[before.cusps[1]].chords[1] = unit(next->ends[0] - from);
    cusps_[next->cusps[0]].chords[0] = unit(from - next->ends[0]);
  }
}

void PowerDiagram::look_from(const Point<2>& point, std::uint32_t cell,
                             std::vector<std::uint32_t>& seen) const {
  look_out_of(cell, none, point, seen);
}

void PowerDiagram::look_from(const Cusp& cusp, std::vector<std::uint32_t>& seen) const {
  look_out_of(cusp.cells[0], cusp.cells[1], cusp.point, seen);
  look_out_of(cusp.cells[1], cusp.cells[0], cusp.point, seen);
  const Portal& own = *std::ranges::find(portals_[cusp.cells[0]], cusp.cells[1], &Portal::to);
  if (own.cusps[1] != none) seen.push_back(own.cusps[1]);
}

// Follows the view through each portal but that to `skipped`, narrowing it at each further one.
void PowerDiagram::look_out_of(std::uint32_t cell, std::uint32_t skipped, const Point<2>& eye,
                               std::vector<std::uint32_t>& seen) const {
  struct View {
    Point<2> right;
    Point<2> left;
    std::uint32_t cell;
    std::uint32_t came_from;
    double power;
  };
  thread_local std::vector<View> own_views;
  std::vector<View>& views = own_views;
  views.clear();
  for (const Portal& portal : portals_[cell]) {
    if (portal.to == skipped) continue;
    for (const std::uint32_t cusp : portal.cusps) {
      if (cusp != none) seen.push_back(cusp);
    }
    views.push_back(
        {portal.ends[0] - eye, portal.ends[1] - eye, portal.to, cell, power(portal.to, eye)});
  }
  while (!views.empty()) {
    const View view = views.back();
    views.pop_back();
    for (const Portal& portal : portals_[view.cell]) {
      if (portal.to == view.came_from) continue;
      const Point<2> right = portal.ends[0] - eye;
      const Point<2> left = portal.ends[1] - eye;
      if (!(std::min({wedge(right, left), wedge(view.right, left), wedge(right, view.left)}) > 0))
        continue;
      // Power rises along every line of sight. So rounding cannot lead a view round in a circle.
      const double farther = power(portal.to, eye);
      if (!(farther > view.power)) continue;
      const bool sees_right = wedge(view.right, right) > 0;
      const bool sees_left = wedge(left, view.left) > 0;
      if (sees_right && portal.cusps[0] != none) seen.push_back(portal.cusps[0]);
      if (sees_left && portal.cusps[1] != none) seen.push_back(portal.cusps[1]);
      views.push_back({sees_right ? right : view.right, sees_left ? left : view.left, portal.to,
                       view.cell, farther});
    }
  }
}

PowerDiagram::Crossing PowerDiagram::leave(std::uint32_t cell, const Point<2>& from,
                                           const Point<2>& step) const {
  const Bubble<2>& own = discs_[cell];
  const Point<2> start = from - own.center;
  Crossing first{none, std::numeric_limits<double>::infinity()};
  for (const Portal& portal : portals_[cell]) {
    const Bubble<2>& other = discs_[portal.to];
    const Point<2> normal = other.center - own.center;
    const double rate = dot(step, normal);
    if (!(rate > 0)) continue;
    const double share = (border(own, other) - dot(start, normal)) / rate;
    if (share < first.share) first = {portal.to, share};
  }
  return first;
}

}  // namespace bubblecover::detail

#include "bubblecover/cover/reusable/corner_roadmap.hpp"

#include <algorithm>
#include <utility>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/cover/reusable/disc_walk.hpp"
#include "bubblecover/cover/reusable/thinning.hpp"

namespace bubblecover::detail {
namespace {

// Of pairs of cusps that see each other, as in a wide field of thin posts.
constexpr std::size_t max_sightings = 30'000'000;
// An end counts as inside a disc within this share of its radius.
constexpr double inner_share = 1 - 1e-5;

// Whether a line through the cusp stays outside the polygon's corner there.
bool grazes_polygon(const PowerDiagram::Cusp& cusp, const Point<2>& direction) {
  // A side of the polygon counts, in spite of rounding.
  const double tolerance = 1e-9 * dot(direction, direction);
  return cusp.turn > 0 &&
         wedge(direction, cusp.chords[0]) * wedge(direction, cusp.chords[1]) >= -tolerance;
}

bool belongs_to(const PowerDiagram::Cusp& cusp, std::uint32_t cell) {
  return cusp.cells[0] == cell || cusp.cells[1] == cell;
}

// Whether a point of one of the cusp's cells lies beyond the side of the polygon in that cell.
bool is_behind(const PowerDiagram::Cusp& cusp, std::uint32_t cell, const Point<2>& point) {
  const Point<2> offset = point - cusp.point;
  return cell == cusp.cells[0] ? wedge(cusp.chords[0], offset) > 0
                               : wedge(cusp.chords[1], offset) < 0;
}

}  // namespace

CornerRoadmap::CornerRoadmap(const Backbone<2>& backbone)
    : backbone_(backbone),
      diagram_(backbone.cover, backbone.index),
      components_(diagram_.components()) {}

std::unique_ptr<CornerRoadmap> CornerRoadmap::build(const Backbone<2>& backbone,
                                                    const DenseCover<2>& dense) {
  auto roadmap = std::make_unique<CornerRoadmap>(backbone);
  if (!roadmap->connect_cusps()) return nullptr;
  const double unexplored = dense.is_complete ? 0 : dense.resolution / 2;
  for (const Cusp& cusp : roadmap->diagram_.cusps())
    roadmap->clearances_.push_back(depth_in(dense, cusp.point).depth + unexplored);
  return roadmap;
}

// Whether a line through the cusp stays out of the wedge between its two circles.
bool CornerRoadmap::grazes_discs(const Cusp& cusp, const Point<2>& direction) const {
  const auto outwards = [&](std::uint32_t cell) {
    return dot(direction, cusp.point - backbone_.cover[cell].center);
  };
  return outwards(cusp.cells[0]) * outwards(cusp.cells[1]) <= 0;
}

bool CornerRoadmap::connect_cusps() {
  const std::span<const Cusp> cusps = diagram_.cusps();
  Graph taut;
  // With the edges that arrive at any angle, the landmarks' distances are the true ones.
  Graph arriving;
  std::vector<double> positions;
  std::vector<std::uint32_t> components;
  std::vector<std::uint32_t> seen;
  std::size_t sightings = 0;
  for (const Cusp& cusp : cusps) {
    InterruptScope::poll();
    seen.clear();
    diagram_.look_from(cusp, seen);
    sightings += seen.size();
    if (sightings > max_sightings) return false;
    for (const std::uint32_t to : seen) {
      const Point<2> step = cusps[to].point - cusp.point;
      const bool departs = grazes_polygon(cusp, step);
      if (departs) arriving.items.push_back({to, norm(step)});
      if (departs && grazes_polygon(cusps[to], step))
        taut.items.push_back(arriving.items.back());
      else if (grazes_discs(cusp, step) && grazes_discs(cusps[to], step))
        first_edges_.items.push_back(to);
    }
    taut.end_list();
    arriving.end_list();
    first_edges_.end_list();
    positions.insert(positions.end(), cusp.point.begin(), cusp.point.end());
    components.push_back(components_[cusp.cells[0]]);
  }
  graph_ = {std::move(taut), std::move(positions)};
  graph_.place_landmarks(components, arriving, [&](std::uint32_t from, std::vector<Edge>& edges) {
    seen.clear();
    diagram_.look_from(cusps[from], seen);
    for (const std::uint32_t to : seen)
      edges.push_back({to, distance(cusps[from].point, cusps[to].point)});
  });
  return true;
}

CornerRoadmap::Entry CornerRoadmap::enter(const RouteEnd<2>& end) const {
  thread_local std::vector<std::uint32_t> found;
  const auto gap = [&](std::uint32_t cell) {
    const auto [center, radius] = backbone_.cover[cell];
    return std::pair(distance(center, end.point) - inner_share * radius, cell);
  };
  backbone_.index.find_overlapping(end.bubble, found);
  if (found.empty()) return {};
  Entry entry{end.point};
  if (const auto [outside, nearest] = gap(std::ranges::min(found, {}, gap)); outside > 0) {
    const auto [center, radius] = backbone_.cover[nearest];
    // Deep enough for the disc to overlap any other that holds the point.
    const double depth = 2 * min_overlap * radius;
    entry.point = center + ((radius - depth) / distance(center, end.point)) * (end.point - center);
    backbone_.index.find_overlapping({entry.point, 0}, found);
    found.push_back(nearest);
    entry.via = nearest;
  }
  entry.cell = std::ranges::min(found, {}, [&](std::uint32_t cell) {
    return std::pair(diagram_.power(cell, entry.point), cell);
  });
  return entry;
}

void CornerRoadmap::link(const Point<2>& end, const Entry& entry, std::uint32_t other_cell,
                         Links& links) const {
  thread_local std::vector<std::uint32_t> seen;
  const std::span<const Cusp> cusps = diagram_.cusps();
  // A path that enters the polygon's corner at a cusp must end in one of that cusp's cells.
  const auto leads_on = [&](const Cusp& cusp, const Point<2>& from) {
    return grazes_polygon(cusp, cusp.point - from) || belongs_to(cusp, other_cell);
  };
  const auto add = [&](std::uint32_t to, double length, std::uint32_t via) {
    links.edges.push_back({to, length});
    links.vias.push_back(via);
  };
  seen.clear();
  links.edges.clear();
  links.vias.clear();
  diagram_.look_from(entry.point, entry.cell, seen);
  for (const std::uint32_t number : seen) {
    const Cusp& cusp = cusps[number];
    if (leads_on(cusp, entry.point)) add(number, distance(end, cusp.point), none);
    if (!belongs_to(cusp, entry.cell) || !is_behind(cusp, entry.cell, entry.point)) continue;
    const double length = distance(end, cusp.point);
    add(number, length, none);
    for (const std::uint32_t to : first_edges_[number]) {
      if (leads_on(cusps[to], cusp.point))
        add(to, length + distance(cusp.point, cusps[to].point), number);
    }
  }
}

bool CornerRoadmap::find_bends(const RouteEnd<2>& start, const Entry& from, const RouteEnd<2>& goal,
                               const Entry& to, std::vector<std::uint32_t>& bends) const {
  thread_local Links sources;
  thread_local Links targets;
  thread_local GraphRoute found;
  link(start.point, from, to.cell, sources);
  link(goal.point, to, from.cell, targets);
  if (!graph_.find_route(sources.edges, targets.edges, goal.point, found)) return false;
  bends.assign({sources.vias[found.source]});
  bends.insert(bends.end(), found.nodes.begin(), found.nodes.end());
  bends.push_back(targets.vias[found.target]);
  std::erase(bends, none);
  return true;
}

bool CornerRoadmap::find_route(const RouteEnd<2>& start, const RouteEnd<2>& goal,
                               Route& route) const {
  const Entry from = enter(start);
  const Entry to = enter(goal);
  if (from.cell == none || to.cell == none || components_[from.cell] != components_[to.cell])
    return false;
  const auto walk_along = [&](std::span<const std::uint32_t> bends) {
    const std::span<const Cusp> cusps = diagram_.cusps();
    DiscWalk walk(backbone_.cover, diagram_, from.point, from.cell, route);
    const auto point = [&](std::size_t i) {
      return i < bends.size() ? cusps[bends[i]].point : to.point;
    };
    walk.head_for(point(0));
    for (std::size_t i = 0; i < bends.size(); ++i) {
      if (!walk.bend_at(cusps[bends[i]], clearances_[bends[i]], point(i + 1))) return false;
    }
    return walk.end_at(to.point, to.cell);
  };
  thread_local std::vector<std::uint32_t> bends;
  if (!walk_along({}) && !(find_bends(start, from, goal, to, bends) && walk_along(bends)))
    return false;
  if (from.via == none && to.via == none) return true;
  std::vector<std::uint32_t>& chain = route.path.bubbles;
  if (from.via != none && from.via != chain.front()) chain.insert(chain.begin(), from.via);
  if (to.via != none && to.via != chain.back()) chain.push_back(to.via);
  route.path.polyline.clear();
  return true;
}

std::size_t CornerRoadmap::bytes() const {
  return diagram_.bytes() + bytes_of(components_) + graph_.bytes() + first_edges_.bytes() +
         bytes_of(clearances_);
}

}  // namespace bubblecover::detail

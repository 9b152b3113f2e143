#include "bubblecover/cover/reusable/thinning.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/cover/reusable/backbone.hpp"
#include "bubblecover/cover/reusable/power_diagram.hpp"

namespace bubblecover::detail {
namespace {

constexpr int max_corner_rounds = 8;
// A corner gets another bubble if that may save this share of the radius of those that form it.
constexpr double min_corner_saving = 0.05;

// Whether three bubbles that overlap in pairs have a point in common. They lack one exactly if the
// point of equal power to all three lies between their centres and outside them.
template <int Dim>
bool share_a_point(const Bubble<Dim>& a, const Bubble<Dim>& b, const Bubble<Dim>& c) {
  const Point<Dim> u = b.center - a.center;
  const Point<Dim> v = c.center - a.center;
  const double uu = dot(u, u);
  const double uv = dot(u, v);
  const double vv = dot(v, v);
  const double along_u = (uu + a.radius * a.radius - b.radius * b.radius) / 2;
  const double along_v = (vv + a.radius * a.radius - c.radius * c.radius) / 2;
  // The point is (s u + t v) / determinant.
  const double determinant = uu * vv - uv * uv;
  const double s = along_u * vv - along_v * uv;
  const double t = along_v * uu - along_u * uv;
  const bool is_between = s > 0 && t > 0 && s + t < determinant;
  return !is_between || s * along_u + t * along_v < a.radius * a.radius * determinant;
}

// Whether the neighbours are connected by their overlaps inside the bubble. It reorders them.
template <int Dim>
bool are_joined_within(const Bubble<Dim>& bubble, std::vector<Bubble<Dim>>& neighbours) {
  std::size_t reached = 1;
  for (std::size_t from = 0; from < reached && reached < neighbours.size(); ++from) {
    for (std::size_t to = reached; to < neighbours.size(); ++to) {
      if (overlap(neighbours[from], neighbours[to]) &&
          share_a_point(bubble, neighbours[from], neighbours[to]))
        std::swap(neighbours[to], neighbours[reached++]);
    }
  }
  return reached == neighbours.size();
}

// Any would do. A major one ends the way to the backbone, and a deep overlap leaves room.
template <int Dim>
std::uint32_t best_parent(const DenseCover<Dim>& dense, const Bubble<Dim>& bubble,
                          std::span<const std::uint32_t> neighbours) {
  return std::ranges::min(neighbours, {}, [&](std::uint32_t number) {
    const auto [center, radius] = dense.cover[number];
    return std::tuple<bool, double, std::uint32_t>(
        dense.is_minor[number], distance(center, bubble.center) - radius, number);
  });
}

}  // namespace

template <int Dim>
Parents thin_out(const DenseCover<Dim>& dense) {
  Parents parents(dense.cover.size());
  std::iota(parents.begin(), parents.end(), 0);
  std::vector<std::uint32_t> found;
  std::vector<Bubble<Dim>> neighbours;
  // The latest first, as they add least. The second pass takes those that a later one held in
  // place.
  for (int pass = 0; pass < 2; ++pass) {
    for (auto number = static_cast<std::uint32_t>(parents.size()); number-- > 0;) {
      if (!dense.is_minor[number] || parents[number] != number) continue;
      InterruptScope::poll();
      const Bubble<Dim> bubble = dense.cover[number];
      dense.index.find_overlapping(bubble, found);
      std::erase_if(found, [&](std::uint32_t n) { return n == number || parents[n] != n; });
      if (found.empty()) continue;
      // Rounding in `share_a_point` depends on the order, which the index does not fix.
      std::ranges::sort(found);
      neighbours.clear();
      for (const std::uint32_t neighbour : found) neighbours.push_back(dense.cover[neighbour]);
      if (are_joined_within(bubble, neighbours))
        parents[number] = best_parent(dense, bubble, found);
    }
  }
  return parents;
}

Depth depth_in(const DenseCover<2>& dense, const Point<2>& point) {
  thread_local std::vector<std::uint32_t> found;
  dense.index.find_overlapping({point, 0}, found);
  Depth deepest;
  for (const std::uint32_t number : found) {
    const double depth = dense.cover.radii[number] - distance(dense.cover[number].center, point);
    if (std::tie(depth, number) > std::tie(deepest.depth, deepest.bubble))
      deepest = {depth, number};
  }
  return deepest;
}

void restore_corners(const DenseCover<2>& dense, Parents& parents) {
  BubbleIndex<2> restored;
  for (int round = 0; round < max_corner_rounds; ++round) {
    const Backbone<2> backbone(dense.cover, parents);
    const PowerDiagram diagram(backbone.cover, backbone.index);
    std::vector<std::tuple<double, std::uint32_t, double, double>> wanted;
    for (const PowerDiagram::Cusp& cusp : diagram.cusps()) {
      if (!(cusp.turn > 0)) continue;
      const auto [depth, bubble] = depth_in(dense, cusp.point);
      const double scale =
          std::sqrt(backbone.cover.radii[cusp.cells[0]] * backbone.cover.radii[cusp.cells[1]]);
      if (depth * cusp.turn > min_corner_saving * scale && parents[bubble] != bubble)
        wanted.emplace_back(-depth, bubble, cusp.point[0], cusp.point[1]);
    }
    if (wanted.empty()) return;
    std::ranges::sort(wanted);
    restored.clear();
    for (const auto& [order, bubble, x, y] : wanted) {
      if (restored.covers({x, y}, 0)) continue;
      restored.add(dense.cover[bubble]);
      parents[bubble] = bubble;
    }
  }
}

template Parents thin_out(const DenseCover<2>&);
template Parents thin_out(const DenseCover<3>&);
template Parents thin_out(const DenseCover<any_dimension>&);

}  // namespace bubblecover::detail

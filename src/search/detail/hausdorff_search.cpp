#include "bubblecover/search/detail/hausdorff_search.hpp"

#include <functional>
#include <limits>

#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {
namespace {

constexpr std::uint32_t no_parent = std::numeric_limits<std::uint32_t>::max();
constexpr double rounding = 1e-12;

template <int Dim>
bool holds(const Bubble<Dim>& bubble, const Point<Dim>& point) {
  return distance(bubble.center, point) <= bubble.radius;
}

// The smallest ball around the goal that contains every bubble that holds it.
template <int Dim>
Ball<Dim> around_targets(const Cover<Dim>& cover, const Point<Dim>& goal) {
  Ball<Dim> ball{goal, 0};
  for (std::size_t i = 0; i < cover.size(); ++i) {
    if (!holds(cover[i], goal)) continue;
    ball.radius = std::max(ball.radius, distance(cover[i].center, goal) + cover.radii[i]);
  }
  return ball;
}

}  // namespace

template <int Dim>
std::optional<BubblePath> HausdorffSearch<Dim>::shortest_path(const Cover<Dim>& cover,
                                                              const Query<Dim>& query) {
  graph_.assign(cover);
  nodes_.assign(cover.size(), {std::numeric_limits<double>::infinity(), no_parent, false});
  heap_.clear();
  // The Hausdorff distance obeys the triangle inequality, so the distance to this ball is a
  // consistent A* heuristic.
  const Ball<Dim> targets = around_targets(cover, query.goal);
  const auto update_node = [&](std::uint32_t number, double cost, std::uint32_t parent) {
    nodes_[number] = {cost, parent, false};
    // An edge costs at least the distance between the centres plus the decrease in radius. So a
    // neighbour can lower this cost only if its own cost, its radius and that distance add up to
    // less than the bound.
    graph_.set_cost_bound(number, (cost + cover.radii[number]) * (1 + rounding));
    heap_.emplace_back(cost + hausdorff_distance(cover[number], targets), number);
    std::ranges::push_heap(heap_, std::greater());
  };
  for (std::uint32_t number = 0; number < cover.size(); ++number) {
    if (holds(cover[number], query.start)) update_node(number, 0, no_parent);
  }

  while (!heap_.empty()) {
    std::ranges::pop_heap(heap_, std::greater());
    const std::uint32_t current = heap_.back().second;
    heap_.pop_back();
    if (std::exchange(nodes_[current].settled, true)) continue;
    InterruptScope::poll();
    const Bubble<Dim> from = cover[current];
    if (holds(from, query.goal)) return trace_back(current);
    graph_.set_cost_bound(current, 0);
    const double cost_so_far = nodes_[current].cost + from.radius;
    for (const std::uint32_t next : graph_.neighbors(current, cost_so_far)) {
      const double cost = nodes_[current].cost + hausdorff_distance(from, cover[next]);
      if (cost < nodes_[next].cost) update_node(next, cost, current);
    }
  }
  return std::nullopt;
}

template <int Dim>
BubblePath HausdorffSearch<Dim>::trace_back(std::uint32_t last) const {
  BubblePath path{{}, nodes_[last].cost};
  for (std::uint32_t number = last; number != no_parent; number = nodes_[number].parent) {
    path.bubbles.push_back(number);
  }
  std::ranges::reverse(path.bubbles);
  return path;
}

template class HausdorffSearch<2>;
template class HausdorffSearch<3>;
template class HausdorffSearch<any_dimension>;

}  // namespace bubblecover

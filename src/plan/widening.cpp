#include "bubblecover/plan/widening.hpp"

#include <algorithm>
#include <limits>

#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {
namespace {

template <int Dim>
double depth_in(const Bubble<Dim>& bubble, const Point<Dim>& point) {
  return bubble.radius - distance(bubble.center, point);
}

/// Whether `larger` overlaps `neighbor` nearly as widely as `bubble` does, or more.
template <int Dim>
bool keeps_overlap(const Bubble<Dim>& larger, const Bubble<Dim>& bubble,
                   const Bubble<Dim>& neighbor) {
  return overlap(larger, neighbor) && overlap_between(larger, neighbor).width() >
                                          0.9 * overlap_between(bubble, neighbor).width();
}

}  // namespace

template <int Dim>
Widening<Dim>::Widening(CoverBuilder<Dim>& builder, const Budget& budget)
    : builder_(builder), budget_(budget) {}

template <int Dim>
std::size_t Widening<Dim>::room_for_bubbles() const {
  if (!budget_.max_bubbles) return std::numeric_limits<std::size_t>::max();
  return std::max<std::int64_t>(0, *budget_.max_bubbles - std::ssize(builder_.cover().radii));
}

template <int Dim>
std::uint32_t Widening<Dim>::add(const Bubble<Dim>& bubble) {
  builder_.add(bubble);
  return static_cast<std::uint32_t>(builder_.cover().size() - 1);
}

// The radius is 0 for those beyond the budget.
template <int Dim>
std::vector<double> Widening<Dim>::measure(const std::vector<Point<Dim>>& centers) {
  InterruptScope::poll(4);
  std::vector<double> radii(centers.size());
  if (room_for_bubbles() > 0) builder_.measure(centers, radii);
  return radii;
}

// Puts a bubble in the middle of each overlap that is much narrower than its two bubbles.
template <int Dim>
auto Widening<Dim>::with_narrows_filled(const Links& links) -> Links {
  std::vector<Point<Dim>> centers;
  std::vector<std::size_t> places;
  for (std::size_t index = 0; index + 1 < links.size(); ++index) {
    const Bubble<Dim>& first = links[index].bubble;
    const Bubble<Dim>& second = links[index + 1].bubble;
    const detail::Overlap shared = overlap_between(first, second);
    if (shared.width() > 0.75 * std::min(first.radius, second.radius)) continue;
    centers.push_back(first.center + shared.middle() * (second.center - first.center));
    places.push_back(index);
  }
  const std::vector<double> radii = measure(centers);
  Links filled;
  for (std::size_t index = 0, next = 0; index < links.size(); ++index) {
    filled.push_back(links[index]);
    if (next == places.size() || places[next] != index) continue;
    const Bubble<Dim> middle{centers[next], radii[next]};
    ++next;
    const Bubble<Dim>& after = links[index + 1].bubble;
    if (builder_.large_enough(middle.radius) && keeps_overlap(middle, after, links[index].bubble) &&
        keeps_overlap(middle, links[index].bubble, after)) {
      filled.push_back({middle});
    }
  }
  return filled;
}

// The field's gradient at each centre, by differences: every field answers those, and in one call.
template <int Dim>
std::vector<Point<Dim>> Widening<Dim>::directions_away(const Links& links) {
  constexpr double step = 0.02;
  const int n = builder_.cover().dimension();
  std::vector<Point<Dim>> probes;
  for (const Link& link : links) {
    for (int axis = 0; axis < n; ++axis) {
      probes.emplace_back(link.bubble.center)[axis] += step * link.bubble.radius;
    }
  }
  const std::vector<double> radii = measure(probes);
  std::vector<Point<Dim>> gradients(links.size(), Point<Dim>::filled(n, 0));
  for (std::size_t index = 0; index < links.size(); ++index) {
    for (int axis = 0; axis < n; ++axis) {
      gradients[index][axis] = (radii[index * n + axis] / links[index].bubble.radius - 1) / step;
    }
  }
  return gradients;
}

// A bubble that moves away from its obstacle grows as fast as it moves, and so holds all that it
// held, until it meets another obstacle. This looks for that place in a few rounds.
template <int Dim>
std::vector<Bubble<Dim>> Widening<Dim>::inflated(const Links& links) {
  std::vector<Point<Dim>> directions = directions_away(links);
  std::vector<Bubble<Dim>> largest;
  std::vector<double> shifts;
  for (std::size_t index = 0; index < links.size(); ++index) {
    const double slope = norm(directions[index]);
    const bool is_distance = slope > 0.8 && slope < 1.25;
    if (is_distance) directions[index] = (1 / slope) * directions[index];
    largest.push_back(links[index].bubble);
    shifts.push_back(is_distance ? 3 * largest.back().radius : 0);
  }
  for (int round = 0; round < 3; ++round) {
    std::vector<Point<Dim>> centers;
    for (std::size_t index = 0; index < links.size(); ++index) {
      if (shifts[index] == 0) continue;
      centers.push_back(links[index].bubble.center + shifts[index] * directions[index]);
    }
    const std::vector<double> radii = measure(centers);
    for (std::size_t index = 0, next = 0; index < links.size(); ++index) {
      double& shift = shifts[index];
      if (shift == 0) continue;
      const Bubble<Dim> moved{centers[next], radii[next]};
      ++next;
      const double radius = links[index].bubble.radius;
      const double lost = radius + shift - moved.radius;
      if (lost < 0.05 * radius) {
        largest[index] = moved;
        shift = shift < 2 * radius ? 0 : 2.5 * shift;
      } else {
        // The other obstacle is taken to lie straight ahead.
        shift -= std::max(0.55 * lost, 0.35 * shift);
        if (radius + shift < 1.1 * largest[index].radius) shift = 0;
      }
    }
  }
  return largest;
}

template <int Dim>
Chain Widening<Dim>::widened(const Chain& chain, const Query<Dim>& query) {
  if (chain.size() == 1) return {chain[0]};
  Links links;
  for (const std::uint32_t number : without_narrows(builder_.cover(), chain, query)) {
    links.push_back({builder_.cover()[number], number});
  }
  for (int round = 0; round < 2; ++round) links = with_narrows_filled(links);
  const std::vector<Bubble<Dim>> larger = inflated(links);
  for (std::size_t index = 0; index < links.size(); ++index) {
    const Bubble<Dim>& own = links[index].bubble;
    const auto keeps = [&](bool is_end, const Point<Dim>& end, std::size_t neighbor) {
      return is_end ? depth_in(larger[index], end) > 0.5 * depth_in(own, end)
                    : keeps_overlap(larger[index], own, links[neighbor].bubble);
    };
    if (larger[index].radius > own.radius && builder_.large_enough(larger[index].radius) &&
        keeps(index == 0, query.start, index - 1) &&
        keeps(index + 1 == links.size(), query.goal, index + 1)) {
      links[index] = {larger[index]};
    }
  }
  const auto is_new = [](const Link& link) { return !link.number; };
  if (static_cast<std::size_t>(std::ranges::count_if(links, is_new)) > room_for_bubbles()) {
    return chain;
  }
  Chain wide;
  for (const Link& link : links) wide.push_back(link.number ? *link.number : add(link.bubble));
  return wide;
}

template <int Dim>
std::optional<std::uint32_t> Widening<Dim>::cover_point(const Point<Dim>& position) {
  const Bubble<Dim> own{position, measure({position})[0]};
  if (!(own.radius > 0)) return std::nullopt;
  // A bubble beside a wall is tiny, and grows in several stages.
  Bubble<Dim> largest = own;
  for (int stage = 0; stage < 3; ++stage) {
    const Bubble<Dim> larger = inflated({{largest}})[0];
    if (!(depth_in(larger, position) > 0.5 * own.radius)) break;
    const bool may_grow = larger.radius > 10 * largest.radius;
    largest = larger;
    if (!may_grow) break;
  }
  return add(largest);
}

template <int Dim>
void Widening<Dim>::cover_line(const Point<Dim>& position, const Point<Dim>& offset) {
  double share = 0;
  for (int count = 0; count < 8 && share < 1; ++count) {
    const Point<Dim> point = position + share * offset;
    const std::optional<std::uint32_t> number = cover_point(point);
    if (!number || norm(offset) == 0) return;
    share += 0.9 * coasting_seconds(builder_.cover(), *number, point, offset);
  }
}

template class Widening<2>;
template class Widening<3>;
template class Widening<any_dimension>;

}  // namespace bubblecover

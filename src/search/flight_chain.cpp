#include "bubblecover/search/flight_chain.hpp"

#include <algorithm>
#include <optional>

namespace bubblecover {
namespace {

/// 0 unless the bubbles count as joined.
template <int Dim>
double width_between(const Bubble<Dim>& first, const Bubble<Dim>& second) {
  return overlap(first, second) ? overlap_between(first, second).width() : 0;
}

/// How many bubbles at the beginning of a chain are not needed to hold `end`.
template <int Dim, typename Iterator>
std::ptrdiff_t spare_at_end(const Cover<Dim>& cover, const Iterator& first, const Iterator& last,
                            const Point<Dim>& end) {
  const auto depth_in = [&](const Iterator& at) {
    return cover.radii[*at] - distance(cover[*at].center, end);
  };
  Iterator kept = first;
  for (Iterator at = first + 1; at != last && depth_in(at) > 0; ++at) {
    if (depth_in(at) >= std::min(0.5 * depth_in(first), 0.1 * cover.radii[*at])) kept = at;
  }
  return kept - first;
}

}  // namespace

template <int Dim>
Chain without_narrows(const Cover<Dim>& cover, const Chain& chain, const Query<Dim>& query) {
  Chain kept;
  const auto first = chain.begin() + spare_at_end(cover, chain.begin(), chain.end(), query.start);
  const auto last =
      chain.end() - spare_at_end(cover, chain.rbegin(), std::reverse_iterator(first), query.goal);
  for (const std::uint32_t number : std::span(first, last)) {
    const Bubble<Dim> next = cover[number];
    while (kept.size() >= 2) {
      const Bubble<Dim> before = cover[kept.end()[-2]];
      const Bubble<Dim> between = cover[kept.back()];
      const double direct = width_between(before, next);
      if (direct == 0 ||
          direct < 0.98 * std::min(width_between(before, between), width_between(between, next))) {
        break;
      }
      kept.pop_back();
    }
    kept.push_back(number);
  }
  return kept;
}

template <int Dim>
Chain joined(const Cover<Dim>& cover, const Chain& lead, const Chain& chain) {
  Chain result = lead;
  for (std::size_t count = lead.size(); count > 0; --count) {
    const Bubble<Dim> last = cover[lead[count - 1]];
    if (count < lead.size()) result.push_back(lead[count - 1]);
    double widest = 0;
    std::size_t join = 0;
    for (std::size_t index = 0; index < chain.size(); ++index) {
      const double width = width_between(last, cover[chain[index]]);
      widest = std::max(widest, width);
      if (width > 0.8 * widest) join = index;
    }
    if (widest <= (count > 1 ? 0.4 * std::min(last.radius, cover.radii[chain[join]]) : 0)) continue;
    if (chain[join] == result.back()) ++join;
    result.insert(result.end(), chain.begin() + static_cast<std::ptrdiff_t>(join), chain.end());
    return result;
  }
  return chain;
}

template <int Dim>
Chain with_room_to_coast(const Cover<Dim>& cover, const Chain& chain, const Point<Dim>& position,
                         const Point<Dim>& velocity, double seconds) {
  Chain lead;
  double reached = 0;
  do {
    // The next bubble must take over before the last one ends.
    const double from = 0.9 * reached;
    const Point<Dim> point = position + from * velocity;
    std::optional<std::uint32_t> best;
    double longest = 1.05 * reached;
    for (std::uint32_t number = 0; number < cover.size(); ++number) {
      const double until = from + coasting_seconds(cover, number, point, velocity);
      if (until <= longest || (!lead.empty() && !overlap(cover[lead.back()], cover[number])))
        continue;
      longest = until;
      best = number;
    }
    if (!best) break;
    lead.push_back(*best);
    reached = longest;
  } while (reached < seconds);
  return joined(cover, lead, chain);
}

#define BUBBLECOVER_INSTANTIATE(Dim)                                                    \
  template Chain without_narrows(const Cover<Dim>&, const Chain&, const Query<Dim>&);   \
  template Chain joined(const Cover<Dim>&, const Chain&, const Chain&);                 \
  template Chain with_room_to_coast(const Cover<Dim>&, const Chain&, const Point<Dim>&, \
                                    const Point<Dim>&, double);
BUBBLECOVER_INSTANTIATE(2)
BUBBLECOVER_INSTANTIATE(3)
BUBBLECOVER_INSTANTIATE(any_dimension)
#undef BUBBLECOVER_INSTANTIATE

}  // namespace bubblecover

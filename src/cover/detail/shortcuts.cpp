#include "bubblecover/cover/detail/shortcuts.hpp"

#include <limits>

namespace bubblecover::detail {
namespace {

// The stretches' shares of the route: the first, the factor to the next, and the least. Those of
// one length begin at most a share of that length apart.
constexpr double first_share = 0.7;
constexpr double share_factor = 0.65;
constexpr double least_share = 0.1;
constexpr double stretch_spacing = 0.5;
// String pulling removes about this much excess for free, since the path need not pass the centres:
// a share of the stretch, plus one of the mean distance between its centres.
constexpr double zigzag_share = 0.02;
constexpr double zigzag_spacings = 0.75;
// A bubble is tested for overlap with this many of those that follow.
constexpr std::size_t loop_window = 8;
// A shortcut slides with this radius, in half widths of the narrowest passage.
constexpr double shortcut_radius = 1.3;
constexpr double shortcut_cosine = 0.5;

}  // namespace

void Shortcuts::run(CoverBuilder<3>& builder, std::vector<Step>& route, double min_gain) {
  drop_loops(route);
  if (route.size() < 4) return;
  double share = first_share;
  while (share > least_share) {
    const int stretches = 1 + static_cast<int>(std::ceil((1 - share) / (stretch_spacing * share)));
    for (int i = 0; i < stretches; ++i) {
      const double length = along_.back();
      const auto index_at = [&](double place) {
        const std::size_t after =
            std::ranges::lower_bound(along_.begin() + 1, along_.end() - 1, place) - along_.begin();
        return place - along_[after - 1] < along_[after] - place ? after - 1 : after;
      };
      const double begin = length * (1 - share) * i / (stretches - 1);
      std::size_t from = index_at(begin);
      std::size_t to = index_at(begin + share * length);
      if (to < from + 3) continue;
      const double stretch = along_[to] - along_[from];
      const double excess = stretch - distance(route[from].bubble.center, route[to].bubble.center);
      const double spacing = stretch / static_cast<double>(to - from);
      if (excess < min_gain * length + zigzag_share * stretch + zigzag_spacings * spacing) continue;
      // A walk from the tighter end fails sooner, if it fails.
      if (route[to].bubble.radius < route[from].bubble.radius) std::swap(from, to);
      if (bridge(builder, route, from, to)) drop_loops(route);
    }
    share *= share_factor;
  }
}

// Goes from each bubble to the last of the next few that it overlaps.
void Shortcuts::drop_loops(std::vector<Step>& route) {
  std::size_t kept = 1;
  for (std::size_t i = 0; i + 1 < route.size(); ++kept) {
    std::size_t next = std::min(i + loop_window, route.size() - 1);
    while (next > i + 1 && !overlap_well(route[i].bubble, route[next].bubble)) --next;
    route[kept] = route[next];
    i = next;
  }
  route.resize(kept);
  measure(route);
}

void Shortcuts::measure(const std::vector<Step>& route) {
  along_.assign(1, 0);
  for (std::size_t i = 1; i < route.size(); ++i)
    along_.push_back(along_.back() + distance(route[i - 1].bubble.center, route[i].bubble.center));
}

// Walks from one bubble of the route towards another, which may come before it. The walk replaces
// the part of the route that it is shorter than, even if it meets the route earlier.
bool Shortcuts::bridge(CoverBuilder<3>& builder, std::vector<Step>& route, std::size_t from,
                       std::size_t to) {
  const double width = builder.robot_radius() + builder.min_radius();
  SlidingWalk walk;
  bool goes_on =
      walk.begin(route[from], route[to].bubble.center,
                 {shortcut_radius * width, shortcut_cosine, std::numeric_limits<int>::max()});
  bridge_.clear();
  double walked = 0;
  double best_saving = 0;
  std::size_t best_steps = 0;
  std::size_t best_end = from;
  while (goes_on && best_end != to && builder.next_refinement()) {
    Point<3> gradient;
    const Point<3> previous = walk.last().bubble.center;
    const double radius = builder.measure(walk.next(), gradient);
    const SlidingWalk::Outcome outcome = walk.take(radius, gradient, builder);
    if (outcome == SlidingWalk::Outcome::stuck) break;
    if (outcome == SlidingWalk::Outcome::retrying) continue;
    const Bubble<3>& bubble = bridge_.emplace_back(walk.last()).bubble;
    walked += distance(previous, bubble.center);
    for (std::size_t end = to; end != from; end = to < from ? end + 1 : end - 1) {
      if (!overlap_well(bubble, route[end].bubble)) continue;
      const double saving = std::abs(along_[end] - along_[from]) - walked -
                            distance(bubble.center, route[end].bubble.center);
      if (saving > best_saving) {
        best_saving = saving;
        best_steps = bridge_.size();
        best_end = end;
      }
      break;
    }
    goes_on = walk.aim();
  }
  if (best_steps == 0) return false;
  bridge_.resize(best_steps);
  if (to < from) std::ranges::reverse(bridge_);
  const auto [low, high] = std::minmax(from, best_end);
  route.insert(route.erase(route.begin() + low + 1, route.begin() + high), bridge_.begin(),
               bridge_.end());
  return true;
}

}  // namespace bubblecover::detail

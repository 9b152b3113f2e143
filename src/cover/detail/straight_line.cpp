#include "bubblecover/cover/detail/straight_line.hpp"

#include <algorithm>
#include <utility>

namespace bubblecover::detail {
namespace {

// Only this share of a radius counts as covered, so that neighbours overlap.
constexpr double covered_share = 0.97;
constexpr std::size_t max_bubbles_on_line = 96;
// In a batch, a stretch gets up to this many points.
constexpr std::size_t max_points_per_stretch = 15;

}  // namespace

template <int Dim>
bool StraightLine<Dim>::prove(CoverBuilder<Dim>& builder, int batch) {
  const Cover<Dim>& cover = builder.cover();
  const Bubble<Dim> start = cover[0];
  const Bubble<Dim> goal = cover[1];
  start_ = start.center;
  length_ = distance(start_, goal.center);
  direction_ = (length_ > 0 ? 1 / length_ : 0) * (goal.center - start_);
  // The line from an end in a tight spot needs bubbles as small as that end's.
  min_radius_ = std::min({builder.min_radius(), start.radius / 2, goal.radius / 2});
  intervals_.assign({{0, start.radius, 0, 1}, {length_, goal.radius, 1, 0}});
  uncovered_.clear();
  next_ = 0;
  if (!overlap(start, goal))
    note_uncovered({covered_share * start.radius, length_ - covered_share * goal.radius, 0});
  while (next_ < uncovered_.size()) {
    if (intervals_.size() >= max_bubbles_on_line) return false;
    if (!(batch > 1 ? subdivide(builder, batch) : bisect(builder))) return false;
  }
  return write(cover, builder.path());
}

template <int Dim>
void StraightLine<Dim>::note_uncovered(const Stretch& stretch) {
  if (stretch.from < stretch.to) uncovered_.push_back(stretch);
}

template <int Dim>
bool StraightLine<Dim>::keep(CoverBuilder<Dim>& builder, std::uint32_t after, double along,
                             double radius) {
  if (!(radius > min_radius_)) return false;
  const std::uint32_t next = std::exchange(intervals_[after].next, intervals_.size());
  intervals_.push_back({along, radius, static_cast<std::uint32_t>(builder.cover().size()), next});
  builder.add({at(along), radius});
  return true;
}

template <int Dim>
bool StraightLine<Dim>::bisect(CoverBuilder<Dim>& builder) {
  if (!builder.next_refinement()) return false;
  const auto [from, to, after] = uncovered_[next_++];
  const double middle = (from + to) / 2;
  const double radius = builder.measure(at(middle));
  if (!keep(builder, after, middle, radius)) return false;
  note_uncovered({from, middle - covered_share * radius, after});
  note_uncovered({middle + covered_share * radius, to, intervals_[after].next});
  return true;
}

// Spreads one batch evenly over as many stretches as it can serve.
template <int Dim>
bool StraightLine<Dim>::subdivide(CoverBuilder<Dim>& builder, int batch) {
  const std::size_t stretches = std::min<std::size_t>(uncovered_.size() - next_, batch);
  const std::size_t each = std::min(batch / stretches, max_points_per_stretch);
  places_.clear();
  centers_.clear();
  for (std::size_t i = 0; i < stretches * each; ++i) {
    const auto [from, to, after] = uncovered_[next_ + i / each];
    places_.push_back(from + (to - from) * (i % each + 0.5) / each);
    centers_.push_back(at(places_.back()));
  }
  radii_.resize(centers_.size());
  if (!builder.next_refinement() || builder.measure(centers_, radii_) < centers_.size() ||
      !(std::ranges::min(radii_) > min_radius_))
    return false;
  for (std::size_t first = 0; first < places_.size(); first += each) {
    auto [from, to, after] = uncovered_[next_++];
    for (std::size_t i = first; i < first + each && from < to; ++i) {
      const auto reaches_back = [&](std::size_t k) {
        return places_[k] - covered_share * radii_[k] <= from;
      };
      if (i + 1 < first + each && reaches_back(i + 1)) continue;
      if ((i > 0 && !builder.next_refinement()) || !keep(builder, after, places_[i], radii_[i]))
        return false;
      note_uncovered({from, places_[i] - covered_share * radii_[i], after});
      after = intervals_[after].next;
      from = std::max(from, places_[i] + covered_share * radii_[i]);
    }
    note_uncovered({from, to, after});
  }
  return true;
}

// False if rounding has left a corner outside its bubbles.
template <int Dim>
bool StraightLine<Dim>::write(const Cover<Dim>& cover, BubblePath& path) {
  const auto low = [](const Interval& of) { return of.middle - covered_share * of.radius; };
  const auto high = [](const Interval& of) { return of.middle + covered_share * of.radius; };
  // The fewest bubbles: an interval replaces those that it makes needless.
  chain_.clear();
  std::uint32_t index = 0;
  do {
    const Interval& interval = intervals_[index];
    index = interval.next;
    if (!chain_.empty() && high(*chain_.back()) >= std::min(high(interval), length_)) continue;
    while (!chain_.empty() &&
           low(interval) <= (chain_.size() > 1 ? high(*chain_[chain_.size() - 2]) : 0))
      chain_.pop_back();
    chain_.push_back(&interval);
  } while (index != 0);

  const auto axes = static_cast<std::size_t>(start_.size());
  path.bubbles.resize(chain_.size());
  path.polyline.resize((chain_.size() + 1) * axes);
  std::ranges::copy(start_, path.polyline.begin());
  Point<Dim> entry = start_;
  double corner = 0;
  bool is_inside = true;
  for (std::size_t link = 0; link < chain_.size(); ++link) {
    const Interval& own = *chain_[link];
    const bool is_last = link + 1 == chain_.size();
    if (!is_last) {
      const Interval& next = *chain_[link + 1];
      const double from = std::max(next.middle - next.radius, corner);
      corner = (from + std::min({own.middle + own.radius, next.middle + next.radius, length_})) / 2;
    }
    const Point<Dim> exit = is_last ? cover[1].center : at(corner);
    const Point<Dim> center = cover[own.number].center;
    is_inside &= std::max(distance(entry, center), distance(exit, center)) <= own.radius;
    path.bubbles[link] = own.number;
    for (int axis = 0; axis < exit.size(); ++axis)
      path.polyline[(link + 1) * axes + axis] = exit[axis];
    entry = exit;
  }
  path.cost = path.least_length = length_;
  if (!is_inside) path.bubbles.clear();
  return is_inside;
}

template class StraightLine<2>;
template class StraightLine<3>;
template class StraightLine<any_dimension>;

}  // namespace bubblecover::detail

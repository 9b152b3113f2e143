#include "bubblecover/cover/detail/straight_line.hpp"

#include <algorithm>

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
  intervals_.assign({{0, start.radius, 0}, {length_, goal.radius, 1}});
  uncovered_.clear();
  next_ = 0;
  if (!overlap(start, goal))
    note_uncovered(covered_share * start.radius, length_ - covered_share * goal.radius);
  while (next_ < uncovered_.size()) {
    if (intervals_.size() >= max_bubbles_on_line) return false;
    if (!(batch > 1 ? subdivide(builder, batch) : bisect(builder))) return false;
  }
  return write(cover, builder.path());
}

template <int Dim>
void StraightLine<Dim>::note_uncovered(double from, double to) {
  if (from < to) uncovered_.push_back({from, to});
}

template <int Dim>
bool StraightLine<Dim>::keep(CoverBuilder<Dim>& builder, double along, double radius) {
  if (!(radius > min_radius_)) return false;
  intervals_.push_back({along, radius, static_cast<std::uint32_t>(builder.cover().size())});
  builder.add({at(along), radius});
  return true;
}

template <int Dim>
bool StraightLine<Dim>::bisect(CoverBuilder<Dim>& builder) {
  if (!builder.next_refinement()) return false;
  const auto [from, to] = uncovered_[next_++];
  const double middle = (from + to) / 2;
  const double radius = builder.measure(at(middle));
  if (!keep(builder, middle, radius)) return false;
  note_uncovered(from, middle - covered_share * radius);
  note_uncovered(middle + covered_share * radius, to);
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
    const auto [from, to] = uncovered_[next_ + i / each];
    places_.push_back(from + (to - from) * (i % each + 0.5) / each);
    centers_.push_back(at(places_.back()));
  }
  radii_.resize(centers_.size());
  if (!builder.next_refinement() || builder.measure(centers_, radii_) < centers_.size() ||
      !(std::ranges::min(radii_) > min_radius_))
    return false;
  for (std::size_t first = 0; first < places_.size(); first += each) {
    auto [from, to] = uncovered_[next_++];
    for (std::size_t i = first; i < first + each && from < to; ++i) {
      const auto reaches_back = [&](std::size_t k) {
        return places_[k] - covered_share * radii_[k] <= from;
      };
      if (i + 1 < first + each && reaches_back(i + 1)) continue;
      if ((i > 0 && !builder.next_refinement()) || !keep(builder, places_[i], radii_[i]))
        return false;
      note_uncovered(from, places_[i] - covered_share * radii_[i]);
      from = std::max(from, places_[i] + covered_share * radii_[i]);
    }
    note_uncovered(from, to);
  }
  return true;
}

// False if rounding has left a corner outside its bubbles.
template <int Dim>
bool StraightLine<Dim>::write(const Cover<Dim>& cover, BubblePath& path) {
  const auto low = [](const Interval& of) { return of.middle - covered_share * of.radius; };
  const auto high = [](const Interval& of) { return of.middle + covered_share * of.radius; };
  std::ranges::sort(intervals_, [&](const Interval& a, const Interval& b) {
    return std::pair(low(a), a.number) < std::pair(low(b), b.number);
  });
  path.bubbles.clear();
  path.polyline.assign(start_.begin(), start_.end());
  const auto add_corner = [&](const Point<Dim>& corner) {
    path.polyline.insert(path.polyline.end(), corner.begin(), corner.end());
  };
  // The fewest bubbles: of those that begin in the covered part, each time the one that ends last.
  const Interval* last = nullptr;
  double covered = 0;
  double corner = 0;
  for (std::size_t i = 0; i < intervals_.size() && (last == nullptr || covered < length_);) {
    const Interval* best = &intervals_[i++];
    for (; i < intervals_.size() && low(intervals_[i]) <= covered; ++i) {
      if (high(intervals_[i]) > high(*best)) best = &intervals_[i];
    }
    if (last != nullptr) {
      const double from = std::max(best->middle - best->radius, corner);
      corner = (from + std::min(last->middle + last->radius, length_)) / 2;
      add_corner(at(corner));
    }
    path.bubbles.push_back(best->number);
    covered = high(*best);
    last = best;
  }
  add_corner(cover[1].center);
  path.cost = path.least_length = length_;
  const auto axes = static_cast<std::size_t>(start_.size());
  const auto holds = [&](std::size_t link, std::size_t index) {
    const auto& [center, radius] = cover[path.bubbles[link]];
    return distance(Point<Dim>(std::span(path.polyline).subspan(index * axes, axes)), center) <=
           radius;
  };
  for (std::size_t link = 0; link < path.bubbles.size(); ++link) {
    if (!holds(link, link) || !holds(link, link + 1)) path.bubbles.clear();
  }
  return !path.bubbles.empty();
}

template class StraightLine<2>;
template class StraightLine<3>;
template class StraightLine<any_dimension>;

}  // namespace bubblecover::detail

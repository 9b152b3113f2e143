#include "bubblecover/cover/detail/taut_chain.hpp"

#include <algorithm>
#include <cmath>

namespace bubblecover::detail {
namespace {

constexpr int final_sweeps = 10;
constexpr int max_drop_rounds = 6;
// A bend is not moved if that can save no more than this share of its two segments' length.
constexpr double min_relative_gain = 3e-4;

template <int Dim>
bool is_within(const Point<Dim>& point, const Bubble<Dim>& bubble) {
  const Point<Dim> offset = point - bubble.center;
  return dot(offset, offset) <= bubble.radius * bubble.radius;
}

}  // namespace

template <int Dim>
void TautChain<Dim>::assign(const Cover<Dim>& cover, std::span<const std::uint32_t> numbers,
                            const Query<Dim>& query) {
  query_ = query;
  links_.clear();
  insertions_.clear();
  for (const std::uint32_t number : numbers) append({cover[number], number});
  end_at_goal();
  straighten(0, links_.size() - 1, query_.start, query_.goal);
  shorten(1);
}

template <int Dim>
void TautChain<Dim>::insert(const Bend& bend, const Bubble<Dim>& bubble, std::uint32_t number) {
  if (overlap(bubble, links_[bend.link].bubble) && overlap(bubble, links_[bend.link + 1].bubble))
    insertions_.push_back({bend.link, bubble, number});
}

template <int Dim>
void TautChain<Dim>::pull() {
  std::swap(links_, previous_links_);
  links_.clear();
  auto next = insertions_.begin();
  for (std::size_t i = 0; i < previous_links_.size(); ++i) {
    append(previous_links_[i]);
    if (next == insertions_.end() || next->after != i) continue;
    append({next->bubble, next->number});
    ++next;
  }
  insertions_.clear();
  end_at_goal();
  shorten(1);
}

// If one of two neighbours lies inside the other they have no portal, so the smaller is dropped.
template <int Dim>
void TautChain<Dim>::append(const Link& link) {
  while (!links_.empty() && !place_portal(links_.back(), link)) {
    if (links_.back().bubble.radius >= link.bubble.radius) return;
    links_.pop_back();
  }
  links_.push_back(link);
}

template <int Dim>
void TautChain<Dim>::end_at_goal() {
  links_.back().exit = query_.goal;
  links_.back().next = no_bubble;
  links_.back().contact = Contact::fixed;
}

template <int Dim>
bool TautChain<Dim>::place_portal(Link& link, const Link& next) {
  if (link.next == next.number) return true;
  const auto& [center, radius] = link.bubble;
  const double gap = distance(center, next.bubble.center);
  if (gap <= std::abs(radius - next.bubble.radius)) return false;
  const double inverse = 1 / gap;
  const double along =
      (gap * gap + radius * radius - next.bubble.radius * next.bubble.radius) * inverse / 2;
  link.portal_normal = inverse * (next.bubble.center - center);
  link.portal_center = center + along * link.portal_normal;
  link.portal_radius = std::sqrt(std::max(radius * radius - along * along, 0.0));
  link.next = next.number;
  link.contact = Contact::stale;
  return true;
}

// Draws a straight line through the portals from `first` to before `end`. If it misses any, the
// path is fixed to the rim of the one that it misses by most, and both halves are redone.
template <int Dim>
void TautChain<Dim>::straighten(std::size_t first, std::size_t end, const Point<Dim>& from,
                                const Point<Dim>& to) {
  const Point<Dim> line = to - from;
  std::size_t worst = end;
  double worst_miss = 1e-9 * links_[end].bubble.radius;
  for (std::size_t i = first; i < end; ++i) {
    Link& link = links_[i];
    const Point<Dim> offset = from - link.portal_center;
    const double before = dot(offset, link.portal_normal);
    const double after = before + dot(line, link.portal_normal);
    // Where the line crosses the portal's plane. If both ends are on one side, this is also where
    // the shortest path that touches the plane meets it.
    const double share = std::abs(before) / (std::abs(before) + std::abs(after) + 1e-300);
    const double height = before + share * (after - before);
    const Point<Dim> sideways = offset + share * line - height * link.portal_normal;
    link.exit = link.portal_center + sideways;
    link.contact = Contact::straight;
    const double beyond = norm(sideways) - link.portal_radius;
    const double miss = (beyond + std::abs(beyond)) / 2 + std::abs(height);
    worst = miss > worst_miss ? i : worst;
    worst_miss = std::max(miss, worst_miss);
  }
  if (worst == end) return;
  Link& link = links_[worst];
  const Point<Dim> sideways = link.exit - link.portal_center;
  link.exit =
      link.portal_center +
      (link.portal_radius / std::max(norm(sideways), link.portal_radius + 1e-300)) * sideways;
  link.contact = Contact::fixed;
  straighten(first, worst, from, link.exit);
  straighten(worst + 1, end, link.exit, to);
}

template <int Dim>
std::size_t TautChain<Dim>::next_bend(std::size_t link) const {
  while (links_[link].contact == Contact::straight) ++link;
  return link;
}

// Moves a bend along its rim by one Newton step, or marks it as stale if it must be recomputed, as
// when the path pulls it off the rim. False if moving it would gain too little.
template <int Dim>
bool TautChain<Dim>::move_bend(Link& link, const Point<Dim>& from, const Point<Dim>& to) {
  if (link.contact == Contact::stale) return true;
  const double in = distance(from, link.exit) + 1e-300;
  const double out = distance(link.exit, to) + 1e-300;
  const Point<Dim> ahead = (1 / out) * (to - link.exit);
  const Point<Dim> behind = (1 / in) * (from - link.exit);
  const Point<Dim> tension =
      ahead + behind - dot(ahead + behind, link.portal_normal) * link.portal_normal;
  const Point<Dim> radial = link.exit - link.portal_center;
  const double outward = dot(tension, radial);
  const double threshold = outward + min_relative_gain * (in + out);
  if (threshold > 0 &&
      link.portal_radius * link.portal_radius * dot(tension, tension) <= threshold * threshold)
    return false;
  if (Dim == 2 || outward <= 0 ||
      dot(radial, radial) < 0.999 * link.portal_radius * link.portal_radius) {
    link.contact = Contact::stale;
    return true;
  }
  const Point<Dim> along = tension - (outward / dot(radial, radial)) * radial;
  const auto curvature = [&](const Point<Dim>& direction, double length) {
    const double cosine = dot(direction, along);
    return (1 - cosine * cosine / dot(along, along)) / length;
  };
  const Point<Dim> moved =
      radial +
      (1 / (curvature(ahead, out) + curvature(behind, in) + outward / dot(radial, radial))) * along;
  link.exit = link.portal_center + (link.portal_radius / norm(moved)) * moved;
  return true;
}

// One sweep of coordinate descent: moves each bend with its two neighbours fixed. True if any
// moved.
template <int Dim>
bool TautChain<Dim>::sweep_bends() {
  bool moved = false;
  for (std::size_t first = 0, bend = next_bend(0); bend + 1 < links_.size();) {
    const std::size_t end = next_bend(bend + 1);
    const Point<Dim>& from = first == 0 ? query_.start : links_[first - 1].exit;
    const Point<Dim>& to = links_[end].exit;
    if (move_bend(links_[bend], from, to)) {
      moved = true;
      if (links_[bend].contact == Contact::stale) {
        straighten(first, end, from, to);
      } else {
        straighten(first, bend, from, links_[bend].exit);
        straighten(bend + 1, end, links_[bend].exit, to);
      }
    }
    for (first = end; first > 0 && links_[first - 1].contact == Contact::straight;) --first;
    bend = end;
  }
  return moved;
}

// Drops each link whose segment of the path lies inside a neighbouring bubble. True if any was
// dropped.
template <int Dim>
bool TautChain<Dim>::drop_redundant_links() {
  const std::size_t size = links_.size();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const bool has_before = kept > 0;
    const bool has_after = i + 1 < size;
    const bool covered_ahead =
        has_after &&
        is_within(has_before ? links_[kept - 1].exit : query_.start, links_[i + 1].bubble);
    const bool covered_behind = has_before && is_within(links_[i].exit, links_[kept - 1].bubble);
    bool is_redundant = covered_ahead || covered_behind;
    if (is_redundant && has_before && has_after) {
      is_redundant = overlap(links_[kept - 1].bubble, links_[i + 1].bubble) &&
                     place_portal(links_[kept - 1], links_[i + 1]);
      if (is_redundant && !covered_ahead) links_[kept - 1].exit = links_[i].exit;
    }
    // Dropping a link at either end may remove a bend, so the line beside it must be redrawn.
    if (is_redundant && !has_before) links_[i + 1].contact = Contact::stale;
    if (is_redundant && !has_after && kept > 1) links_[kept - 2].contact = Contact::stale;
    if (is_redundant) continue;
    if (kept != i) links_[kept] = links_[i];
    ++kept;
  }
  if (kept == size) return false;
  links_.resize(kept);
  end_at_goal();
  return true;
}

template <int Dim>
void TautChain<Dim>::shorten(int max_sweeps) {
  for (int drops = 0; drops == 0 || (drops < max_drop_rounds && drop_redundant_links()); ++drops) {
    has_converged_ = false;
    for (int sweep = 0; sweep < max_sweeps && !has_converged_; ++sweep)
      has_converged_ = !sweep_bends();
  }
  list_bends();
}

template <int Dim>
void TautChain<Dim>::tighten() {
  if (!has_converged_) shorten(final_sweeps);
}

template <int Dim>
void TautChain<Dim>::list_bends() {
  bends_.clear();
  Point<Dim> from = query_.start;
  length_ = 0;
  for (std::size_t bend = next_bend(0); bend + 1 < links_.size();) {
    const std::size_t next = next_bend(bend + 1);
    const Point<Dim>& point = links_[bend].exit;
    const double in = distance(from, point);
    const double out = distance(point, links_[next].exit);
    const double chord = distance(from, links_[next].exit);
    // Moving a bend inwards shortens the path by this much for each metre.
    const double rate = std::sqrt(std::max((in + out - chord) * (in + out + chord), 0.0) /
                                  std::max(in * out, 1e-300));
    const double min_radius = std::min(links_[bend].bubble.radius, links_[bend + 1].bubble.radius);
    bends_.push_back({point, bend, std::min(in + out - chord, rate * min_radius)});
    length_ += in;
    from = point;
    bend = next;
  }
  length_ += distance(from, query_.goal);
}

template <int Dim>
void TautChain<Dim>::write(BubblePath& path) const {
  path.bubbles.clear();
  for (const Link& link : links_) path.bubbles.push_back(link.number);
  path.cost = length_;
  path.least_length = length_lower_bound();
  if (!list_corners(path.polyline)) path.polyline.clear();
}

template <int Dim>
bool TautChain<Dim>::list_corners(std::vector<double>& coordinates) const {
  coordinates.assign(query_.start.begin(), query_.start.end());
  Point<Dim> entry = query_.start;
  for (const Link& link : links_) {
    const Point<Dim> exit =
        &link == &links_.back()
            ? query_.goal
            : link.portal_center + (1 - 1e-8) * (link.exit - link.portal_center);
    const auto& [center, radius] = link.bubble;
    if (!(distance(entry, center) <= radius && distance(exit, center) <= radius)) return false;
    for (const double coordinate : exit) coordinates.push_back(coordinate);
    entry = exit;
  }
  return true;
}

// A lower bound on the length of any path that passes from each bubble to the next within their
// overlap. It is the Lagrangian dual, with the directions of the path's segments as multipliers.
// Each bend lowers it by the most that the bend can move, within its overlap, along the change of
// direction there.
template <int Dim>
double TautChain<Dim>::length_lower_bound() const {
  const auto direction = [](const Point<Dim>& step) {
    return (1 / std::max(norm(step), 1e-300)) * step;
  };
  double bound = length_;
  for (std::size_t i = 0; i < bends_.size(); ++i) {
    const Point<Dim>& point = bends_[i].point;
    const Point<Dim> tension =
        direction((i + 1 < bends_.size() ? bends_[i + 1].point : query_.goal) - point) -
        direction(point - (i > 0 ? bends_[i - 1].point : query_.start));
    const Link& link = links_[bends_[i].link];
    const Bubble<Dim>& next = links_[bends_[i].link + 1].bubble;
    // The overlap's farthest point along `tension` is one bubble's own farthest point, or else on
    // the rim.
    const Point<Dim> own_tip = link.bubble.center + link.bubble.radius * direction(tension);
    const Point<Dim> next_tip = next.center + next.radius * direction(tension);
    const Point<Dim> on_rim =
        link.portal_center +
        link.portal_radius *
            direction(tension - dot(tension, link.portal_normal) * link.portal_normal);
    const Point<Dim>* farthest = &on_rim;
    if (is_within(own_tip, next)) farthest = &own_tip;
    if (is_within(next_tip, link.bubble)) farthest = &next_tip;
    bound -= std::max(dot(tension, *farthest - point), 0.0);
  }
  return bound;
}

template class TautChain<2>;
template class TautChain<3>;
template class TautChain<any_dimension>;

}  // namespace bubblecover::detail

#include "bubblecover/field/free_region.hpp"

#include <algorithm>
#include <map>

namespace bubblecover {
namespace {

constexpr double default_cells = 1e6;
constexpr std::size_t probe_count = 4096;
constexpr int max_draws = 1'000'000;
constexpr int max_pairs = 100'000;
// The grid is enough if its main component leaves out at most this share of the region along the
// walls, and at most this share elsewhere.
constexpr double max_share_beside_grid = 0.15;
constexpr double max_share_far_from_grid = 0.005;

// Uniform points at which the robot fits.
template <int Dim>
std::vector<detail::MeasuredPoint<Dim>> draw_probes(const Field<Dim>& field, double robot_radius) {
  constexpr int batch = 1024;
  Random random(0);
  std::vector<detail::MeasuredPoint<Dim>> probes;
  std::vector<Point<Dim>> points(batch);
  std::vector<double> values(batch);
  for (int draws = 0; draws < max_draws && probes.size() < probe_count; draws += batch) {
    for (Point<Dim>& point : points) point = random.point_in(field.bounds());
    field.distances(points, values);
    for (int i = 0; i < batch; ++i) {
      if (values[i] > robot_radius) probes.push_back({points[i], values[i]});
    }
  }
  return probes;
}

// `free_point` may be nearer to a wall than the robot can be.
template <int Dim>
std::optional<detail::MeasuredPoint<Dim>> room_near(const Point<Dim>& point,
                                                    const Field<Dim>& field, double robot_radius) {
  return detail::climb<Dim>(field, {point, field.distance(point)}, 0,
                            [&](const auto& here) { return here.distance > robot_radius; });
}

// The component with the most probes. The count is random, so `favorite` wins a close race.
detail::CellId most_common(std::map<detail::CellId, double> counts, detail::CellId favorite) {
  counts.erase(detail::no_cell);
  if (counts.empty()) return favorite;
  const auto [best, most] =
      *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
  if (favorite == detail::no_cell) return best;
  return most - counts[favorite] > 2 * std::sqrt(most + counts[favorite]) ? best : favorite;
}

}  // namespace

template <int Dim>
FreeRegion<Dim>::FreeRegion(const Field<Dim>& field, double robot_radius,
                            std::optional<double> cell_size, const InputLimits& limits,
                            const std::optional<Point<Dim>>& free_point, double narrowest_gap)
    : field_(field),
      robot_radius_(robot_radius),
      coarse_(field, robot_radius,
              Grid<Dim>::over(
                  field.bounds(),
                  cell_size.value_or(Grid<Dim>::cell_size_for(field.bounds(), default_cells)), 0,
                  limits)),
      includes_(coarse_.components().sizes.size()) {
  std::vector<Measured> probes = draw_probes(field, robot_radius);
  if (free_point) {
    const std::optional<Measured> anchor = room_near(*free_point, field, robot_radius);
    if (!anchor) return;
    probes.insert(probes.begin(), *anchor);
  }
  if (!choose_on_grid(probes, free_point.has_value()))
    choose_by_refining(probes, free_point.has_value(), narrowest_gap);
  for (const Measured& probe : probes)
    probes_.push_back({probe.distance - robot_radius, place_of(probe)});
}

// False if a probe is not in the chosen component. If `is_anchored`, the first probe chooses it.
template <int Dim>
bool FreeRegion<Dim>::choose_on_grid(std::span<const Measured> probes, bool is_anchored) {
  if (includes_.empty()) return probes.empty();
  const std::int32_t chosen =
      is_anchored ? coarse_.component_from(probes.front()) : coarse_.components().largest();
  if (chosen < 0) return false;
  includes_[chosen] = true;
  main_part_ = chosen;
  return std::ranges::all_of(probes, [&](const Measured& probe) { return reaches(probe); });
}

template <int Dim>
void FreeRegion<Dim>::choose_by_refining(std::span<const Measured> probes, bool is_anchored,
                                         double narrowest_gap) {
  const auto& refined =
      refined_.emplace(field_, robot_radius_, coarse_.grid(), narrowest_gap, probes);
  // The refined component that each coarse one is part of.
  std::vector<detail::CellId> parts;
  const std::vector<std::int32_t>& labels = coarse_.components().labels;
  for (std::size_t cell = 0; cell < labels.size(); ++cell) {
    if (labels[cell] == std::ssize(parts))
      parts.push_back(refined.component_of(coarse_.grid().cell(cell)));
  }
  if (is_anchored) {
    refined_component_ = refined.component_from(probes.front());
  } else {
    std::map<detail::CellId, double> counts;
    for (const Measured& probe : probes) ++counts[refined.component_from(probe)];
    refined_component_ = most_common(
        std::move(counts), parts.empty() ? detail::no_cell : parts[coarse_.components().largest()]);
  }
  const std::vector<std::size_t>& sizes = coarse_.components().sizes;
  main_part_ = -1;
  for (std::int32_t i = 0; i < std::ssize(parts); ++i) {
    includes_[i] = parts[i] == refined_component_;
    if (includes_[i] && (main_part_ < 0 || sizes[i] > sizes[main_part_])) main_part_ = i;
  }
}

template <int Dim>
bool FreeRegion<Dim>::reaches(const Measured& at) const {
  if (refined_) {
    return refined_component_ != detail::no_cell &&
           refined_->component_from(at) == refined_component_;
  }
  const std::int32_t component = coarse_.component_from(at);
  return component >= 0 && includes_[component];
}

template <int Dim>
bool FreeRegion<Dim>::has_cell_at(const Point<Dim>& point) const {
  const std::int32_t component = coarse_.component_of_cell(point);
  return component >= 0 && includes_[component];
}

template <int Dim>
typename FreeRegion<Dim>::Place FreeRegion<Dim>::place_of(const Measured& at) const {
  const auto is_in_main_part = [&](const Point<Dim>& point) {
    return main_part_ >= 0 && coarse_.component_of_cell(point) == main_part_;
  };
  if (is_in_main_part(at.point) && coarse_.joins_its_cell(at)) return Place::in_grid;
  if (refined_ && !reaches(at)) return Place::unreachable;
  const double side = coarse_.grid().cell_size;
  Grid<Dim> around{at.point - Point<Dim>::filled(Dim, 2.5 * side), side};
  around.shape.fill(5);
  for (std::size_t i = 0; i < around.cells(); ++i) {
    if (is_in_main_part(around.center(around.cell(i)))) return Place::beside_grid;
  }
  return Place::far_from_grid;
}

template <int Dim>
double FreeRegion<Dim>::share() const {
  if (probes_.empty()) return main_part_ >= 0 ? 1 : 0;
  const auto missed = std::ranges::count(probes_, Place::unreachable, &Probe::place);
  return 1 - static_cast<double>(missed) / static_cast<double>(probes_.size());
}

template <int Dim>
std::optional<double> FreeRegion<Dim>::undecided_cell_size() const {
  return refined_ ? refined_->undecided_cell_size() : std::nullopt;
}

template <int Dim>
bool FreeRegion<Dim>::grid_is_enough(double clearance) const {
  if (refined_ && main_part_ < 0) return false;
  double reachable = 0;
  double beside = 0;
  double far = 0;
  for (const auto& [margin, place] : probes_) {
    if (!(margin > clearance) || place == Place::unreachable) continue;
    ++reachable;
    beside += place == Place::beside_grid ? 1 : 0;
    far += place == Place::far_from_grid ? 1 : 0;
  }
  return beside <= max_share_beside_grid * reachable && far <= max_share_far_from_grid * reachable;
}

// No more points are drawn than could be needed, so `random` advances as if they came one by one.
template <int Dim>
std::vector<Point<Dim>> FreeRegion<Dim>::draw_points(Random& random, double clearance,
                                                     std::size_t count, bool uses_grid) const {
  std::vector<Point<Dim>> points;
  std::vector<Point<Dim>> candidates;
  std::vector<double> values;
  for (int draws = 0; points.size() < count && draws < max_draws;) {
    candidates.clear();
    for (; points.size() + candidates.size() < count && draws < max_draws; ++draws) {
      const Point<Dim> point = random.point_in(field_.bounds());
      if (!uses_grid || has_cell_at(point)) candidates.push_back(point);
    }
    values.resize(candidates.size());
    field_.distances(candidates, values);
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Measured at{candidates[i], values[i]};
      if (!(at.distance - robot_radius_ > clearance)) continue;
      if (!(uses_grid ? coarse_.joins_its_cell(at) : reaches(at))) continue;
      points.push_back(at.point);
      draws = 0;
    }
  }
  return points;
}

template <int Dim>
std::vector<Point<Dim>> FreeRegion<Dim>::sample_points(Random& random, double clearance,
                                                       std::size_t count) const {
  return draw_points(random, clearance, count, grid_is_enough(clearance));
}

template <int Dim>
std::optional<Point<Dim>> FreeRegion<Dim>::sample(Random& random, double clearance) const {
  const std::vector<Point<Dim>> points = sample_points(random, clearance, 1);
  return points.empty() ? std::nullopt : std::optional(points.front());
}

template <int Dim>
std::optional<Query<Dim>> FreeRegion<Dim>::sample_query(Random& random, double clearance,
                                                        double min_distance) const {
  const bool uses_grid = grid_is_enough(clearance);
  for (int draw = 0; draw < max_pairs; ++draw) {
    const std::vector<Point<Dim>> ends = draw_points(random, clearance, 2, uses_grid);
    if (ends.size() < 2) break;
    if (distance(ends[0], ends[1]) >= min_distance) return Query<Dim>{ends[0], ends[1]};
  }
  return std::nullopt;
}

template class FreeRegion<2>;
template class FreeRegion<3>;

}  // namespace bubblecover

#include "bubblecover/log_gpis/training_set.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_map>

#include "bubblecover/io/error.hpp"
#include "bubblecover/log_gpis/detail/surface_patches.hpp"

namespace bubblecover {
namespace {

using detail::Patch;

constexpr double default_point_budget = 4e5;
constexpr double max_samples = 2e7;

// A voxel-grid filter that keeps the most central point of each cell. Their mean would be off the
// surface at a corner.
template <int Dim>
class VoxelFilter {
 public:
  VoxelFilter(const Box<Dim>& bounds, double spacing)
      // Cells are centred on this origin, so the noisy points of a wall on the bounds fall into one
      // layer of cells.
      : origin_(bounds.min),
        spacing_(spacing),
        extent_(bounds.inflated(Point<Dim>::filled(Dim, spacing))) {}

  void add(const Point<Dim>& point) {
    if (extent_.depth(point) == 0) return;
    Cell cell;
    Point<Dim> center;
    for (int axis = 0; axis < Dim; ++axis) {
      cell[axis] = static_cast<std::int64_t>((point[axis] - origin_[axis]) / spacing_ + 1.5);
      center[axis] = origin_[axis] + static_cast<double>(cell[axis] - 1) * spacing_;
    }
    const auto [entry, is_new] = slots_.try_emplace(cell, points_.size());
    if (is_new) points_.push_back(point);
    Point<Dim>& kept = points_[entry->second];
    if (dot(point - center, point - center) < dot(kept - center, kept - center)) kept = point;
  }

  /// In the order in which their cells were first met.
  std::vector<Point<Dim>> take() && { return std::move(points_); }

 private:
  using Cell = std::array<std::int64_t, Dim>;
  struct Hash {
    std::size_t operator()(const Cell& cell) const {
      std::size_t hash = 0;
      for (const std::int64_t index : cell) hash = hash * 1'000'003 + index;
      return hash;
    }
  };

  Point<Dim> origin_;
  double spacing_;
  Box<Dim> extent_;
  std::unordered_map<Cell, std::size_t, Hash> slots_;
  std::vector<Point<Dim>> points_;
};

template <int Dim, class Visit>
void sample(const Patch<Dim>& patch, double step, Visit visit) {
  const auto rows = static_cast<int>(std::ceil(patch.lengths[0] / step));
  const auto columns = static_cast<int>(std::ceil(patch.lengths[1] / step));
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      visit(patch.at(row / std::max<double>(rows, 1), column / std::max<double>(columns, 1)));
    }
  }
}

template <int Dim>
double finest_default_spacing(const Box<Dim>& bounds) {
  return std::min(Dim == 2 ? 0.02 : 0.03, norm(bounds.size()) / 200);
}

// The spacing at which a surface that has `count` points at `spacing` fits the budget.
template <int Dim>
double spacing_within_budget(double spacing, double count) {
  const double excess = std::max(count / default_point_budget, 1.0);
  return spacing * (Dim == 2 ? excess : std::sqrt(excess));
}

// A cloud's area is not known until it is downsampled, so the default spacing may take a few tries.
template <int Dim, class Feed>
TrainingSet<Dim> downsample(const Box<Dim>& bounds, double spacing, bool may_widen, Feed feed) {
  if (norm(bounds.size()) / spacing > 1e12) {
    throw InputError(fmt::format("a spacing of {:g} m is too fine for the map; raise it", spacing));
  }
  while (true) {
    VoxelFilter<Dim> filter(bounds, spacing);
    feed(filter, spacing);
    std::vector<Point<Dim>> points = std::move(filter).take();
    const auto count = static_cast<double>(points.size());
    if (!may_widen || count <= 1.25 * default_point_budget) return {std::move(points), spacing, {}};
    spacing = spacing_within_budget<Dim>(spacing, count);
  }
}

template <int Dim>
double sampling_spacing(const Map<Dim>& map, const Box<Dim>& bounds, std::optional<double> given) {
  double area = 0;
  const auto measure = [&](const Patch<Dim>& patch) { area += patch.area; };
  detail::for_each_patch<Dim>(map, measure);
  detail::for_each_side<Dim>(bounds, measure);
  const double spacing = given.value_or(finest_default_spacing(bounds));
  const double count = area / (Dim == 2 ? spacing : spacing * spacing);
  if (!given) return spacing_within_budget<Dim>(spacing, count);
  if (count <= max_samples) return spacing;
  throw InputError(fmt::format(
      "a spacing of {:g} m puts {:.3g} points on the map's surfaces, over the limit of {:g}; "
      "raise it",
      spacing, count, max_samples));
}

template <int Dim>
bool touches_free_space(Point<Dim> on_bounds, const Field<Dim>& exact, double step) {
  const Box<Dim>& bounds = exact.bounds();
  for (int axis = 0; axis < Dim; ++axis) {
    on_bounds[axis] =
        std::min(std::max(on_bounds[axis], bounds.min[axis] + step), bounds.max[axis] - step);
  }
  return exact.distance(on_bounds) > 0;
}

}  // namespace

template <int Dim>
TrainingSet<Dim> training_set_from_map(const Map<Dim>& map, const Field<Dim>& exact,
                                       std::optional<double> spacing) {
  const Box<Dim>& bounds = exact.bounds();
  const auto feed = [&](VoxelFilter<Dim>& filter, double side) {
    for (const Point<Dim>& point : map.points) filter.add(point);
    // Twice as dense as the cells, so that each has a sample near its middle.
    detail::for_each_patch<Dim>(map, [&](const Patch<Dim>& patch) {
      sample(patch, side / 2, [&](const Point<Dim>& point) { filter.add(point); });
    });
    detail::for_each_side<Dim>(bounds, [&](const Patch<Dim>& patch) {
      sample(patch, side, [&](const Point<Dim>& point) {
        if (touches_free_space(point, exact, side / 100)) filter.add(point);
      });
    });
  };
  TrainingSet<Dim> set = downsample(bounds, sampling_spacing(map, bounds, spacing), !spacing, feed);
  if (!map.is_grid()) set.seen = map.mask;
  return set;
}

template <int Dim>
TrainingSet<Dim> training_set_from_survey(const Survey<Dim>& survey, const Box<Dim>& bounds,
                                          std::optional<double> spacing) {
  if (survey.points.empty()) throw InputError("no lidar beam hit anything; raise max_range");
  const auto feed = [&](VoxelFilter<Dim>& filter, double /*side*/) {
    for (const Point<Dim>& point : survey.points) filter.add(point);
  };
  TrainingSet<Dim> set =
      downsample(bounds, spacing.value_or(finest_default_spacing(bounds)), !spacing, feed);
  set.seen = survey.seen;
  return set;
}

template TrainingSet<2> training_set_from_map(const Map<2>&, const Field<2>&,
                                              std::optional<double>);
template TrainingSet<3> training_set_from_map(const Map<3>&, const Field<3>&,
                                              std::optional<double>);
template TrainingSet<2> training_set_from_survey(const Survey<2>&, const Box<2>&,
                                                 std::optional<double>);
template TrainingSet<3> training_set_from_survey(const Survey<3>&, const Box<3>&,
                                                 std::optional<double>);

}  // namespace bubblecover

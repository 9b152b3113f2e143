#pragma once

#include <optional>
#include <vector>

#include "bubblecover/field/reachability/coarse_fill.hpp"
#include "bubblecover/field/reachability/refined_fill.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover {

/// A connected component of the space in which a robot can provably move, found without a planner.
/// `Dim` is 2 or 3. It keeps a reference to the field, which must be exact.
///
/// A flood fill on a uniform grid comes first. If that does not join a random sample of the free
/// space, the cells are refined at doors and narrow places.
template <int Dim>
class FreeRegion {
 public:
  /// By default the bounds are divided into about a million cells. The component is the one at
  /// `free_point`, or else the largest. `narrowest_gap` saves work if no two obstacles are closer
  /// together than that without touching, as in a grid map.
  FreeRegion(const Field<Dim>& field, double robot_radius,
             std::optional<double> cell_size = std::nullopt, const InputLimits& limits = {},
             const std::optional<Point<Dim>>& free_point = std::nullopt, double narrowest_gap = 0);

  /// Its share of the space in which the robot fits, from a sample of a few thousand points.
  double share() const;
  /// The side of the cells at which refinement was given up somewhere, if it was.
  std::optional<double> undecided_cell_size() const;

  /// Uniformly random points of the region at which the robot is more than `clearance` from any
  /// obstacle. Fewer than `count` if a million draws in a row find none. Where the uniform grid
  /// holds nearly all of the region, only its cells are used, which leaves out a strip of up to two
  /// cells along the walls.
  std::vector<Point<Dim>> sample_points(Random& random, double clearance, std::size_t count) const;

  /// One such point.
  std::optional<Point<Dim>> sample(Random& random, double clearance) const;

  /// Two such points at least `min_distance` apart. Empty if 100,000 pairs hold none.
  std::optional<Query<Dim>> sample_query(Random& random, double clearance,
                                         double min_distance) const;

 private:
  using Measured = detail::MeasuredPoint<Dim>;

  /// Where a point of the sample lies, relative to the cells of `main_part_`.
  enum class Place { unreachable, in_grid, beside_grid, far_from_grid };
  struct Probe {
    double margin;
    Place place;
  };

  bool choose_on_grid(std::span<const Measured> probes, bool is_anchored);
  void choose_by_refining(std::span<const Measured> probes, bool is_anchored, double narrowest_gap);
  bool reaches(const Measured& at) const;
  bool has_cell_at(const Point<Dim>& point) const;
  Place place_of(const Measured& at) const;
  bool grid_is_enough(double clearance) const;
  std::vector<Point<Dim>> draw_points(Random& random, double clearance, std::size_t count,
                                      bool uses_grid) const;

  const Field<Dim>& field_;
  double robot_radius_;
  detail::CoarseFill<Dim> coarse_;
  /// For each component of the coarse fill, whether it is part of the region.
  std::vector<bool> includes_;
  /// The largest of those that are, or -1.
  std::int32_t main_part_ = -1;
  std::optional<detail::RefinedFill<Dim>> refined_;
  detail::CellId refined_component_ = detail::no_cell;
  std::vector<Probe> probes_;
};

}  // namespace bubblecover

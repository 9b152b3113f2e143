#pragma once

#include <span>
#include <vector>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/robot/model/detail/solid.hpp"

namespace bubblecover::detail {

/// Covers points of a solid with few spheres, by local search with weights: a point gains weight
/// while it is uncovered, and a sphere moves to where it alone covers the most weight. Each radius
/// is the centre's depth plus `tolerance`. A point counts as covered if it is `margin` deep.
class PointCover {
 public:
  PointCover(const Solid& solid, double tolerance, double margin);

  std::vector<Ball<3>> spheres() const;

  void add_points(std::span<const Point<3>> points);
  /// May leave some points uncovered.
  void repair_by_moving();
  /// Covers all points.
  void repair_by_adding();
  /// Tries to cover all points with fewer spheres. They must be covered already, and stay so.
  void reduce(int moves_per_sphere);

 private:
  struct Sample {
    Point<3> point;
    int spheres = 0;
    int weight = 1;
  };
  struct Sphere {
    Point<3> center;
    Depth depth;
  };

  double reach(const Sphere& sphere) const { return sphere.depth.value + tolerance_ - margin_; }
  template <class Visit>
  void for_each_sample_in(const Point<3>& center, double radius, Visit visit);
  void count(const Sphere& sphere, int change);
  void recount();
  Sphere improved(Sphere sphere, const Point<3>& target, int steps, bool must_cover_target);
  /// Returns how many of the `moves` are left.
  std::size_t move_spheres(std::size_t moves);
  void remove_least_useful();
  void drop_covered();

  const Solid& solid_;
  double tolerance_;
  double margin_;
  /// The samples are sorted along the solid's longest axis.
  int axis_;
  std::vector<Sample> samples_;
  /// May also list samples that are covered by now, and list some twice.
  std::vector<Sample*> uncovered_;
  std::vector<Sphere> spheres_;
  Random random_{1};
};

}  // namespace bubblecover::detail

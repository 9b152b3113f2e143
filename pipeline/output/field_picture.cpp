#include "bubblecover/pipeline/output/field_picture.hpp"

#include "bubblecover/geometry/grid.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover {
namespace {

template <int Dim>
Point<Dim> point_far_from_obstacles(const Field<Dim>& field) {
  Random random(0);
  Point<Dim> best = 0.5 * (field.bounds().min + field.bounds().max);
  double max_distance = 0;
  for (int i = 0; i < 5000; ++i) {
    const Point<Dim> point = random.point_in(field.bounds());
    if (const double obstacle_distance = field.distance(point); obstacle_distance > max_distance)
      std::tie(best, max_distance) = std::tie(point, obstacle_distance);
  }
  return best;
}

template <int Dim>
Json sample_plane(const Field<Dim>& field, Point<Dim> point, int right, int up) {
  const auto [low, high] = field.bounds();
  const Box<2> box{{low[right], low[up]}, {high[right], high[up]}};
  const auto grid = Grid<2>::over(box, Grid<2>::cell_size_for(box, Dim == 2 ? 1e6 : 3e5));
  const Box<2> extent = grid.box();
  Json plane{{"axes", {right, up}},
             {"extent", {extent.min[0], extent.max[0], extent.min[1], extent.max[1]}},
             {"width", grid.shape[0]}};
  if (Dim == 3) plane["at"] = point[3 - right - up];
  std::vector<double> values;
  for (std::size_t index = 0; index < grid.cells(); ++index) {
    const Point<2> center = grid.center(grid.cell(index));
    point[right] = center[0];
    point[up] = center[1];
    values.push_back(field.distance(point));
  }
  plane["distances"] = values;
  return plane;
}

}  // namespace

template <int Dim>
Json sample_planes(const Field<Dim>& field, const std::optional<Point<Dim>>& through) {
  const Point<Dim> point = through ? *through : point_far_from_obstacles(field);
  Json planes = Json::array({sample_plane(field, point, 0, 1)});
  for (int right = 0; Dim == 3 && right < 2; ++right)
    planes.push_back(sample_plane(field, point, right, 2));
  return planes;
}

template Json sample_planes(const Field<2>&, const std::optional<Point<2>>&);
template Json sample_planes(const Field<3>&, const std::optional<Point<3>>&);

}  // namespace bubblecover

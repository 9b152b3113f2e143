#include "bubblecover/map/detail/triangulate.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

// Ear clipping takes cubic time, so larger faces become a triangle fan. A fan may cover more than
// the face, but never less.
constexpr std::size_t max_clipped_corners = 256;

Facet<3> corner_at(const std::vector<Point<3>>& polygon, std::size_t index) {
  const std::size_t size = polygon.size();
  return {polygon[(index + size - 1) % size], polygon[index % size], polygon[(index + 1) % size]};
}

bool is_ear(const Facet<3>& corner, const std::vector<Point<3>>& polygon, const Point<3>& normal) {
  const auto side = [&](int edge, const Point<3>& point) {
    return dot(cross(corner[(edge + 1) % 3] - corner[edge], point - corner[edge]), normal);
  };
  return side(0, corner[2]) > 0 && std::ranges::none_of(polygon, [&](const Point<3>& point) {
           return std::ranges::count(corner, point) == 0 && side(0, point) >= 0 &&
                  side(1, point) >= 0 && side(2, point) >= 0;
         });
}

}  // namespace

void triangulate(std::vector<Point<3>> polygon, std::vector<Facet<3>>& triangles) {
  if (polygon.empty()) return;
  while (polygon.size() < 3) polygon.push_back(polygon.back());
  Point<3> normal;
  for (std::size_t i = 1; i + 1 < polygon.size(); ++i) {
    normal = normal + cross(polygon[i] - polygon[0], polygon[i + 1] - polygon[0]);
  }
  while (polygon.size() > 3 && polygon.size() <= max_clipped_corners) {
    std::size_t ear = 1;
    while (ear <= polygon.size() && !is_ear(corner_at(polygon, ear), polygon, normal)) ++ear;
    if (ear > polygon.size()) break;
    triangles.push_back(corner_at(polygon, ear));
    polygon.erase(polygon.begin() + static_cast<std::ptrdiff_t>(ear % polygon.size()));
  }
  for (std::size_t i = 1; i + 1 < polygon.size(); ++i) {
    triangles.push_back({polygon[0], polygon[i], polygon[i + 1]});
  }
}

}  // namespace bubblecover::detail

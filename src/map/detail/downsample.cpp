#include "bubblecover/map/detail/downsample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "bubblecover/io/error.hpp"

namespace bubblecover::detail {

template <int Dim>
void voxel_downsample(Map<Dim>& map, double voxel_size) {
  if (map.points.empty()) return;
  const Box<Dim> extent = surface_extent(map);
  constexpr unsigned bits = 62 / Dim;
  if (!(std::ranges::max(extent.size()) / voxel_size < (1U << bits))) {
    throw InputError(fmt::format("a voxel_size of {:g} m is too fine for the map", voxel_size));
  }
  struct Entry {
    std::uint64_t voxel;
    std::size_t point;
  };
  std::vector<Entry> entries;
  entries.reserve(map.points.size());
  for (const Point<Dim>& point : map.points) {
    std::uint64_t voxel = 0;
    for (const double offset : point - extent.min) {
      voxel = voxel << bits | static_cast<std::uint64_t>(offset / voxel_size);
    }
    entries.push_back({voxel, entries.size()});
  }
  std::ranges::sort(entries, {}, &Entry::voxel);

  std::vector<Point<Dim>> kept;
  for (auto first = entries.begin(), last = first; first != entries.end(); first = last) {
    auto box = Box<Dim>::empty();
    for (; last != entries.end() && last->voxel == first->voxel; ++last) {
      box.include(map.points[last->point]);
    }
    kept.push_back(0.5 * (box.min + box.max));
    for (const Entry& entry : std::span(first, last)) {
      map.point_radius = std::max(map.point_radius, distance(map.points[entry.point], kept.back()));
    }
  }
  map.points = std::move(kept);
}

template void voxel_downsample(Map<2>&, double);
template void voxel_downsample(Map<3>&, double);

}  // namespace bubblecover::detail

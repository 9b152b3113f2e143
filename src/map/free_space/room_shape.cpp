#include "bubblecover/map/free_space/room_shape.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

// In metres. A sealed space that is thicker than this could be a corridor.
constexpr double max_wall_thickness = 0.6;

// The fraction of the map's footprint that has a surface in the lowest tenth of its height.
double ground_coverage(const SurfaceCells<3>& surfaces) {
  const Grid<3>& grid = surfaces.grid;
  const std::size_t columns = grid.stride(2);
  const std::size_t layers = std::min(grid.shape[2] / 10 + 3, grid.shape[2]);
  double covered = 0;
  for (std::size_t column = 0; column < columns; ++column) {
    std::size_t layer = 0;
    while (layer < layers && surfaces.touched[layer * columns + column] == 0) ++layer;
    if (layer < layers) ++covered;
  }
  return covered / ((grid.shape[0] - 4.0) * (grid.shape[1] - 4.0));
}

}  // namespace

RoomDecision classify_shape(const std::vector<bool>& inside, const std::vector<bool>& outside,
                            const SurfaceCells<3>& surfaces, const Occlusion<3>& occlusion,
                            bool is_cloud) {
  const Grid<3>& grid = surfaces.grid;
  const std::array strides{grid.stride(0), grid.stride(1), grid.stride(2)};
  // Numbers of cells, except that `area` counts cell faces.
  double volume = 0;
  double area = 0;
  double on_top = 0;
  double walled_in = 0;
  double in_pits = 0;
  auto box = Box<3>::empty();
  // Excludes the grid's padding, which a cloud's dilated walls extend into.
  const Box<3> extent = grid.box().inflated(Point<3>::filled(3, -2 * grid.cell_size));
  for (std::size_t cell = 0; cell < inside.size(); ++cell) {
    if (inside[cell]) {
      ++volume;
      // A cloud's dilated walls can seal a cavity against the grid's border.
      const auto faces = std::ranges::count_if(
          strides, [&](std::size_t stride) { return cell < stride || !inside[cell - stride]; });
      area += 2 * static_cast<double>(faces);
      if (faces > 0 || cell + 1 == inside.size() || !inside[cell + 1])
        box.include(grid.center(grid.cell(cell)));
    } else if (outside[cell]) {
      const bool is_on_top = occlusion.has_floor(cell) && !occlusion.has_roof(cell) &&
                             extent.depth(grid.center(grid.cell(cell))) > 0;
      if (is_on_top) ++on_top;
      if (occlusion.is_walled_in(cell)) ++walled_in;
      if (is_on_top && occlusion.is_walled_in(cell)) ++in_pits;
    }
  }
  if (volume == 0) return {};

  const double thickness = (2 * volume / area + 1) * grid.cell_size;
  const bool is_thin_wall = !is_cloud &&
                            thickness < std::min(max_wall_thickness, 0.2 * box.size()[2]) &&
                            volume * surfaces.cell_volume() < 0.5 * box.volume();
  const double above_ground = ground_coverage(surfaces) > 0.6 ? on_top / volume : 0;
  if (is_thin_wall || above_ground > 2) return {false, false};
  if (in_pits > 0.15 * volume || above_ground > 1) return {false, in_pits < 0.3 * volume};
  // Thick walls and a corridor that runs in a loop have the same shape, so the size must decide.
  const double height = box.size()[2];
  const bool fits_people = thickness > std::max(1.0, height / 3) && height > 2 && height < 6;
  if (walled_in > 0.3 * volume) return {is_cloud || fits_people, true};
  return {true, walled_in > 0.15 * volume || above_ground > 0.6};
}

}  // namespace bubblecover::detail

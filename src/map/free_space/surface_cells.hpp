#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bubblecover/map/detail/solids.hpp"

namespace bubblecover::detail {

/// Bit flags for what touches a cell: a closed shell or a primitive solid, an open surface, or a
/// half-space such as the ground.
enum Touch : std::uint8_t { by_solid = 1, by_open_surface = 2, by_half_space = 4 };

/// A map's shapes, rasterized into a grid whose outermost cells are empty.
template <int Dim>
struct SurfaceCells {
  Grid<Dim> grid;
  /// The `Touch` bits of each cell. Rasterization is conservative, so a cell next to a shape may be
  /// marked too.
  std::vector<std::uint8_t> touched;

  double cell_volume() const { return grid.box().volume() / static_cast<double>(grid.cells()); }

  /// Flags the cells for which `holds(index)` is true.
  template <class Holds>
  std::vector<bool> where(Holds holds) const {
    std::vector<bool> cells(touched.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (holds(i)) cells[i] = true;
    }
    return cells;
  }

  void mark(const Point<Dim>& point, Touch touch) {
    if (const auto cell = grid.locate(point)) touched[grid.index(*cell)] |= touch;
  }
};

/// The default cell size for a mesh: the smallest that keeps the grid quick to process.
template <int Dim>
double finest_cell_size(const Box<Dim>& extent, const InputLimits& limits);

/// Rasterizes the map's points into a new grid over `extent`. With `may_grow`, the cell size
/// increases from `cell_size` until the cells close the gaps between the points.
template <int Dim>
SurfaceCells<Dim> rasterize_points(const Map<Dim>& map, const Box<Dim>& extent, double cell_size,
                                   bool may_grow, const InputLimits& limits);

template <int Dim>
void rasterize_facet(Facet<Dim> facet, Touch touch, SurfaceCells<Dim>& surfaces);

/// Marks the cells of each solid's oriented bounding box.
void rasterize_solids(const Map<3>& map, Touch touch, SurfaceCells<3>& surfaces);

void rasterize_half_space(const HalfSpace& half_space, SurfaceCells<3>& surfaces);

}  // namespace bubblecover::detail

#include "bubblecover/map/free_space/nesting.hpp"

#include <algorithm>
#include <limits>

#include "bubblecover/geometry/components.hpp"

namespace bubblecover::detail {
namespace {

// The part of the grid around one shell, with a margin of empty cells.
class ShellWindow {
 public:
  ShellWindow(const std::vector<Facet<3>>& facets, const Shell& shell, const Grid<3>& whole)
      : shell_(&shell), whole_(whole), grid_(whole) {
    auto box = Box<3>::empty();
    for (const std::uint32_t facet : shell.facets) {
      for (const Point<3>& corner : facets[facet]) box.include(corner);
    }
    height_ = box.size()[2];
    const Grid<3>::Cell low = whole.locate(box.min).value();
    const Grid<3>::Cell high = whole.locate(box.max).value();
    for (int axis = 0; axis < 3; ++axis) {
      // The second cell of the margin allows for rounding.
      first_[axis] = std::max(low[axis] - 2, 0);
      grid_.shape[axis] = std::min(high[axis] + 3, whole.shape[axis]) - first_[axis];
      grid_.origin[axis] += first_[axis] * whole.cell_size;
      is_thin_ = is_thin_ || high[axis] - low[axis] < 2;
    }
  }

  const Shell& shell() const { return *shell_; }
  double height() const { return height_; }
  std::size_t cells() const { return grid_.cells(); }
  /// Too thin to enclose a cell.
  bool is_thin() const { return is_thin_; }

  struct FloodFill {
    std::vector<Nesting::Side> sides;
    std::ptrdiff_t cavities = 0;
  };

  FloodFill flood_fill(const std::vector<Facet<3>>& facets) const {
    SurfaceCells<3> own{grid_, std::vector<std::uint8_t>(cells())};
    for (const std::uint32_t facet : shell_->facets)
      rasterize_facet<3>(facets[facet], by_solid, own);
    std::vector<bool> empty(own.touched.begin(), own.touched.end());
    empty.flip();
    const Components parts = connected_components(grid_, empty);
    std::vector<Nesting::Side> sides(cells(), Nesting::inside);
    for (std::size_t i = 0; i < sides.size(); ++i) {
      if (parts.labels[i] <= 0) sides[i] = parts.labels[i] < 0 ? Nesting::on : Nesting::outside;
    }
    // Smaller components are artefacts of rasterizing sharp corners.
    const auto is_cavity = [](std::size_t size) { return size >= 64; };
    return {std::move(sides), std::count_if(parts.sizes.begin() + 1, parts.sizes.end(), is_cavity)};
  }

  /// Calls `visit(cell of the whole grid, side)` for each cell of the window.
  template <class Visit>
  void for_each(const std::vector<Nesting::Side>& sides, Visit visit) const {
    for (std::size_t start = 0; start < sides.size(); start += grid_.shape[0]) {
      Grid<3>::Cell cell = grid_.cell(start);
      for (int axis = 0; axis < 3; ++axis) cell[axis] += first_[axis];
      const std::size_t index = whole_.index(cell);
      for (int x = 0; x < grid_.shape[0]; ++x) visit(index + x, sides[start + x]);
    }
  }

 private:
  const Shell* shell_;
  Grid<3> whole_;
  Grid<3> grid_;
  Grid<3>::Cell first_{};
  double height_ = 0;
  bool is_thin_ = false;
};

bool is_inside_main_shell(const Shell& shell, const std::vector<Facet<3>>& facets,
                          const Nesting& nesting, const Grid<3>& grid) {
  bool reaches_in = false;
  for (const std::uint32_t facet : shell.facets) {
    for (const Point<3>& corner : facets[facet]) {
      const Nesting::Side side = nesting.sides[grid.index(grid.locate(corner).value())];
      if (side == Nesting::outside) return false;
      reaches_in = reaches_in || side == Nesting::inside;
    }
  }
  return reaches_in;
}

}  // namespace

Nesting nest_shells(const std::vector<Facet<3>>& facets, const std::vector<Shell>& shells,
                    std::optional<std::size_t> known_free, SurfaceCells<3>& surfaces) {
  std::vector<ShellWindow> windows;
  for (const Shell& shell : shells) {
    if (const ShellWindow window(facets, shell, surfaces.grid); !window.is_thin())
      windows.push_back(window);
  }
  std::ranges::stable_sort(windows, std::greater(), &ShellWindow::cells);

  Nesting nesting;
  nesting.depths.resize(surfaces.grid.cells());
  const ShellWindow* main = nullptr;
  ShellWindow::FloodFill main_filled;
  std::pair<bool, std::size_t> main_rank{false, 0};
  std::size_t budget = 32 * surfaces.grid.cells();
  for (const ShellWindow& window : windows) {
    if (window.cells() > budget) {
      for (const std::uint32_t facet : window.shell().facets)
        rasterize_facet<3>(facets[facet], by_open_surface, surfaces);
      continue;
    }
    budget -= window.cells();
    ShellWindow::FloodFill filled = window.flood_fill(facets);
    // The main shell is the one that encloses `known_free`, and then the most cells.
    std::pair<bool, std::size_t> rank{false, 0};
    window.for_each(filled.sides, [&](std::size_t cell, Nesting::Side side) {
      if (side != Nesting::inside) return;
      if (nesting.depths[cell] < std::numeric_limits<std::uint8_t>::max()) ++nesting.depths[cell];
      rank = {rank.first || cell == known_free, rank.second + 1};
    });
    if (rank <= main_rank) continue;
    main = &window;
    main_rank = rank;
    main_filled = std::move(filled);
  }
  if (main == nullptr) return {};
  nesting.sides.resize(surfaces.grid.cells(), Nesting::outside);
  main->for_each(main_filled.sides,
                 [&](std::size_t cell, Nesting::Side side) { nesting.sides[cell] = side; });
  nesting.main_has_one_cavity = main_filled.cavities <= 1;
  for (const Shell& shell : shells) {
    if (&shell != &main->shell())
      ++(is_inside_main_shell(shell, facets, nesting, surfaces.grid) ? nesting.contained_shells
                                                                     : nesting.other_shells);
  }
  nesting.main_height = main->height();
  return nesting;
}

}  // namespace bubblecover::detail

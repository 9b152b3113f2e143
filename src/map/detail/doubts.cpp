#include "bubblecover/map/detail/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace bubblecover::detail {
namespace {

using Warnings = std::vector<std::string>;

void doubt_size(double width, Units units, Warnings& warnings) {
  const auto warn = [&](std::string_view guess) {
    warnings.push_back(fmt::format("the map is {:.4g} m wide; {}", width, guess));
  };
  if (units == Units::cells) return;
  if (width > 2000) {
    warn("it is probably in millimetres, for which set scale to 0.001");
  } else if (width > 200 && units == Units::unstated) {
    warn("if it is in centimetres or inches, set scale to 0.01 or 0.0254");
  } else if (width < 0.3) {
    warn("if it is not in metres, set scale");
  }
}

template <int Dim>
void doubt_map(const Map<Dim>& map, const Format& format, const ReadOptions& options,
               Warnings& warnings) {
  const Point<Dim> size = map.bounds.size();
  doubt_size(std::ranges::max(size), format.units, warnings);
  if constexpr (Dim == 3) {
    // Buildings are lower than they are long or wide.
    const bool lies_on_its_side = 1.25 * size[1] < std::min(size[0], size[2]) && size[2] > 4;
    if (lies_on_its_side && format.units == Units::unstated && format.up_axis == UpAxis::z &&
        options.up_axis == UpAxis::automatic) {
      warnings.emplace_back("the map is thinnest along y; if y is up, set up_axis to \"y\"");
    }
  }
  const std::size_t free = map.mask ? map.mask->free.count() : 1;
  if (free == 0) warnings.emplace_back("no cell of the map is free");
  if (map.is_grid() && free == map.mask->grid.cells()) {
    warnings.emplace_back("no cell of the map is blocked");
  }
  if (options.voxel_size && map.points.empty()) {
    warnings.emplace_back("voxel_size has no effect, since the map has no points");
  }
}

}  // namespace

void add_doubts(MapFile& file, const Format& format, const ReadOptions& options) {
  std::visit([&](const auto& map) { doubt_map(map, format, options, file.warnings); }, file.map);
  constexpr std::array with_own_free_space{"scene",    "house_expo",  "ros",
                                           "movingai", "movingai_3d", "octomap"};
  if ((options.cell_size || options.free_space != FreeSpace::automatic) &&
      std::ranges::count(with_own_free_space, format.name) > 0) {
    file.warnings.push_back(
        fmt::format("cell_size and free_space have no effect on the format {}", format.name));
  }
  if (!options.array.origin.empty() && format.name != "npy" && format.name != "hdf5") {
    file.warnings.emplace_back("origin is for arrays; transform moves any map");
  }
  if (options.unknown == Unknown::free && format.units == Units::unstated) {
    file.warnings.emplace_back("unknown has no effect on a mesh or a cloud; see free_space");
  }
}

}  // namespace bubblecover::detail

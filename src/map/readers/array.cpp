#include "bubblecover/map/readers/array.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "bubblecover/map/readers/make_map.hpp"

namespace bubblecover::detail {
namespace {

using Values = ArrayOptions::Values;

std::vector<std::size_t> storage_strides(const NumberArray& array) {
  const std::size_t rank = array.shape.size();
  std::vector<std::size_t> strides(rank);
  std::size_t stride = 1;
  for (std::size_t step = 0; step < rank; ++step) {
    const std::size_t index = array.first_index_fastest ? step : rank - 1 - step;
    strides[index] = stride;
    stride *= array.shape[index];
  }
  return strides;
}

ParsedMap make_point_list_map(const NumberArray& array, const Source& source) {
  source.options.limits.check_points(static_cast<double>(array.shape[0]), source.name);
  const std::vector<std::size_t> strides = storage_strides(array);
  std::vector<Point<3>> points(array.shape[0]);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t axis = 0; axis < std::min<std::size_t>(array.shape[1], 3); ++axis)
      points[i][axis] = array.at(i * strides[0] + axis * strides[1]);
  }
  ParsedMap file = make_cloud_map(std::move(points), source);
  file.is_single_precision = array.is_single_precision;
  file.warnings.insert(file.warnings.end(), array.warnings.begin(), array.warnings.end());
  return file;
}

// Decides what the values mean, unless the options say. Also rejects values that are not finite.
Values infer_value_kind(const NumberArray& array, std::size_t size, const Source& source) {
  bool only_occupancy_codes = true;
  bool only_probabilities = true;
  // Labels and log-odds have few distinct values, whereas distances have many.
  constexpr std::size_t many = 5;
  std::set<double> distinct;
  for (std::size_t flat_index = 0; flat_index < size; ++flat_index) {
    const double value = array.at(flat_index);
    if (!std::isfinite(value)) {
      std::vector<std::size_t> index = storage_strides(array);
      for (std::size_t i = 0; i < index.size(); ++i)
        index[i] = flat_index / index[i] % array.shape[i];
      source.fail(fmt::format("the element [{}] is {}; write -1 for a cell that is unknown",
                              fmt::join(index, ", "), value));
    }
    only_occupancy_codes =
        only_occupancy_codes && (value == 0 || std::abs(value) == 1 || value == 100);
    if (distinct.size() < many) distinct.insert(value);
    only_probabilities = only_probabilities && (value == -1 || (value >= 0 && value <= 1));
  }
  if (source.options.array.values != Values::automatic) return source.options.array.values;
  if (only_occupancy_codes) return Values::occupancy;
  const bool is_list =
      array.shape.size() == 2 && std::ranges::max(array.shape) > 50 * std::ranges::min(array.shape);
  if (array.is_real && !only_probabilities && distinct.size() == many && !is_list)
    return Values::distance;
  source.fail(
      R"(the numbers could mean several things; set values to "occupancy" (0 is free), "free" (0 is blocked), "distance" or "points")");
}

template <int Dim>
GridValues<Dim> grid_values_of(const NumberArray& array, const Source& source) {
  const ReadOptions& options = source.options;
  std::array<double, Dim> shape{};
  std::array<std::size_t, Dim> strides{};
  for (int axis = 0; axis < Dim; ++axis) {
    const int index = options.array.axes == ArrayOptions::Axes::xyz ? axis : Dim - 1 - axis;
    shape[axis] = static_cast<double>(array.shape[index]);
    strides[axis] = storage_strides(array)[index];
  }
  Grid<Dim> grid = checked_grid<Dim>(shape, options.limits, source.name);
  grid.cell_size = options.cell_size.value_or(array.cell_size.value_or(1));
  const std::vector<double>& origin =
      options.array.origin.empty() ? array.origin : options.array.origin;
  // ROS gives a 2D map a height of 0.
  if (!origin.empty() && origin.size() != Dim && !(origin.size() == 3 && origin[2] == 0)) {
    source.fail(fmt::format("the grid is {}D, but origin has {} coordinates", Dim, origin.size()));
  }
  grid.origin = Point<Dim>(origin);
  if (!(grid.cell_size > 0) || !std::isfinite(grid.cell_size + norm(grid.origin))) {
    source.fail("the cell size must be above 0, and it and the origin finite");
  }
  return {array, grid, strides};
}

template <int Dim>
ParsedMap make_occupancy_map(const GridValues<Dim>& values, bool zero_is_free,
                             const Source& source) {
  const Grid<Dim>& grid = values.grid;
  CellRuns::Builder free(grid);
  std::size_t unknown = 0;
  std::vector<double> line(grid.shape[0]);
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    for (auto cell = grid.cell(row * line.size()); cell[0] < grid.shape[0]; ++cell[0])
      line[cell[0]] = values.at(cell);
    unknown += std::ranges::count_if(line, [](double value) { return value < 0; });
    free.add_where(row, [&](int x) {
      return line[x] < 0 ? source.options.unknown == Unknown::free
                         : (line[x] <= source.options.array.free_threshold) == zero_is_free;
    });
  }
  return make_grid_map_with_unknown<Dim>({grid, std::move(free).build()}, unknown, source);
}

template <int Dim>
ParsedMap make_array_grid_map(const NumberArray& array, const Source& source) {
  const GridValues<Dim> values = grid_values_of<Dim>(array, source);
  std::vector<std::string> warnings = array.warnings;
  if (!source.options.cell_size && !array.cell_size)
    warnings.emplace_back("the file gives no cell size, so it is 1; set cell_size");
  const Values meaning = infer_value_kind(array, values.grid.cells(), source);
  ParsedMap file = meaning == Values::distance
                       ? make_grid_map(source.with_file_name_in_errors([&] {
                           return free_mask_from_distances(values, warnings);
                         }),
                                       "what the grid's distances prove free")
                       : make_occupancy_map(values, meaning == Values::occupancy, source);
  file.warnings = std::move(warnings);
  return file;
}

}  // namespace

ParsedMap make_array_map(const NumberArray& array, const Source& source) {
  const Values values = source.options.array.values;
  const std::size_t rank = array.shape.size();
  if (std::ranges::count(array.shape, 0) > 0) source.fail("the array is empty");
  const bool looks_like_points =
      rank == 2 && array.is_real && array.shape[0] > 3 && array.shape[1] <= 3;
  if (rank == 2 && array.shape[1] >= 2 &&
      (values == Values::points || (values == Values::automatic && looks_like_points))) {
    return make_point_list_map(array, source);
  }
  if (values == Values::points || rank < 2 || rank > 3) {
    source.fail(fmt::format(
        "the array has the shape ({}); a grid has 2 or 3 indices, and points are N x 2 or N x 3",
        fmt::join(array.shape, ", ")));
  }
  return rank == 2 ? make_array_grid_map<2>(array, source) : make_array_grid_map<3>(array, source);
}

ParsedMap read_hdf5(const Source& source) {
  if (!source.options.read_hdf5) source.fail_missing_callback("HDF5");
  return make_array_map(source.options.read_hdf5(source.path, source.options), source);
}

}  // namespace bubblecover::detail

#include "bubblecover/map/read_queries.hpp"

#include <fmt/format.h>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

using detail::Lines;

// 2D: bucket, map, width, height, start, goal, length. 3D: start, goal, length, ratio.
// The map's name may hold blanks, so a 2D row is read from its end.
template <int Dim>
std::span<const std::string_view> scenario_fields(Lines& lines, const Grid<Dim>& grid) {
  const std::span<const std::string_view> words = lines.words();
  const bool is_2d = words.size() >= 9;
  if (!is_2d && (words.size() < 7 || !parse_number(words[1]))) {
    lines.fail(fmt::format("the row has {} fields, but a {}D scenario has {}", words.size(), Dim,
                           Dim == 2 ? 9 : 8));
  }
  if (is_2d != (Dim == 2))
    lines.fail(fmt::format("the scenario is {}D, but the map is {}D", is_2d ? 2 : 3, Dim));
  if (!is_2d) return words;
  const double width = lines.finite_number(words[words.size() - 7], "the map's width");
  const double height = lines.finite_number(words[words.size() - 6], "the map's height");
  if (width != grid.shape[0] || height != grid.shape[1]) {
    lines.fail(fmt::format("the scenario is for a map of {} x {} cells, but this one has {} x {}",
                           width, height, grid.shape[0], grid.shape[1]));
  }
  return words.last(5);
}

template <int Dim>
ListedQuery read_scenario_row(Lines& lines, const CellMask<Dim>& mask) {
  const std::span<const std::string_view> fields = scenario_fields(lines, mask.grid);
  const auto center = [&](int first, std::string_view what) {
    typename Grid<Dim>::Cell cell;
    for (int axis = 0; axis < Dim; ++axis) {
      cell[axis] = static_cast<int>(
          lines.whole_number(fields[first + axis], what, 0, mask.grid.shape[axis] - 1));
    }
    return Point<any_dimension>(mask.to_map(mask.grid.center(cell)));
  };
  const double length = lines.finite_number(fields[2 * Dim], "the length");
  if (length < 0) lines.fail("the length is negative");
  return {{center(0, "a start's coordinate"), center(Dim, "a goal's coordinate")},
          length * mask.grid.cell_size};
}

}  // namespace

template <int Dim>
std::vector<ListedQuery> read_queries(const std::filesystem::path& path, const Map<Dim>& map,
                                      const InputLimits& limits) {
  const std::string text = read_text(path, limits);
  Lines lines(text, path.native());
  const bool is_scenario = lines.next_uncommented() && lines.words().size() == 2 &&
                           lower_case(lines.words()[0]) == "version" &&
                           parse_number(lines.words()[1]) &&
                           lower_case(text.substr(0, 1000)).find("goal") == std::string::npos;
  if (!is_scenario) return parse_query_table(text, path.string(), Dim);
  if (!map.is_grid()) lines.fail("a Moving AI scenario names cells, but the map is not a grid");

  std::vector<ListedQuery> queries;
  for (bool is_first = true; lines.next_uncommented(); is_first = false) {
    // A 3D scenario has the name of its map on a line before the queries.
    if (is_first && lines.words().size() < 7 && !parse_number(lines.words()[0])) continue;
    queries.push_back(read_scenario_row(lines, *map.mask));
  }
  if (queries.empty()) lines.fail("the scenario lists no queries");
  return queries;
}

template std::vector<ListedQuery> read_queries(const std::filesystem::path&, const Map<2>&,
                                               const InputLimits&);
template std::vector<ListedQuery> read_queries(const std::filesystem::path&, const Map<3>&,
                                               const InputLimits&);

}  // namespace bubblecover

#include <fmt/format.h>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/make_map.hpp"

namespace bubblecover::detail {
namespace {

double grid_side(const Lines& lines, std::string_view word, std::string_view what) {
  return static_cast<double>(lines.whole_number(word, what, 1, 100'000'000));
}

Grid<2> read_octile_header(Lines& lines, const Source& source) {
  std::array<double, 2> shape{};
  while (lines.next_uncommented() && lower_case(lines.line()) != "map") {
    const auto& words = lines.words();
    const std::string key = lower_case(words[0]);
    if (words.size() != 2 || (key != "type" && key != "width" && key != "height")) {
      lines.fail(fmt::format("\"{}\" is not a line of a Moving AI header", excerpt(lines.line())));
    }
    if (key != "type") shape[key == "width" ? 0 : 1] = grid_side(lines, words[1], key);
  }
  if (lines.line().empty() || shape[0] == 0 || shape[1] == 0) {
    lines.fail("the header needs the lines height, width and map");
  }
  if (shape[0] * shape[1] > static_cast<double>(source.bytes.size())) {
    lines.fail(fmt::format("the header claims {} x {} cells, more than the file holds", shape[0],
                           shape[1]));
  }
  return checked_grid<2>(shape, source.options.limits, lines.place());
}

bool is_passable(const Lines& lines, char letter) {
  if (std::string_view(".GSgs").find(letter) != std::string_view::npos) return true;
  if (std::string_view("@OTWotw").find(letter) != std::string_view::npos) return false;
  const std::string_view rest = lines.line().substr(lines.line().find(letter));
  lines.fail(fmt::format("a cell must be one of . G S @ O T W, but here is \"{}\"", excerpt(rest)));
}

bool is_voxel_keyword(std::string_view word) { return word == "voxel" || word == "rev_voxel"; }

}  // namespace

ParsedMap read_movingai(const Source& source) {
  Lines lines(source.bytes, source.name);
  const Grid<2> grid = read_octile_header(lines, source);
  const auto [width, height] = grid.shape;
  CellRuns::Builder free(grid);
  for (int row = 0; row < height; ++row) {
    if (!lines.next()) lines.fail(fmt::format("the file ends after {} of {} rows", row, height));
    const std::string_view cells = lines.line();
    if (std::ssize(cells) != width) {
      lines.fail(fmt::format("the row has {} cells, but the width is {}", cells.size(), width));
    }
    free.add_where(row, [&](int x) { return is_passable(lines, cells[x]); });
  }
  if (lines.next_uncommented())
    lines.fail(fmt::format("the map has more rows than its height of {}", height));
  return make_grid_map<2>({grid, std::move(free).build()}, "the passable cells");
}

ParsedMap read_movingai_3d(const Source& source) {
  Lines lines(source.bytes, source.name);
  if (!lines.next_uncommented() || lines.words().size() != 4 ||
      !is_voxel_keyword(lower_case(lines.words()[0]))) {
    lines.fail(R"(the first line must be "voxel X Y Z" or "rev_voxel X Y Z")");
  }
  const bool lists_free = lower_case(lines.words()[0]) != "voxel";
  std::array<double, 3> shape{};
  for (int axis = 0; axis < 3; ++axis)
    shape[axis] = grid_side(lines, lines.words()[axis + 1], "a side");
  const Grid<3> grid = checked_grid<3>(shape, source.options.limits, lines.place());

  if (!lines.next_uncommented())
    lines.fail(lists_free ? "the file lists no free voxel" : "the file lists no blocked voxel");
  CellRuns::Builder listed(grid);
  do {
    const auto& words = lines.words();
    if (words.size() != 3)
      lines.fail(fmt::format("a voxel has 3 coordinates, not {}", words.size()));
    Grid<3>::Cell cell;
    for (int axis = 0; axis < 3; ++axis) {
      cell[axis] = static_cast<int>(
          lines.whole_number(words[axis], {&"xyz"[axis], 1}, 0, grid.shape[axis] - 1));
    }
    listed.add(grid.row(cell), cell[0], cell[0] + 1);
  } while (lines.next_uncommented());
  CellRuns voxels = std::move(listed).build();
  if (lists_free) return make_grid_map<3>({grid, std::move(voxels)}, "the voxels that are listed");
  return make_grid_map<3>({grid, voxels.complement()}, "the voxels that are not listed");
}

}  // namespace bubblecover::detail

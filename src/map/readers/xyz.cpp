#include <fmt/format.h>

#include <cmath>

#include "bubblecover/map/readers/make_map.hpp"
#include "bubblecover/map/readers/xyz_layout.hpp"

namespace bubblecover::detail {
namespace {

Point<3> read_xyz_point(std::span<const std::string_view> cells, const XyzLayout& layout,
                        const Lines& lines) {
  if (cells.size() < layout.min_cells || cells.size() > layout.max_cells) {
    lines.fail(fmt::format("the row has {} cells, but the table has {} columns", cells.size(),
                           layout.max_cells));
  }
  Point<3> point;
  std::size_t unmeasured = 0;
  for (std::size_t axis = 0; axis < layout.columns.size(); ++axis) {
    const std::string_view cell = cells[layout.columns[axis]];
    const auto number = xyz_number(cell);
    point[axis] = number ? *number : lines.number(cell, {&"xyz"[axis], 1});
    unmeasured += std::isnan(point[axis]) ? 1 : 0;
  }
  // A point that is all NaN is a depth camera's invalid pixel. Any other non-finite value means
  // that the file is damaged.
  if (!is_finite(point) && unmeasured < layout.columns.size())
    lines.fail("a coordinate is NaN or infinite");
  return point;
}

}  // namespace

ParsedMap read_xyz(const Source& source) {
  std::vector<std::string> warnings;
  const XyzLayout layout = find_xyz_layout(source, warnings);
  std::vector<Point<3>> points;
  std::vector<std::string_view> cells;
  std::int64_t declared = 0;
  Lines lines(source.bytes, source.name);
  while (lines.next()) {
    if (lines.number() < layout.first_line || is_xyz_comment(lines.line())) continue;
    split_xyz_row(lines.untrimmed(), layout.delimiter, cells);
    if (layout.has_point_counts && cells.size() == 1) {
      declared += lines.whole_number(cells[0], "the number of points", 0, 1'000'000'000);
    } else if (!cells.empty()) {
      source.options.limits.check_points(static_cast<double>(points.size() + 1), source.name);
      points.push_back(read_xyz_point(cells, layout, lines));
    }
  }
  if (layout.has_point_counts && declared != std::ssize(points)) {
    lines.fail(
        fmt::format("the file holds {} points, but says that it has {}", points.size(), declared));
  }
  ParsedMap file = make_cloud_map(std::move(points), source);
  file.warnings.insert(file.warnings.end(), warnings.begin(), warnings.end());
  return file;
}

}  // namespace bubblecover::detail

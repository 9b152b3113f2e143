#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// Where the coordinates stand in XYZ text.
struct XyzLayout {
  /// A space stands for any run of blanks.
  char delimiter = ' ';
  std::size_t first_line = 0;
  /// Of x, y and, unless the map is 2D, z.
  std::vector<std::size_t> columns;
  /// The fewest and the most cells that a row may have.
  std::size_t min_cells = 0;
  std::size_t max_cells = 0;
  /// Whether rows of one number say how many points follow, as in a PTS file.
  bool has_point_counts = false;
};

/// From the top of the file. Throws InputError if the columns are in doubt.
XyzLayout find_xyz_layout(const Source& source, std::vector<std::string>& warnings);

/// Whether a line names the columns x and y.
bool is_xyz_header(std::string_view line);

bool is_xyz_comment(std::string_view line);

/// Unquoted and trimmed, without the empty cells at the end.
void split_xyz_row(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

/// With a decimal point or comma. It may be infinite or NaN.
std::optional<double> xyz_number(std::string_view cell);

}  // namespace bubblecover::detail

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// Which rows and columns of an XYZ text file hold the coordinates.
struct XyzLayout {
  /// A space stands for any run of blanks.
  char delimiter = ' ';
  std::size_t first_line = 0;
  /// The column indices of x, y and, unless the map is 2D, z.
  std::vector<std::size_t> columns;
  /// The fewest and the most cells that a row may have.
  std::size_t min_cells = 0;
  std::size_t max_cells = 0;
  /// Whether rows of one number say how many points follow, as in a PTS file.
  bool has_point_counts = false;
};

/// Infers the layout from the start of the file. Throws InputError if the columns are ambiguous.
XyzLayout find_xyz_layout(const Source& source, std::vector<std::string>& warnings);

/// Whether a line names the columns x and y.
bool is_xyz_header(std::string_view line);

bool is_xyz_comment(std::string_view line);

/// Splits a row into unquoted, trimmed cells, and drops trailing empty ones.
void split_xyz_row(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

/// Parses a number with a decimal point or a decimal comma. It may be infinite or NaN.
std::optional<double> xyz_number(std::string_view cell);

}  // namespace bubblecover::detail

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bubblecover {

/// Delimited text as spreadsheets and scripts write it.
struct Table {
  struct Row {
    /// Where the row starts, counting from 1.
    std::size_t line = 0;
    /// Unquoted and trimmed, without the empty cells at the row's end.
    std::vector<std::string> cells;
  };

  /// The rows that hold anything.
  std::vector<Row> rows;
  /// A tab, a semicolon, a bar, a comma or a space.
  char delimiter = ',';
};

/// Splits decoded text at the delimiter that gives the most numeric cells. `name` is the file's.
Table parse_table(std::string_view text, std::string_view name);

/// The finite number in a cell, with a decimal point or a decimal comma.
std::optional<double> cell_number(std::string_view cell);

/// Whether a number's comma could as well separate thousands, as in "1,234".
bool has_ambiguous_comma(std::string_view cell);

}  // namespace bubblecover

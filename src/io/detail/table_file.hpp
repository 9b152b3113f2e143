#pragma once

#include "bubblecover/io/table.hpp"

namespace bubblecover::detail {

/// Whether the row starts with "#". Spreadsheet errors such as #N/A and #DIV/0! are not comments,
/// since they take the place of a number.
bool is_comment(const Table::Row& row);

/// Normalises a column's name, so that "Start X (m)", "# start-x" and "start_x" are equal.
std::string plain_column_name(std::string_view cell);

/// A table of numbers from a file. Errors are thrown as InputErrors that name the file and the
/// line.
struct TableFile : Table {
  /// Maps all spellings of a column's name to the same key.
  using ColumnKey = std::string (*)(std::string_view);

  /// From decoded text.
  TableFile(std::string_view text, std::string name);

  [[noreturn]] void fail(const Row& row, std::string_view message) const;

  /// A header without the "#" that would otherwise count as its first column.
  Row uncommented(Row header) const;

  /// Fails if there are two such columns.
  std::optional<std::size_t> find_column(const Row& header, std::string_view name,
                                         ColumnKey key) const;

  /// Fails on an ambiguous number such as "1,726", unless the rows from `first` on show that commas
  /// are decimal separators.
  void check_commas(std::vector<Row>::const_iterator first) const;

  /// The finite number in the column `name`.
  double number_in(const Row& row, std::size_t column, std::string_view name) const;

  std::string file;
};

}  // namespace bubblecover::detail

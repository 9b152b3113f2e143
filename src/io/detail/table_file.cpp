#include "bubblecover/io/detail/table_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {

bool is_comment(const Table::Row& row) {
  const std::string& first = row.cells[0];
  const bool is_error =
      first.find(' ') == std::string::npos &&
      (first == "#N/A" || first == "#NV" || first.ends_with('!') || first.ends_with('?'));
  return first.starts_with('#') && !is_error;
}

std::string plain_column_name(std::string_view cell) {
  std::string key = lower_case(cell);
  for (const std::string_view unit : {"(m)", "[m]"}) {
    if (key.ends_with(unit)) key.resize(key.size() - unit.size());
  }
  std::erase_if(key, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return key;
}

TableFile::TableFile(std::string_view text, std::string name)
    : Table(parse_table(text, name)), file(std::move(name)) {}

void TableFile::fail(const Row& row, std::string_view message) const {
  throw InputError(fmt::format("{}:{}: {}", file, row.line, message));
}

Table::Row TableFile::uncommented(Row header) const {
  const bool is_mark = header.cells[0] == "#" || header.cells[0] == "//" || header.cells[0] == "%";
  if (is_mark && delimiter == ' ') header.cells.erase(header.cells.begin());
  return header;
}

std::optional<std::size_t> TableFile::find_column(const Row& header, std::string_view name,
                                                  ColumnKey key) const {
  const std::string wanted = key(name);
  const auto count = std::ranges::count(header.cells, wanted, key);
  if (count > 1) fail(header, fmt::format("the column {} appears twice", name));
  if (count == 0) return std::nullopt;
  return std::ranges::find(header.cells, wanted, key) - header.cells.begin();
}

void TableFile::check_commas(std::vector<Row>::const_iterator first) const {
  bool has_point = false;
  bool has_decimal_comma = delimiter == ';';
  std::optional<std::pair<const Row*, std::string>> ambiguous;
  for (const Row& row : std::span(first, rows.end())) {
    for (const std::string& cell : row.cells) {
      if (!cell_number(cell)) continue;
      has_point = has_point || cell.find('.') != std::string::npos;
      if (cell.find(',') == std::string::npos) continue;
      has_decimal_comma = has_decimal_comma || !has_ambiguous_comma(cell);
      if (!ambiguous && has_ambiguous_comma(cell)) ambiguous.emplace(&row, cell);
    }
  }
  if (!ambiguous || (has_decimal_comma && !has_point)) return;
  fail(*ambiguous->first,
       fmt::format("the comma in \"{}\" could be decimal or separate thousands; write numbers "
                   "with a decimal point and no separator",
                   ambiguous->second));
}

double TableFile::number_in(const Row& row, std::size_t column, std::string_view name) const {
  if (column >= row.cells.size() || row.cells[column].empty()) {
    fail(row, fmt::format("{} is missing", name));
  }
  if (const auto number = cell_number(row.cells[column])) return *number;
  fail(row,
       fmt::format("{} is \"{}\"; it must be a finite number", name, excerpt(row.cells[column])));
}

}  // namespace bubblecover::detail

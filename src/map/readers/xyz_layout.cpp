#include "bubblecover/map/readers/xyz_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/detail/table_file.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

using Cells = std::vector<std::string_view>;
using ColumnNames = std::vector<std::string>;

// Position, colour, normal and a few more. A wider table of numbers is a grid.
constexpr std::size_t max_unnamed_columns = 12;

// The names in a header line, without a leading comment marker or units in brackets. ParaView's
// "Points:0" becomes x.
ColumnNames column_names(std::string_view line, char delimiter) {
  std::string text;
  bool in_unit = false;
  for (const char letter : line.substr(std::min(line.find_first_not_of("#/%"), line.size()))) {
    if (letter == '(' || letter == '[') in_unit = true;
    if (!in_unit) text += letter;
    if (letter == ')' || letter == ']') in_unit = false;
  }
  Cells cells;
  split_xyz_row(text, delimiter, cells);
  ColumnNames names;
  for (const std::string_view cell : cells) {
    std::string& name = names.emplace_back(plain_column_name(cell));
    if (name.size() == 7 && name.starts_with("points") && name[6] >= '0' && name[6] <= '2')
      name = {static_cast<char>(name[6] - '0' + 'x')};
  }
  return names;
}

// Empty unless the line names x and y. Tries every delimiter, since scripts often write the header
// with a different one from the data.
ColumnNames header_names(std::string_view line, char delimiter) {
  for (const char tried : {delimiter, ',', ';', '\t', '|', ' '}) {
    ColumnNames names = column_names(line, tried);
    if (std::ranges::count(names, "x") > 0 && std::ranges::count(names, "y") > 0) return names;
  }
  return {};
}

// Recognises the header "0,1,2" that pandas writes for unnamed columns.
ColumnNames numbered_names(std::string_view line, std::string_view rest) {
  const bool has_index = line.starts_with(',');
  const bool has_fractions = rest.substr(0, 1000).find('.') != std::string_view::npos;
  if (line.substr(has_index ? 1 : 0) != "0,1,2" || !has_fractions) return {};
  return has_index ? ColumnNames{"", "x", "y", "z"} : ColumnNames{"x", "y", "z"};
}

bool is_point_row(const Cells& cells, bool has_header) {
  const auto is_number = [](std::string_view cell) { return xyz_number(cell).has_value(); };
  if (has_header) return std::ranges::count_if(cells, is_number) >= 2;
  return cells.size() >= 2 && is_number(cells[0]) && is_number(cells[1]);
}

void use_names(const ColumnNames& names, std::size_t width, const Lines& lines, XyzLayout& layout,
               std::vector<std::string>& warnings) {
  for (const char* axis : {"x", "y", "z"}) {
    const auto count = std::ranges::count(names, axis);
    if (count > 1) lines.fail(fmt::format("the header has the column {} twice", axis));
    if (count == 1) layout.columns.push_back(std::ranges::find(names, axis) - names.begin());
  }
  if (layout.columns.size() == 2 && names.size() > 2)
    warnings.emplace_back("no column is named z, so the map is 2D");
  layout.max_cells = names.size();
  // Whitespace cannot delimit an empty cell, so a short row would shift the columns and is
  // rejected.
  layout.min_cells = layout.delimiter == ' ' ? names.size() : std::ranges::max(layout.columns) + 1;
  if (width > names.size())
    lines.fail(fmt::format("the row has {} cells, but the header names {}", width, names.size()));
}

}  // namespace

bool is_xyz_header(std::string_view line) { return !header_names(line, ',').empty(); }

bool is_xyz_comment(std::string_view line) {
  if (line.starts_with('#'))
    return is_comment({0, {std::string(line.substr(0, line.find_first_of(",;\t| ")))}});
  return line.starts_with("//") || line.starts_with('%');
}

void split_xyz_row(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
  cells.clear();
  const char other = delimiter == ' ' ? '\t' : delimiter;
  for (std::size_t begin = 0, end = 0; end < line.size(); begin = end + 1) {
    bool quoted = false;
    for (end = begin;
         end < line.size() && (quoted || (line[end] != delimiter && line[end] != other)); ++end) {
      quoted = quoted != (line[end] == '"');
    }
    std::string_view cell = trim(line.substr(begin, end - begin));
    if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
      cell = trim(cell.substr(1, cell.size() - 2));
    if (delimiter != ' ' || !cell.empty()) cells.push_back(cell);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::optional<double> xyz_number(std::string_view cell) {
  const auto number = parse_number(cell);
  return number ? number : cell_number(cell);
}

XyzLayout find_xyz_layout(const Source& source, std::vector<std::string>& warnings) {
  // Parsing millions of rows into a `TableFile` is too slow, so only the first 64 KB are.
  const std::string_view top = source.bytes.substr(0, source.bytes.find('\n', 1U << 16U));
  const TableFile table(top, source.name);
  XyzLayout layout;
  layout.delimiter = table.delimiter;
  ColumnNames names;
  Cells cells;
  Cells above;
  Lines lines(top, source.name);
  Lines line_above = lines;
  for (;; above = cells, line_above = lines) {
    if (!lines.next()) source.fail("found no row of coordinates");
    ColumnNames found = header_names(lines.untrimmed(), layout.delimiter);
    if (found.empty() && lines.number() == 1) found = numbered_names(lines.line(), top);
    split_xyz_row(is_xyz_comment(lines.line()) ? "" : lines.untrimmed(), layout.delimiter, cells);
    if (!found.empty())
      names = std::move(found);
    else if (is_point_row(cells, !names.empty()))
      break;
  }
  layout.has_point_counts = above.size() == 1 && xyz_number(above[0]);
  layout.first_line = layout.has_point_counts ? line_above.number() : lines.number();
  table.check_commas(
      std::ranges::lower_bound(table.rows, layout.first_line, {}, &Table::Row::line));
  if (!names.empty()) {
    use_names(names, cells.size(), lines, layout, warnings);
    return layout;
  }

  // A line with as many cells as the data is a header that lacks x and y. Up to three words
  // separated by spaces could just be a title, though.
  if (above.size() == cells.size() && (layout.delimiter != ' ' || cells.size() > 3)) {
    line_above.fail("the header has no columns x and y");
  }
  if (cells.size() > max_unnamed_columns) {
    lines.fail(
        fmt::format("the row has {} numbers and no header names x, y and z; save a grid as .npy",
                    cells.size()));
  }
  layout.min_cells = layout.max_cells = cells.size();
  while (layout.columns.size() < std::min<std::size_t>(cells.size(), 3))
    layout.columns.push_back(layout.columns.size());
  return layout;
}

}  // namespace bubblecover::detail

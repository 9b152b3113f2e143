#include "bubblecover/io/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

// Consumes the cell at the front of `text`, but not the delimiter or newline after it. Empty if a
// quote is never closed.
std::optional<std::string> take_cell(std::string_view& text, char delimiter) {
  std::string cell;
  bool quoted = false;
  bool was_quoted = false;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char letter = text.front();
    if (!quoted && (letter == delimiter || letter == '\n')) break;
    if (letter != '"' || (!quoted && (was_quoted || !trim(cell).empty()))) {
      cell += letter;
    } else if (quoted && text.starts_with("\"\"")) {
      cell += '"';
      text.remove_prefix(1);
    } else {
      quoted = !quoted;
      was_quoted = true;
    }
  }
  if (quoted) return std::nullopt;
  return std::string(trim(cell));
}

// Sets `open_quote` to the line of a quote that never closes.
Table split_rows(std::string_view text, char delimiter, std::size_t& open_quote) {
  Table table{.rows = {}, .delimiter = delimiter};
  for (std::size_t line = 1; !text.empty();) {
    Table::Row row{.line = line, .cells = {}};
    const std::string_view from = text;
    for (bool more = true; more;) {
      auto cell = take_cell(text, delimiter);
      if (!cell) open_quote = line;
      if (cell && !(delimiter == ' ' && cell->empty())) row.cells.push_back(std::move(*cell));
      more = text.starts_with(delimiter);
      if (!text.empty()) text.remove_prefix(1);
    }
    line += std::ranges::count(from.substr(0, from.size() - text.size()), '\n');
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) table.rows.push_back(std::move(row));
  }
  return table;
}

std::size_t count_numbers(const Table& table) {
  std::size_t count = 0;
  for (const Table::Row& row : table.rows) {
    count += std::ranges::count_if(
        row.cells, [](const std::string& cell) { return cell_number(cell).has_value(); });
  }
  return count;
}

}  // namespace

Table parse_table(std::string_view text, std::string_view name) {
  // Picks the delimiter that gives the most numeric cells. The comma is tried last, so that it
  // loses a tie: "1,5;2,5" has two numbers either way.
  const std::string_view sample = text.substr(0, 1U << 16U);
  char best = ',';
  std::size_t most = 0;
  std::size_t open_quote = 0;
  for (const char delimiter : {'\t', ';', '|', ' ', ','}) {
    const std::size_t numbers = count_numbers(split_rows(sample, delimiter, open_quote));
    if (numbers <= most) continue;
    best = delimiter;
    most = numbers;
  }
  open_quote = 0;
  Table table = split_rows(text, best, open_quote);
  if (open_quote > 0) {
    throw InputError(fmt::format("{}:{}: a quote opens here and never closes", name, open_quote));
  }
  return table;
}

std::optional<double> cell_number(std::string_view cell) {
  std::string text(cell);
  std::ranges::replace(text, ',', '.');
  const auto number = parse_number(text);
  if (!number || !std::isfinite(*number) || cell.ends_with(',')) return std::nullopt;
  return number;
}

bool has_ambiguous_comma(std::string_view cell) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t comma = cell.find(',');
  return comma >= 1 && comma <= 3 && cell.size() == comma + 4 && cell.front() != '0';
}

}  // namespace bubblecover

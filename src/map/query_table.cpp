#include "bubblecover/map/query_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bubblecover/io/detail/table_file.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

bool is_all_numbers(const Table::Row& row) {
  return std::ranges::all_of(row.cells,
                             [](const auto& cell) { return cell_number(cell).has_value(); });
}

class QueryReader {
 public:
  QueryReader(std::string_view text, const std::string& name, int dimension, bool of_arm)
      : table_(text, name),
        dimension_(dimension),
        is_arm_(of_arm),
        subject_(of_arm ? fmt::format("{}-link arm", dimension)
                        : fmt::format("{}D map", dimension)) {
    for (const std::string_view end : {"start", "goal"}) {
      for (int axis = 0; axis < dimension; ++axis) {
        names_.push_back(of_arm ? fmt::format("{}_q{}", end, axis)
                                : fmt::format("{}_{}", end, "xyz"[axis]));
      }
    }
  }

  std::vector<ListedQuery> read() {
    if (table_.rows.empty()) throw InputError(table_.file + ": the file is empty");
    std::erase_if(table_.rows, [&](const Table::Row& row) {
      return detail::is_comment(row) && !is_header(row);
    });
    auto row = std::ranges::find_if(table_.rows, is_header);
    if (row != table_.rows.end()) {
      use_header(table_.uncommented(*row++));
    } else {
      row = use_column_order();
    }
    table_.check_commas(row);
    std::vector<ListedQuery> queries;
    for (; row != table_.rows.end(); ++row) {
      if (!is_header(*row)) queries.push_back(read_row(*row));
    }
    if (queries.empty()) throw InputError(table_.file + ": the table lists no queries");
    return queries;
  }

 private:
  using Rows = std::vector<Table::Row>;

  static bool is_header(const Table::Row& row) {
    return std::ranges::count(row.cells, "startx", detail::plain_column_name) > 0 ||
           std::ranges::count(row.cells, "startq0", detail::plain_column_name) > 0;
  }

  void use_header(const Table::Row& header) {
    const auto find = [&](const std::string& name) {
      return table_.find_column(header, name, detail::plain_column_name);
    };
    if (is_arm_ && find(fmt::format("start_q{}", dimension_)))
      table_.fail(header, "the queries have more joints than this " + subject_);
    if (!is_arm_ && dimension_ == 2 && find("start_z"))
      table_.fail(header, "the queries are 3D, but the map is 2D");
    for (const std::string& name : names_) {
      const auto column = find(name);
      if (!column) {
        table_.fail(header, fmt::format("there is no column {}; a {} needs {}", name, subject_,
                                        fmt::join(names_, ", ")));
      }
      columns_.push_back(*column);
    }
    length_column_ = find("optimal_length");
    width_ = header.cells.size();
  }

  Rows::iterator use_column_order() {
    auto row = table_.rows.begin();
    // Only one-cell title rows may be skipped. A header with unknown names might list the columns
    // in another order.
    while (row != table_.rows.end() && row->cells.size() == 1) ++row;
    if (row == table_.rows.end() || !is_all_numbers(*row)) {
      throw InputError(fmt::format("{}: found no header with the columns {}", table_.file,
                                   fmt::join(names_, ", ")));
    }
    for (std::size_t column = 0; column < names_.size(); ++column) columns_.push_back(column);
    length_column_ = names_.size();
    width_ = names_.size() + 1;
    return row;
  }

  std::optional<double> optimal_length_in(const Table::Row& row) const {
    if (!length_column_ || *length_column_ >= row.cells.size()) return std::nullopt;
    const std::string cell = lower_case(row.cells[*length_column_]);
    for (const std::string_view unknown : {"", "nan", "na", "n/a", "#n/a", "null", "none", "-"}) {
      if (cell == unknown) return std::nullopt;
    }
    const double length = table_.number_in(row, *length_column_, "optimal_length");
    if (length < 0)
      table_.fail(row, fmt::format("optimal_length is {}; it must be 0 or more", length));
    return length;
  }

  ListedQuery read_row(const Table::Row& row) const {
    if (row.cells.size() > width_) {
      table_.fail(row, fmt::format("the row has {} cells, but a table for this {} has {} columns",
                                   row.cells.size(), subject_, width_));
    }
    std::vector<double> values;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      values.push_back(table_.number_in(row, columns_[i], names_[i]));
    }
    return {{Point<any_dimension>(std::span(values).first(dimension_)),
             Point<any_dimension>(std::span(values).last(dimension_))},
            optimal_length_in(row)};
  }

  detail::TableFile table_;
  int dimension_;
  bool is_arm_;
  std::string subject_;
  std::vector<std::string> names_;
  std::vector<std::size_t> columns_;
  std::optional<std::size_t> length_column_;
  std::size_t width_ = 0;
};

}  // namespace

std::vector<ListedQuery> parse_query_table(std::string_view text, const std::string& name,
                                           int dimension, bool of_arm) {
  return QueryReader(text, name, dimension, of_arm).read();
}

}  // namespace bubblecover

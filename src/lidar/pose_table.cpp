#include "bubblecover/lidar/pose_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "bubblecover/io/detail/table_file.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"

namespace bubblecover {
namespace {

// "X (m)", "# x" and "x" are one name, and so are "Yaw [deg]", "heading (°)" and "yaw_degrees".
std::string column_key(std::string_view cell) {
  std::string key = detail::plain_column_name(cell);
  // The last byte of a degree sign, in UTF-8 and in Latin-1.
  if (cell.find('\xb0') != std::string::npos) key += "deg";
  if (key == "xm" || key == "ym" || key == "zm") key.pop_back();
  for (const std::string_view name : {"yaw", "theta", "heading"}) {
    if (!key.starts_with(name)) continue;
    const std::string unit = key.substr(name.size());
    if (unit.empty() || unit == "rad" || unit == "radians") return "yaw";
    if (unit == "deg" || unit == "degrees") return "yaw_degrees";
  }
  return key;
}

bool is_header(const Table::Row& row) { return std::ranges::count(row.cells, "x", column_key) > 0; }

class PoseReader {
 public:
  PoseReader(const std::filesystem::path& path, int dimension)
      : table_(read_text(path), path.string()), dimension_(dimension) {
    std::vector<Table::Row>& rows = table_.rows;
    if (const auto header = std::ranges::find_if(rows, is_header); header != rows.end()) {
      use_header(table_.uncommented(*header));
      rows.erase(rows.begin(), header);
    }
    std::erase_if(rows, [](const auto& row) { return is_header(row) || detail::is_comment(row); });
    if (columns_.empty()) use_column_order();
    if (rows.empty()) throw InputError(table_.file + ": the table lists no poses");
    table_.check_commas(rows.begin());
  }

  template <int Dim>
  std::vector<SensorPose<Dim>> poses() const {
    std::vector<SensorPose<Dim>> result;
    for (const Table::Row& row : table_.rows) {
      if (row.cells.size() > width_) {
        table_.fail(row, fmt::format("the row has {} cells, but the table has {} columns",
                                     row.cells.size(), width_));
      }
      SensorPose<Dim>& pose = result.emplace_back();
      const auto number = [&](int i) {
        return table_.number_in(row, columns_[i].index, columns_[i].name);
      };
      for (int axis = 0; axis < Dim; ++axis) pose.position[axis] = number(axis);
      if (columns_.size() > Dim) pose.yaw = yaw_unit_ * number(Dim);
    }
    return result;
  }

 private:
  struct Column {
    std::string name;
    std::size_t index;
  };

  std::string needed() const {
    return fmt::format("a {}D map needs x, y{} and optionally yaw", dimension_,
                       dimension_ == 3 ? ", z" : "");
  }

  void use_header(const Table::Row& header) {
    const auto take = [&](const std::string& name) {
      const auto index = table_.find_column(header, name, column_key);
      if (index) columns_.push_back({name, *index});
      return index.has_value();
    };
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      const std::string name(1, "xyz"[axis]);
      if (!take(name))
        table_.fail(header, fmt::format("there is no column {}; {}", name, needed()));
    }
    if (dimension_ == 2 && take("z")) table_.fail(header, "the poses are 3D, but the map is 2D");
    if (!take("yaw") && take("yaw_degrees")) yaw_unit_ = std::numbers::pi / 180;
    width_ = header.cells.size();
  }

  void use_column_order() {
    std::vector<Table::Row>& rows = table_.rows;
    // Only title lines are skipped. An unknown header is an error, since its order may differ.
    rows.erase(rows.begin(), std::ranges::find_if(rows, [](const Table::Row& row) {
                 return row.cells.size() > 1 || cell_number(row.cells[0]);
               }));
    if (rows.empty()) return;
    width_ = rows[0].cells.size();
    if (std::ranges::none_of(rows[0].cells,
                             [](const auto& c) { return cell_number(c).has_value(); })) {
      table_.fail(rows[0], "the header has no column x; " + needed());
    }
    if (width_ < dimension_ || width_ > dimension_ + 1) {
      table_.fail(rows[0], fmt::format("the row has {} cells, but {}", width_, needed()));
    }
    for (std::size_t index = 0; index < width_; ++index) {
      columns_.push_back({index < dimension_ ? std::string(1, "xyz"[index]) : "yaw", index});
    }
  }

  detail::TableFile table_;
  std::size_t dimension_;
  /// The axes, and then the yaw if there is one.
  std::vector<Column> columns_;
  std::size_t width_ = 0;
  double yaw_unit_ = 1;
};

}  // namespace

template <int Dim>
std::vector<SensorPose<Dim>> read_pose_table(const std::filesystem::path& path) {
  return PoseReader(path, Dim).poses<Dim>();
}

template std::vector<SensorPose<2>> read_pose_table<2>(const std::filesystem::path&);
template std::vector<SensorPose<3>> read_pose_table<3>(const std::filesystem::path&);

}  // namespace bubblecover

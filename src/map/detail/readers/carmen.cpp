#include <fmt/format.h>

#include <numbers>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/readers/map_files.hpp"

namespace bubblecover::detail {
namespace {

// SICK lasers report no return as 81.83 or 81.91 m.
bool is_sick_no_return(double range) { return range > 81.7 && range < 82; }

// The fields of one line, from the left.
class LogFields {
 public:
  explicit LogFields(Lines& lines) : lines_(lines), words_(std::span(lines.words()).subspan(1)) {}

  std::size_t left() const { return words_.size(); }
  double finite(std::string_view what) { return lines_.finite_number(take(what), what); }
  double range() { return lines_.number(take("a range"), "a range"); }

  void skip(std::size_t count, std::string_view what) {
    for (; count > 0; --count) take(what);
  }

  /// Of the fields that follow.
  std::size_t count(std::string_view what) {
    const auto number =
        static_cast<std::size_t>(lines_.whole_number(take(what), what, 0, 1'000'000'000));
    if (number > left())
      lines_.fail(fmt::format("{} is {}, more than the line holds", what, number));
    return number;
  }

  /// The laser's pose, and the robot's, whose absence shows a line that is cut short.
  void read_pose(LaserScan& scan) {
    scan.position = {finite("x"), finite("y")};
    scan.yaw = finite("theta");
    for (int i = 0; i < 3; ++i) finite("the robot's pose");
  }

  [[noreturn]] void fail(std::string_view complaint) const { lines_.fail(complaint); }

 private:
  std::string_view take(std::string_view what) {
    if (words_.empty()) fail(fmt::format("the line ends before {}", what));
    const std::string_view word = words_.front();
    words_ = words_.subspan(1);
    return word;
  }

  const Lines& lines_;
  std::span<const std::string_view> words_;
};

// The beams span half a turn. An even number of them leaves out the last.
LaserScan read_flaser(LogFields fields) {
  const std::size_t beams = fields.count("the number of beams");
  const double step =
      std::numbers::pi / static_cast<double>(std::max<std::size_t>(beams - beams % 2, 1));
  LaserScan scan;
  for (std::size_t i = 0; i < beams; ++i) {
    const double range = fields.range();
    scan.beams.push_back({static_cast<double>(i) * step - std::numbers::pi / 2,
                          is_sick_no_return(range) ? 0 : range});
  }
  fields.read_pose(scan);
  // Two timestamps and a host may follow. More would mean that the pose was read from the ranges.
  if (fields.left() > 3) fields.fail("the line has more ranges than it says");
  return scan;
}

LaserScan read_robotlaser(LogFields fields) {
  fields.skip(1, "the laser's type");
  const double start = fields.finite("the start angle");
  fields.skip(1, "the field of view");
  const double step = fields.finite("the angular resolution");
  const double max_range = fields.finite("the maximum range");
  fields.skip(2, "the remission mode");
  const std::size_t beams = fields.count("the number of beams");
  LaserScan scan;
  for (std::size_t i = 0; i < beams; ++i) {
    const double range = fields.range();
    const bool returned = range < max_range && !is_sick_no_return(range);
    scan.beams.push_back({start + static_cast<double>(i) * step, returned ? range : 0});
  }
  // Older logs have no remissions: just two poses, two speeds, two distances and the time.
  constexpr std::size_t old_tail = 13;
  if (fields.left() != old_tail)
    fields.skip(fields.count("the number of remissions"), "a remission");
  fields.read_pose(scan);
  return scan;
}

}  // namespace

MapFile read_carmen(const Source& source) {
  std::vector<LaserScan> scans;
  double beams = 0;
  std::size_t unusual = 0;
  for (Lines lines(source.bytes, source.name); lines.next_uncommented();) {
    const std::string type = lower_case(lines.line().substr(0, lines.line().find_first_of(" \t")));
    if (type != "flaser" && type != "robotlaser1" && type != "robotlaser2") continue;
    scans.push_back((type == "flaser" ? read_flaser : read_robotlaser)(LogFields(lines)));
    const std::size_t count = scans.back().beams.size();
    if (type == "flaser" && count / 2 != 90 && count / 2 != 180) unusual = count;
    beams += static_cast<double>(count);
    source.options.limits.check_points(beams, source.name);
  }
  if (scans.empty()) source.fail("the log has no FLASER or ROBOTLASER line");
  // Its poses are the laser's own, and its buildings had people in them.
  MapFile file =
      scans_file(scans, {.sensor_offset = 0, .max_range = {}, .min_hit_share = 0.2}, source);
  if (unusual > 0) {
    file.warnings.push_back(fmt::format(
        "FLASER gives no angles, so its {} beams are taken to span 180 degrees", unusual));
  }
  return file;
}

}  // namespace bubblecover::detail

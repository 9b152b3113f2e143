#include <fmt/format.h>

#include <map>
#include <numbers>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/no_returns.hpp"
#include "bubblecover/map/readers/scan_map.hpp"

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

  /// Reads a field that gives the number of fields after it.
  std::size_t count(std::string_view what) {
    const auto number =
        static_cast<std::size_t>(lines_.whole_number(take(what), what, 0, 1'000'000'000));
    if (number > left())
      lines_.fail(fmt::format("{} is {}, more than the line holds", what, number));
    return number;
  }

  /// Reads the laser's pose. The robot's pose follows, and is checked only to detect a truncated
  /// line.
  void read_pose(LaserScan& scan) {
    scan.position = {finite("x"), finite("y")};
    scan.yaw = finite("theta");
    for (int i = 0; i < 3; ++i) finite("the robot's pose");
  }

  [[noreturn]] void fail(std::string_view message) const { lines_.fail(message); }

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

// The number of angular steps in the field of view. With an even count, such as 180 beams over 180
// degrees, the beam at the far end is omitted.
double steps_between(std::size_t beams) {
  return static_cast<double>(std::max<std::size_t>(beams - beams % 2, 1));
}

// FLASER lines give no angles, so the field of view comes from the options, the log's PARAM lines
// or the number of beams.
class FieldOfView {
 public:
  explicit FieldOfView(const ReadOptions& options) : given_(options.fov_degrees) {}

  void read_parameter(Lines& lines) {
    const auto& words = lines.words();
    const double value = words.size() > 2 ? parse_number(words[2]).value_or(0) : 0;
    if (!(value > 0 && value <= 360)) return;
    const std::string name = lower_case(words[1]);
    // Some logs have it in radians.
    if (name.ends_with("front_laser_fov"))
      stated_ = value < 6.3 ? value * 180 / std::numbers::pi : value;
    if (name.ends_with("front_laser_resolution")) resolution_ = value;
  }

  double degrees(std::size_t beams) {
    if (given_) return *given_;
    // Parameters are often left at defaults that do not fit the laser.
    const double span = resolution_ * steps_between(beams);
    if (stated_ > 0 && (resolution_ == 0 || std::abs(span - stated_) < 1.5 * resolution_))
      return stated_;
    if (beams / 2 == 90 || beams / 2 == 180) return 180;
    const bool fits_resolution = stated_ == 0 && span >= 90 && span <= 360;
    double guess = fits_resolution ? span : 180;
    if (beams / 2 == 200) guess = 100;
    guesses_[beams] = guess;
    return guess;
  }

  void warn(std::vector<std::string>& warnings) const {
    if (guesses_.empty()) return;
    warnings.push_back(
        fmt::format("FLASER gives no angles, so its {} beams are taken to span {:g} degrees; "
                    "ingest.fov_degrees "
                    "sets another angle",
                    guesses_.rbegin()->first, guesses_.rbegin()->second));
  }

 private:
  std::optional<double> given_;
  double stated_ = 0;
  double resolution_ = 0;
  std::map<std::size_t, double> guesses_;
};

LaserScan read_flaser(LogFields fields, FieldOfView& field_of_view) {
  const std::size_t beams = fields.count("the number of beams");
  const double span = field_of_view.degrees(beams) / 180 * std::numbers::pi;
  const double step = span / steps_between(beams);
  LaserScan scan;
  for (std::size_t i = 0; i < beams; ++i) {
    const double range = fields.range();
    scan.beams.push_back(
        {static_cast<double>(i) * step - span / 2, is_sick_no_return(range) ? 0 : range});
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
  constexpr std::size_t old_trailing_fields = 13;
  if (fields.left() != old_trailing_fields)
    fields.skip(fields.count("the number of remissions"), "a remission");
  fields.read_pose(scan);
  return scan;
}

}  // namespace

ParsedMap read_carmen(const Source& source) {
  std::vector<LaserScan> scans;
  std::map<std::string, std::vector<std::size_t>> scans_by_type;
  std::map<std::string, std::size_t> skipped;
  FieldOfView field_of_view(source.options);
  double beams = 0;
  for (Lines lines(source.bytes, source.name); lines.next_uncommented();) {
    const std::string_view word = lines.line().substr(0, lines.line().find_first_of(" \t"));
    const std::string type = lower_case(word);
    if (type == "param") field_of_view.read_parameter(lines);
    if (type != "flaser" && type != "robotlaser1" && type != "robotlaser2") {
      if (type.find("laser") != std::string::npos || type == "sonar") ++skipped[std::string(word)];
      continue;
    }
    scans_by_type[type].push_back(scans.size());
    scans.push_back(type == "flaser" ? read_flaser(LogFields(lines), field_of_view)
                                     : read_robotlaser(LogFields(lines)));
    beams += static_cast<double>(scans.back().beams.size());
    source.options.limits.check_points(beams, source.name);
  }
  if (scans.empty()) source.fail("the log has no FLASER or ROBOTLASER line");

  std::vector<std::string> warnings;
  for (const auto& [type, numbers] : scans_by_type) {
    std::vector<LaserScan*> of_one_laser;
    for (const std::size_t number : numbers) of_one_laser.push_back(&scans[number]);
    drop_no_returns(of_one_laser, source.options, warnings);
  }
  field_of_view.warn(warnings);
  if (!skipped.empty()) {
    std::vector<std::string> types;
    std::size_t count = 0;
    for (const auto& [type, lines] : skipped) {
      types.push_back(type);
      count += lines;
    }
    warnings.push_back(
        fmt::format("skipped {} lines of {}; only FLASER, ROBOTLASER1 and ROBOTLASER2 are read",
                    count, list_of_names(types)));
  }
  // CARMEN logs give the laser's own pose, and were often recorded with people walking by.
  return make_scan_map(std::move(scans),
                       {.sensor_offset = 0, .max_range = {}, .min_hit_share = 0.2},
                       std::move(warnings), source);
}

}  // namespace bubblecover::detail

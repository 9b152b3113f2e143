#include "bubblecover/stages/fit/lidar.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"
#include "bubblecover/lidar/pose_table.hpp"

namespace bubblecover {
namespace {

constexpr Range angle_up_to(double degrees) {
  return {.low = 0, .high = degrees, .excludes_low = true};
}

// Lets the option that names a table hold the table's rows instead.
void allow_pose_list(Option& option, std::vector<std::vector<double>>& list) {
  option.rule = "path, or `[[x, y, ...], ...]`";
  option.schema = [] {
    return Json::parse(R"({"anyOf": [{"type": "string", "minLength": 1},
        {"type": "array", "minItems": 1, "items":
          {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 4}}]})");
  };
  option.read = [&list, read_path = option.read](const JsonCursor& cursor) {
    list.clear();
    if (cursor.value().is_string()) return read_path(cursor);
    if (!cursor.value().is_array() || cursor.value().empty()) {
      cursor.must("be the path of a table, or a list of at least one pose");
    }
    for (const JsonCursor& pose : cursor.elements()) {
      const std::size_t size = list.emplace_back(pose.numbers()).size();
      if (size < 2 || size > 4) pose.must("hold x, y, in 3D z, and optionally yaw");
    }
  };
  option.value = [&list, path = option.value] { return list.empty() ? path() : Json(list); };
}

template <int Dim>
std::vector<SensorPose<Dim>> listed_poses(const std::vector<std::vector<double>>& list) {
  std::vector<SensorPose<Dim>> poses;
  for (const std::vector<double>& numbers : list) {
    if (numbers.size() != Dim && numbers.size() != Dim + 1) {
      throw InputError(fmt::format(
          "fit.lidar.poses[{}] has {} numbers, but a {}D map needs x, y{} and optionally yaw",
          poses.size(), numbers.size(), Dim, Dim == 3 ? ", z" : ""));
    }
    poses.push_back({Point<Dim>(numbers), numbers.size() > Dim ? numbers[Dim] : 0});
  }
  return poses;
}

}  // namespace

void LidarStage::declare(OptionSet& options) {
  allow_pose_list(options.path("poses", pose_file,
                               "Where the sensor stands: x, y, in 3D z, and optionally yaw in "
                               "radians. By default, poses that see the whole free space."),
                  pose_list);
  options.number("beams", sensor.beams, between(1, 100'000),
                 "Beams to a scan in 2D (720 by default), or to a ring in 3D (180).");
  options.number("field_of_view_degrees", sensor.field_of_view_degrees, angle_up_to(360),
                 "The horizontal angle that the beams span, centred on the heading.");
  options.number("rings", sensor.rings, between(1, 10'000), "3D: rings of beams to a scan.");
  options.number("vertical_field_of_view_degrees", sensor.vertical_field_of_view_degrees,
                 angle_up_to(180), "3D: the angle that the rings span, centred on the horizon.");
  options.number("max_range", sensor.max_range, above(0),
                 "Metres beyond which a beam gives no return. By default there is no limit.");
  options.number("noise", sensor.noise, at_least(0),
                 "Standard deviation in metres of the Gaussian error of each range.");
  options.number("seed", seed, {}, "Seeds the noise.");
  options.number("point_radius", sensor.point_radius, above(0),
                 "Clouds: a beam stops at a point if it passes within this many metres. By default "
                 "the spacing of the cloud sets it.");
  options.number("cell_size", cell_size, above(0),
                 "Side in metres of the cells that record what was seen. By default 0.05 in 2D and "
                 "0.1 in 3D, scaled for very large and very small maps.");
}

template <int Dim>
Survey<Dim> LidarStage::run(const FitInput<Dim>& input) const {
  const SurveyOptions<Dim> options{
      pose_file.empty() ? listed_poses<Dim>(pose_list) : read_pose_table<Dim>(pose_file), cell_size,
      static_cast<std::uint64_t>(seed)};
  return survey_map(Lidar<Dim>(input.map, sensor), *input.exact, options);
}

template Survey<2> LidarStage::run(const FitInput<2>&) const;
template Survey<3> LidarStage::run(const FitInput<3>&) const;

}  // namespace bubblecover

#include "bubblecover/stages/explore/explore.hpp"

#include <algorithm>
#include <array>

namespace bubblecover {
namespace {

// The bound on a range's error, in standard deviations. Gaussian noise exceeds it once in a
// billion.
constexpr double range_error_sigmas = 6;

// Omits the pose and field-of-view options: the sensor moves with the robot, and must see in all
// directions to certify a bubble around it.
void declare_sensor(OptionSet& options, LidarStage& lidar) {
  constexpr std::array<std::string_view, 5> kept{"beams", "rings", "max_range", "noise",
                                                 "point_radius"};
  OptionSet all;
  lidar.declare(all);
  for (const Option& option : all.options()) {
    if (std::ranges::count(kept, option.name) > 0) options.add(option);
  }
}

}  // namespace

void ExploreStage::declare(OptionSet& options) {
  options.section("lidar", "The simulated sensor, which sees all round.",
                  [this](OptionSet& section) { declare_sensor(section, lidar); });
  options.number("min_thickness", planner.obstacles.min_thickness, above(0),
                 "Assumes that no obstacle is thinner, in metres. It sets how far a scan is "
                 "trusted.");
  options.number("min_corner_degrees", planner.obstacles.min_corner_degrees, {0, 180, true},
                 "Assumes that no corner of an obstacle is sharper. It sets the margin that a scan "
                 "leaves.");
  options.number("min_radius", planner.min_radius, at_least(1e-6),
                 "Seeks no bubble where the robot has fewer metres to spare. By default 0.04 in 2D "
                 "and 0.1 in 3D.");
  options.number("scan_interval", planner.scan_interval, at_least(1e-6),
                 "The most metres from one scan to the next, by the shortest way.");
  options.number("patience", planner.patience, at_least(0),
                 "Metres added to the cost of a frontier of `min_radius`, and half as many to one "
                 "twice as large. 0 ranks by path cost and distance to the goal alone. By default "
                 "10 in 2D and 3 in 3D.");
  options.number("max_scans", planner.max_scans, at_least(1), "Limit on scans.");
  options.number("max_queries", planner.max_queries, at_least(2),
                 "Limit on the positions at which the scans are evaluated.");
}

template <int Dim>
RangeSensor<Dim> ExploreStage::sensor() const {
  return {beam_directions<Dim>(lidar.sensor), blind_angle<Dim>(lidar.sensor),
          lidar.sensor.max_range.value_or(HUGE_VAL), range_error_sigmas * lidar.sensor.noise};
}

template RangeSensor<2> ExploreStage::sensor() const;
template RangeSensor<3> ExploreStage::sensor() const;

}  // namespace bubblecover

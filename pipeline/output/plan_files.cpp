#include "bubblecover/pipeline/output/plan_files.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <map>
#include <numbers>

#include "bubblecover/flight/quadrotor.hpp"
#include "bubblecover/flight/yaw.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/config/position.hpp"
#include "bubblecover/pipeline/output/field_picture.hpp"
#include "bubblecover/pipeline/output/flight_csv.hpp"
#include "bubblecover/pipeline/output/joint_files.hpp"
#include "bubblecover/pipeline/output/output_file.hpp"
#include "bubblecover/pipeline/output/picture.hpp"
#include "bubblecover/robot/model/robot_model.hpp"

namespace bubblecover {
namespace {

constexpr double max_samples = 1e7;

Vehicle vehicle_of(const PlanFiles& files) {
  if (files.vehicle.empty()) return Vehicle::none;
  return files.vehicle == "quadrotor" ? Vehicle::quadrotor : Vehicle::unicycle;
}

/// The yaw at the start and at the goal, in radians.
std::pair<double, double> yaw_angles(const PlanFiles& files) {
  if (files.yaw_degrees.empty()) return {0, 0};
  const std::vector<double> degrees = parse_position(files.yaw_degrees, "--yaw-degrees");
  if (degrees.size() > 2 || std::max(std::abs(degrees.front()), std::abs(degrees.back())) > 1e6) {
    throw InputError(
        fmt::format("--yaw-degrees is {}; it must be one angle or two, within 1e6 of 0",
                    describe_position(degrees)));
  }
  return {degrees.front() * std::numbers::pi / 180, degrees.back() * std::numbers::pi / 180};
}

void check_file_names(const PlanFiles& files, const LoadedMap& map, const Robot& robot) {
  namespace fs = std::filesystem;
  std::vector<fs::path> inputs = map.ingested.file.companions;
  inputs.push_back(map.path);
  std::map<fs::path, std::string> taken;
  for (const auto& [flag, name] : {std::pair{"--samples", files.samples},
                                   {"--bezier", files.bezier},
                                   {"--crazyflie", files.crazyflie},
                                   {"--ros1", files.ros1},
                                   {"--ros2", files.ros2},
                                   {"--picture", files.picture}}) {
    if (name.empty()) continue;
    if (fs::is_directory(name)) throw InputError(fmt::format("{} {} is a folder", flag, name));
    for (const fs::path& input : inputs) {
      if (!fs::exists(name) || !fs::equivalent(name, input)) continue;
      throw InputError(fmt::format("{} names a file of the map, which that would destroy", flag));
    }
    for (const InputFile& input : robot.files()) {
      if (!fs::exists(name) || !fs::equivalent(name, input.path)) continue;
      throw InputError(fmt::format("{} names a file of the robot, which that would destroy", flag));
    }
    const auto [other, added] = taken.emplace(fs::weakly_canonical(fs::absolute(name)), flag);
    if (!added) throw InputError(fmt::format("{} and {} both name {}", other->second, flag, name));
  }
  if (!files.picture.empty()) picture_format(files.picture);
}

int planned_continuity(const Experiment& experiment) {
  const TrajectoryOptions* curve = experiment.config.planners[0].section.planner->curve_options();
  return curve ? continuity_of(*curve) : 0;
}

void check_crazyflie_order(const PlanFiles& files, int order, std::string_view source) {
  if (files.crazyflie.empty() || order <= crazyflie_order) return;
  throw InputError(fmt::format("--crazyflie takes polynomials of order {} at most, but {} is {}",
                               crazyflie_order, source, order));
}

// The firmware stops dead at the end of a trajectory, so one cannot be flown in parts.
void check_crazyflie_pieces(const PlanFiles& files, std::int64_t pieces, std::string_view source) {
  if (files.crazyflie.empty() || pieces <= crazyflie_pieces) return;
  throw InputError(fmt::format("--crazyflie takes {} pieces at most, but {} {}", crazyflie_pieces,
                               source, pieces));
}

void check_vehicle(const PlanFiles& files, int dimension, int continuity) {
  const Vehicle vehicle = vehicle_of(files);
  if (vehicle == Vehicle::unicycle && dimension != 2) {
    throw InputError("--vehicle unicycle needs a 2D map");
  }
  // With less continuity, the attitude or the heading jumps, and the exported rates would not show
  // it.
  const int needed = vehicle == Vehicle::quadrotor ? 2 : 1;
  if (vehicle != Vehicle::none && continuity < needed) {
    throw InputError(fmt::format(
        "--vehicle {} needs a continuity of at least {}, but it is {}; use a bubble planner with "
        "--objective snap",
        files.vehicle, needed, continuity));
  }
  const bool flies = vehicle == Vehicle::quadrotor || !files.crazyflie.empty();
  if (!flies && (files.face_forward || !files.yaw_degrees.empty() || files.height)) {
    throw InputError(
        "--yaw-degrees, --face-forward and --height need --crazyflie or --vehicle quadrotor");
  }
  if (files.height && (dimension != 2 || !std::isfinite(*files.height))) {
    throw InputError("--height must be a finite number, and needs a 2D map");
  }
}

bool wants_samples(const PlanFiles& files) {
  return !(files.samples.empty() && files.ros1.empty() && files.ros2.empty());
}

void check_kind_of_robot(const PlanFiles& files, bool has_joints) {
  if (has_joints && !(files.vehicle.empty() && files.crazyflie.empty()))
    throw InputError("--vehicle and --crazyflie are not for a jointed robot");
  if (!has_joints && !(files.ros1.empty() && files.ros2.empty()))
    throw InputError("--ros1 and --ros2 write the motion of joints, so they need --robot");
  if (files.rate != PlanFiles().rate && !wants_samples(files))
    throw InputError("--rate requires --samples, --ros1 or --ros2");
}

Trajectory trajectory_of(const Json& segments) {
  const Json& first = segments[0]["control_points"];
  Trajectory trajectory{
      static_cast<int>(first[0].size()), static_cast<int>(first.size()) - 1, {}, {}};
  for (const Json& segment : segments) {
    trajectory.durations.push_back(segment["duration"]);
    for (const Json& point : segment["control_points"]) {
      for (const double x : point) trajectory.control_points.push_back(x);
    }
  }
  return trajectory;
}

void warn_of_crazyflie(int continuity, const Log& log) {
  if (continuity >= 2) return;
  log("warning: the trajectory's acceleration jumps, which a Crazyflie cannot follow; use "
      "--objective snap");
}

void write_joint_files(const PlanFiles& files, const Experiment& experiment, const Trajectory& path,
                       const Log& log) {
  if (wants_samples(files) && path.order == 1) {
    log("warning: this path has corners and ignores the joints' limits on velocity and "
        "acceleration, so do not run it on a robot; a bubble planner with --objective jerk keeps "
        "them");
  }
  const std::vector<JointLabel>& joints = experiment.manifest.environments[0].joints;
  const auto write = [&](const std::string& name, const std::function<void(std::ostream&)>& fill) {
    if (!name.empty()) write_output(name, experiment.maps[0].path, fill);
  };
  write(files.samples, [&](std::ostream& out) { write_joint_csv(path, joints, files.rate, out); });
  write(files.ros1,
        [&](std::ostream& out) { write_joint_trajectory(path, joints, files.rate, 1, out); });
  write(files.ros2,
        [&](std::ostream& out) { write_joint_trajectory(path, joints, files.rate, 2, out); });
}

void write_trajectory(const PlanFiles& files, const Experiment& experiment, const Json& segments,
                      const Log& log) {
  const Trajectory path = trajectory_of(segments);
  check_crazyflie_order(files, path.order, "the planner's");
  check_crazyflie_pieces(files, std::ssize(path.durations), "this planner's trajectory has");
  if (wants_samples(files) && duration(path) * files.rate > max_samples) {
    throw InputError(fmt::format("--rate {} gives more than {} samples in {:.4g} s", files.rate,
                                 max_samples, duration(path)));
  }
  const auto write = [&](const std::string& name, const std::function<void(std::ostream&)>& fill) {
    if (!name.empty()) write_output(name, experiment.maps[0].path, fill);
  };
  write(files.bezier, [&](std::ostream& out) {
    out << compact({{"dimension", path.dimension}, {"order", path.order}, {"segments", segments}})
        << '\n';
  });
  if (experiment.manifest.environments[0].has_joints())
    return write_joint_files(files, experiment, path, log);
  const Trajectory flight = path.dimension == 2 ? at_height(path, files.height.value_or(1)) : path;
  const auto [from, to] = yaw_angles(files);
  const Trajectory yaw = files.face_forward ? yaw_forward(path) : yaw_between(path, from, to);
  const Vehicle vehicle = vehicle_of(files);
  write(files.samples, [&](std::ostream& out) {
    write_samples_csv(vehicle == Vehicle::quadrotor ? flight : path, yaw, vehicle, files.rate, out);
  });
  write(files.crazyflie, [&](std::ostream& out) {
    warn_of_crazyflie(planned_continuity(experiment), log);
    write_crazyflie_csv(flight, yaw, out);
  });
}

// The trial with the positions of the robot's last moving link in place of its poses.
Json as_path_of_tip(Json trial, const RobotModel& robot) {
  constexpr int steps = 200;
  const auto last =
      std::ranges::max_element(robot.links.rbegin(), robot.links.rend(), {}, &RobotLink::variable);
  const auto tip = [&](const Reals& pose) {
    const Point<3> position = link_poses(robot, pose)[robot.links.rend() - last - 1].offset;
    return Reals(position.begin(), position.end());
  };
  for (const char* end : {"start", "goal"}) trial[end] = tip(trial[end]);
  trial.erase("bubble_cover");
  if (!trial.contains("segments")) return trial;
  const Trajectory path = trajectory_of(trial["segments"]);
  const auto at = [&](int step) { return tip(evaluate(path, duration(path) * step / steps)); };
  trial["segments"].clear();
  for (int step = 0; step < steps; ++step)
    trial["segments"].push_back({{"duration", 1}, {"control_points", {at(step), at(step + 1)}}});
  return trial;
}

void draw_plan(const std::string& name, const Experiment& experiment, const Json& trial) {
  const auto planes = [&]<int Dim>(const FieldPointer<Dim>& field) {
    return sample_planes(*field, std::optional(Point<Dim>(trial["start"].get<Reals>())));
  };
  Json data{{"title", fmt::format("{}: {}", experiment.maps[0].path.filename().string(),
                                  trial["status"].get<std::string>())},
            {"marks", Json::array({trial["start"], trial["goal"]})},
            {"planes", std::visit(planes, experiment.environments[0].fitted)}};
  if (trial.contains("bubble_cover")) data["bubble_cover"] = trial["bubble_cover"];
  if (trial.contains("segments")) data["segments"] = trial["segments"];
  save_picture(name, data);
}

}  // namespace

void check_plan_files(const PlanFiles& files, const Experiment& experiment) {
  check_file_names(files, experiment.maps[0], *experiment.environments[0].robot);
  check_kind_of_robot(files, experiment.manifest.environments[0].has_joints());
  check_vehicle(files, experiment.maps[0].dimension(), planned_continuity(experiment));
  yaw_angles(files);
  if (!(files.rate > 0) || !std::isfinite(files.rate)) {
    throw InputError(fmt::format("--rate is {}; it must be finite and above 0", files.rate));
  }
  if (const auto* curve = experiment.config.planners[0].section.planner->curve_options()) {
    check_crazyflie_order(files, order_of(*curve), "optimize.order");
    check_crazyflie_pieces(files, curve->max_segments.value_or(0), "optimize.max_segments is");
  }
}

void write_plan_files(const PlanFiles& files, const Experiment& experiment, const Json& trial,
                      const Log& log) {
  const bool wanted = wants_samples(files) || !(files.bezier.empty() && files.crazyflie.empty());
  // A failed exploration has a trajectory too, which nobody should fly.
  if (wanted && trial["status"].get<std::string>() == status::solved)
    write_trajectory(files, experiment, trial["segments"], log);
  if (files.picture.empty()) return;
  const RobotModel* robot = experiment.environments[0].robot->model();
  draw_plan(files.picture, experiment, robot != nullptr ? as_path_of_tip(trial, *robot) : trial);
}

}  // namespace bubblecover

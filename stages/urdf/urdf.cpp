#include "bubblecover/stages/urdf/urdf.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/robot/model/moveit_problem.hpp"
#include "bubblecover/stages/options/digest.hpp"
#include "bubblecover/stages/urdf/touching_links.hpp"
#include "bubblecover/stages/urdf/urdf_robot.hpp"

namespace bubblecover {
namespace {

struct LoadedRobot {
  RobotDescription description;
  std::vector<InputFile> files;
};

void add_checksums(std::span<const std::filesystem::path> paths, const InputLimits& limits,
                   std::vector<InputFile>& files) {
  for (const std::filesystem::path& path : paths)
    files.push_back({path, Digest().add_bytes(read_file(path, limits)).hex()});
}

void warn_about(const std::filesystem::path& file, std::span<const std::string> warnings,
                const Log& log) {
  for (const std::string& warning : warnings)
    log(fmt::format("warning: {}: {}", file.string(), warning));
}

std::string cache_key(const RobotOptions& options) {
  Json key{options.urdf,
           options.srdf,
           options.joint_limits,
           options.group,
           options.joints,
           options.joint_values,
           options.max_velocity,
           options.max_acceleration,
           options.sphere_tolerance,
           options.model_paths};
  for (const Point<3>& part :
       {options.base.axes[0], options.base.axes[1], options.base.axes[2], options.base.offset})
    key.push_back(std::vector(part.begin(), part.end()));
  return "urdf " + compact(key);
}

const LoadedRobot& load_once(const RobotOptions& options, const RobotSite& site) {
  std::any& kept = site.cache[cache_key(options)];
  if (!kept.has_value()) {
    LoadedRobot loaded{read_robot(options), {}};
    add_checksums(loaded.description.files, options.limits, loaded.files);
    warn_about(options.urdf, loaded.description.warnings, site.log);
    kept = std::move(loaded);
  }
  return std::any_cast<const LoadedRobot&>(kept);
}

// The stage `queries` reads a table, and reports a missing file.
std::optional<MoveItRequest> read_request(const RobotOptions& options, const RobotSite& site) {
  std::error_code ignored;
  if (!is_regular_file(site.queries, ignored) ||
      !is_moveit_request(read_text(site.queries, site.limits)))
    return std::nullopt;
  ReadOptions read;
  read.limits = site.limits;
  read.model_paths = options.model_paths;
  return read_moveit_request(site.queries, read);
}

// Rounded outwards, so that a sweep of the padding seldom needs another copy of the map.
Box<3> scene_bounds(const RobotModel& model) {
  constexpr double step = 0.25;
  Box<3> bounds = bounds_for_robot(model);
  for (double& x : bounds.min) x = step * std::floor(x / step);
  for (double& x : bounds.max) x = step * std::ceil(x / step);
  return bounds;
}

}  // namespace

std::vector<JointLabel> joint_labels(const RobotModel& model) {
  std::vector<JointLabel> labels;
  for (const PlannedJoint& joint : model.joints) labels.push_back({joint.name, ""});
  // Links that mimic a joint with a factor or an offset may move in another unit.
  for (const RobotLink& link : model.links) {
    if (link.variable < 0 || link.multiplier != 1 || link.offset != 0) continue;
    std::string& unit = labels[link.variable].unit;
    if (unit.empty()) unit = link.motion == JointMotion::prismatic ? "m" : "rad";
  }
  return labels;
}

RobotModel with_padding(RobotModel model, double padding) {
  for (RobotLink& link : model.links) link.padding = std::max(link.padding, padding);
  return model;
}

UrdfProblem UrdfStage::read_problem(const RobotSite& site) const {
  RobotOptions options = robot_;
  options.limits = site.limits;
  const std::optional<MoveItRequest> request = read_request(options, site);
  if (request && !options.srdf.empty() && options.group.empty() && options.joints.empty())
    options.group = request->group;
  const auto& [description, files] = load_once(options, site);

  UrdfProblem problem{{}, description.group, std::nullopt, files};
  if (request) {
    RobotProblem made = make_robot_problem(description, site.scene.get(), *request);
    problem.model = std::move(made.robot);
    problem.query = std::move(made.query);
    add_checksums({&site.queries, 1}, site.limits, problem.files);
    add_checksums(request->companions, site.limits, problem.files);
    warn_about(site.queries, request->warnings, site.log);
  } else {
    problem.model = robot_in_scene(description, site.scene.get());
  }
  warn_about(options.urdf, problem.model.warnings, site.log);
  allow_touch(problem.model, touch_links_);
  return problem;
}

std::shared_ptr<const Robot> UrdfStage::place(const RobotSite& site) const {
  if (!std::holds_alternative<FieldPointer<3>>(site.exact))
    throw InputError("a robot from a URDF needs a 3D map, but this one is 2D");
  UrdfProblem problem = read_problem(site);
  const RobotModel padded = with_padding(problem.model, padding_);
  const auto exact = std::get<FieldPointer<3>>(
      site.set_bounds ? site.set_bounds(scene_bounds(padded)) : site.exact);
  const UrdfWorld world{exact, site.scene, robot_.sphere_tolerance};
  const auto robot = std::make_shared<const UrdfRobot>(std::move(problem), padding_, world);
  warn_about(robot_.urdf, robot->warnings(), site.log);
  return robot;
}

}  // namespace bubblecover

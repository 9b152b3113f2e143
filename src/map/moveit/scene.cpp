#include "bubblecover/map/moveit/scene.hpp"

#include <fmt/format.h>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/bounds.hpp"
#include "bubblecover/map/moveit/messages.hpp"

namespace bubblecover::detail {
namespace {

using FramePoses = std::map<std::string, Placement<3>>;

// Against the custom of tf, MoveIt names the planning frame as the child of each transform.
FramePoses read_fixed_frames(const Yaml& transforms, std::string& planning_frame) {
  FramePoses frames;
  for (const Yaml& each : transforms.elements()) {
    const std::string child = read_frame_name(each["child_frame_id"]);
    if (!planning_frame.empty() && child != planning_frame) {
      each.fail(fmt::format("must have the planning frame \"{}\" as its child_frame_id",
                            excerpt(planning_frame)));
    }
    planning_frame = child;
    frames[read_frame_name(each["header"]["frame_id"])] = read_ros_pose(each["transform"]);
  }
  frames[""] = frames[planning_frame] = {};
  return frames;
}

void read_objects(const Yaml& world, FramePoses frames, MeshResources& meshes, MoveItScene& scene) {
  if (const Yaml data = world["octomap"]["octomap"]["data"]; !data.is_unset())
    data.fail(
        "holds an octomap, which is not read in a scene; save it as a .bt file, and use that");
  std::set<std::string> names;
  std::size_t shapes = 0;
  for (const Yaml& each : world["collision_objects"].elements()) {
    MoveItObject object = read_collision_object(each, meshes);
    if (object.shapes.empty()) each.fail("has neither primitives nor meshes");
    meshes.limits.check_parts(static_cast<double>(shapes += object.shapes.size()), scene.name);
    const std::string frame = read_frame_name(each["header"]["frame_id"]);
    const auto known = frames.find(frame);
    if (known == frames.end() && names.contains(frame.substr(0, frame.find('/')))) {
      each.fail(fmt::format("is in the frame of the object \"{}\"; give it in the planning frame",
                            excerpt(frame)));
    }
    if (known != frames.end()) {
      for (CollisionShape& shape : object.shapes) shape.pose = shape.pose.then(known->second);
    }
    scene.frames.insert(known == frames.end() ? frame : "");
    if (!names.insert(object.name).second)
      meshes.warnings.push_back(
          fmt::format("two objects are named \"{}\", and both are kept", excerpt(object.name)));
    scene.objects.push_back(std::move(object));
  }
}

AllowedCollisions read_allowed_collisions(const Yaml& matrix) {
  matrix.allow_only({"entry_names", "entry_values", "default_entry_names", "default_entry_values"});
  AllowedCollisions allowed;
  std::vector<std::string> names;
  for (const Yaml& name : matrix["entry_names"].elements()) names.push_back(name.text());
  for (std::size_t i = 0;
       const Yaml& row : one_for_each(matrix["entry_names"], matrix["entry_values"])) {
    const auto flags = one_for_each(matrix["entry_names"], row.is_list() ? row : row["enabled"]);
    for (std::size_t j = 0; j < names.size(); ++j) {
      const bool flag = flags[j].flag();
      if (allowed.pairs.emplace(std::minmax(names[i], names[j]), flag).first->second == flag)
        continue;
      row.fail(fmt::format(R"(is not symmetric for "{}" and "{}")", excerpt(names[i]),
                           excerpt(names[j])));
    }
    ++i;
  }
  const auto flags = one_for_each(matrix["default_entry_names"], matrix["default_entry_values"]);
  for (std::size_t i = 0; const Yaml& name : matrix["default_entry_names"].elements()) {
    if (flags[i++].flag()) allowed.with_anything.insert(name.text());
  }
  return allowed;
}

std::map<std::string, double> read_link_values(const Yaml& list, std::string_view key) {
  std::map<std::string, double> values;
  for (const Yaml& each : list.elements()) {
    const double value = each.at(key).number();
    if (value < 0 || value > 1e3) each[key].fail("must be from 0 to 1000");
    values[each.at("link_name").text()] = value;
  }
  return values;
}

}  // namespace

bool is_moveit_scene(const Source& source) {
  if (source.bytes.substr(0, 1000).find('\0') != std::string_view::npos) return false;
  // A cheap test first, since a cloud in text may be gigabytes long.
  const std::string_view head = source.bytes.substr(0, 1U << 18U);
  return has_yaml_key(head,
                      {"collision_objects", "robot_model_name", "allowed_collision_matrix",
                       "robot_state", "fixed_frame_transforms", "world", "goal_constraints"}) &&
         !has_yaml_key(head, {"image", "asset", "obstacles", "verts"});
}

ParsedMap read_moveit_scene(const Source& source) {
  Yaml root = Yaml::parse(source.bytes, source.name, source.options.limits);
  if (is_moveit_request(source.bytes))
    source.fail("this is a MoveIt request; give it as queries.path, and its scene here");
  // The answer of the service GetPlanningScene.
  if (root["scene"]) root = root["scene"];
  root.allow_only({"name", "robot_state", "robot_model_name", "fixed_frame_transforms",
                   "allowed_collision_matrix", "link_padding", "link_scale", "object_colors",
                   "world", "is_diff", "collision_objects", "octomap"});
  root["world"].allow_only({"collision_objects", "octomap"});
  if (root["world"] && (root["collision_objects"] || root["octomap"]))
    root["world"].fail("must hold collision_objects and octomap, which stand beside it");

  MeshResources meshes{source.path, source.options.model_paths, source.options.limits};
  MoveItScene scene;
  scene.name = source.name;
  read_objects(root["world"] ? root["world"] : root,
               read_fixed_frames(root["fixed_frame_transforms"], scene.planning_frame), meshes,
               scene);
  scene.state = read_robot_state(root["robot_state"], meshes);
  scene.allowed = read_allowed_collisions(root["allowed_collision_matrix"]);
  scene.link_padding = read_link_values(root["link_padding"], "padding");
  scene.link_scale = read_link_values(root["link_scale"], "scale");

  ParsedMap file;
  file.free_space = "the bounds, less the obstacles";
  file.companions = std::move(meshes.files);
  file.warnings = std::move(meshes.warnings);
  if (root["is_diff"].flag())
    file.warnings.emplace_back("is_diff is set, but the scene is taken to be complete");
  if (scene.frames.size() > 1) {
    const std::vector<std::string> frames(scene.frames.begin(), scene.frames.end());
    file.warnings.push_back(
        fmt::format("the frames {} are taken to coincide", list_of_names(frames)));
  }
  file.moveit = std::make_shared<const MoveItScene>(std::move(scene));
  return file;
}

void place_moveit_objects(ParsedMap& file, double scale, const Placement<3>& motion) {
  constexpr double arm_reach = 1.5;
  constexpr double margin = 0.5;
  MoveItScene scene = *file.moveit;
  Map<3> map;
  for (MoveItObject& object : scene.objects) {
    for (CollisionShape& shape : object.shapes) {
      shape = scaled(shape, scale);
      shape.pose = Placement<3>{shape.pose.axes, scale * shape.pose.offset}.then(motion);
      add_shape(shape, map);
    }
  }
  map.bounds = shape_extent(map);
  for (const double side : {-arm_reach, arm_reach}) {
    map.bounds.include(Point<3>::filled(3, side));
    for (const auto& [joint, pose] : scene.state.joint_poses)
      map.bounds.include(pose.offset + Point<3>::filled(3, side));
  }
  map.bounds = map.bounds.inflated(Point<3>::filled(3, margin));
  check_magnitude(map.bounds);
  file.map = std::move(map);
  file.moveit = std::make_shared<const MoveItScene>(std::move(scene));
}

}  // namespace bubblecover::detail

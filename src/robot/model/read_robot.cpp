#include "bubblecover/robot/model/read_robot.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/model/detail/robot_tree.hpp"

namespace bubblecover {
namespace {

using detail::RobotTree;

void check_robot_options(const RobotOptions& options) {
  if (!(options.padding >= 0 && options.padding <= 1e3))
    throw InputError(
        fmt::format("robot.padding is {}; it must be from 0 to 1000", options.padding));
  if (!options.group.empty() && !options.joints.empty())
    throw InputError("robot.group and robot.joints both choose the joints; give only one");
}

// The keys of a config are in lower case, so a name that is no joint's may differ from one in case.
void respell_joints(const RobotTree& tree, std::map<std::string, double>& by_joint) {
  std::map<std::string, double> respelled;
  for (const auto& [given, value] : by_joint) {
    std::vector<std::string> matches;
    for (const detail::TreeLink& link : tree.links) {
      if (lower_case(link.joint.name()) == lower_case(given)) matches.push_back(link.joint.name());
    }
    respelled[matches.size() == 1 ? matches[0] : given] = value;
  }
  by_joint = std::move(respelled);
}

void resolve_joint_names(RobotTree& tree) {
  RobotOptions& options = tree.options;
  respell_joints(tree, options.joint_values);
  for (auto* limits : {&options.max_velocity, &options.max_acceleration}) {
    respell_joints(tree, *limits);
    const auto for_all = limits->extract("*");
    for (int link = 1; for_all && link < std::ssize(tree.links); ++link) {
      const detail::TreeJoint& joint = tree.links[link].joint;
      if (joint.has_one_value() && joint.leader == link)
        limits->emplace(joint.name(), for_all.mapped());
    }
  }
}

void check_joint_options(const RobotTree& tree) {
  const RobotOptions& options = tree.options;
  const auto fail = [&](std::string_view option, const std::string& joint, std::string_view why) {
    throw InputError(fmt::format("{}: robot.{} has \"{}\", {}", options.urdf.string(), option,
                                 excerpt(joint), why));
  };
  const auto link_of = [&](std::string_view option, const std::string& joint) {
    const int link = tree.find_joint(joint);
    if (link < 0) fail(option, joint, "which is not a joint; " + tree.suggest_joint(joint));
    return link;
  };
  for (const std::string& joint : options.joints) link_of("joints", joint);
  for (const auto& [joint, value] : options.joint_values) {
    const int link = link_of("joint_values", joint);
    if (!tree.links[link].joint.has_one_value() || tree.links[link].joint.leader != link)
      fail("joint_values", joint, "which has no value of its own");
    if (!(std::abs(value) <= 1e6)) fail("joint_values", joint, "whose value is beyond 1e6");
  }
  for (const auto& [option, limits] : {std::pair("max_velocity", &options.max_velocity),
                                       std::pair("max_acceleration", &options.max_acceleration)}) {
    for (const auto& [joint, limit] : *limits) {
      link_of(option, joint);
      if (!(limit > 0)) fail(option, joint, "whose limit must be above 0");
    }
  }
}

// Adds the spheres of a link or a held object. `what` starts a message about it.
void enclose(const RobotTree& tree, const std::vector<CollisionShape>& shapes,
             const std::string& what, std::vector<Ball<3>>& spheres,
             std::vector<std::string>& open_meshes, const std::string& name) {
  for (const CollisionShape& shape : shapes) {
    try {
      const EnclosingSpheres& fit =
          tree.sphere_cache.get(shape, tree.options.sphere_tolerance, tree.options.limits);
      for (const auto& [center, radius] : fit.spheres)
        spheres.push_back({shape.pose.apply(center), radius});
      if (fit.has_holes && std::ranges::count(open_meshes, name) == 0) open_meshes.push_back(name);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} \"{}\": {}", what, excerpt(name), error.what()));
    }
  }
}

void warn_of_open_meshes(const std::vector<std::string>& names,
                         std::vector<std::string>& warnings) {
  if (!names.empty())
    warnings.push_back("these have meshes with holes, which are closed with flat lids: " +
                       list_of_names(names));
}

void enclose_links(RobotTree& tree, std::vector<std::string>& warnings) {
  const std::string file = tree.options.urdf.string();
  std::vector<std::string> open_meshes;
  std::size_t spheres = 0;
  for (detail::TreeLink& link : tree.links) {
    enclose(tree, link.shapes, file + ": the link", link.spheres, open_meshes, link.name);
    spheres += link.spheres.size();
  }
  if (spheres == 0)
    throw InputError(file + ": no link has a <collision>, so nothing could collide");
  warn_of_open_meshes(open_meshes, warnings);
  if (spheres > 2000) {
    warnings.push_back(
        fmt::format("the robot has {} spheres, which slows planning; twice the "
                    "robot.sphere_tolerance needs about a third as many",
                    spheres));
  }
}

RobotLink make_link(const RobotTree& tree, const detail::TreeLink& given, const RobotSetup& setup) {
  const detail::TreeJoint& joint = given.joint;
  RobotLink link{
      .name = given.name, .parent = given.parent, .origin = joint.origin, .shapes = given.shapes};
  const auto planned = std::ranges::find(tree.planned, joint.leader);
  if (planned == tree.planned.end() || joint.multiplier == 0) {
    link.origin = joint_at_rest(tree, joint, setup).then(joint.origin);
    return link;
  }
  link.motion = joint.motion();
  link.axis = joint.axis;
  link.variable = static_cast<int>(planned - tree.planned.begin());
  link.multiplier = joint.multiplier;
  link.offset = joint.offset;
  return link;
}

void warn_of_resting_joints(const RobotTree& tree, const RobotSetup& setup, RobotModel& model) {
  std::vector<std::string> by_default;
  std::vector<std::string> beyond;
  for (int link = 1; link < std::ssize(tree.links); ++link) {
    const detail::TreeJoint& joint = tree.links[link].joint;
    const std::string& name = joint.name();
    if (joint.type == detail::JointType::fixed || joint.leader != link ||
        model.links[link].variable >= 0)
      continue;
    if (!setup.joint_values.contains(name) && !tree.options.joint_values.contains(name) &&
        !setup.joint_poses.contains(name))
      by_default.push_back(name);
    const double value = resting_value(tree, joint, setup);
    if (!joint.limits.is_continuous &&
        (value < joint.limits.lower - 1e-4 || value > joint.limits.upper + 1e-4))
      beyond.push_back(name);
  }
  if (!by_default.empty()) {
    model.warnings.push_back(
        "these joints rest at 0, or the limit nearest to it, unless robot.joint_values has them: " +
        list_of_names(by_default));
  }
  if (!beyond.empty())
    model.warnings.push_back("these joints rest beyond their limits: " + list_of_names(beyond));
}

void add_held_objects(const RobotTree& tree, const RobotSetup& setup, RobotModel& model) {
  std::vector<std::string> open_meshes;
  for (const HeldObject& held : setup.held_objects) {
    RobotLink link{.name = held.name,
                   .parent = tree.find_link(held.link),
                   .shapes = held.shapes,
                   .is_held_object = true};
    if (link.parent < 0) {
      throw InputError(fmt::format(R"("{}" is held by "{}", which is not a link of the robot)",
                                   excerpt(held.name), excerpt(held.link)));
    }
    link.padding = model.links[link.parent].padding;
    link.first_sphere = static_cast<int>(model.spheres.size());
    enclose(tree, held.shapes, "the held object", model.spheres, open_meshes, held.name);
    link.sphere_count = static_cast<int>(model.spheres.size()) - link.first_sphere;
    model.links.push_back(std::move(link));
  }
  warn_of_open_meshes(open_meshes, model.warnings);
}

}  // namespace

RobotDescription read_robot(const RobotOptions& options) {
  check_robot_options(options);
  const auto tree = std::make_shared<RobotTree>();
  tree->options = options;
  RobotDescription robot;
  for (const std::filesystem::path& file : {options.urdf, options.srdf, options.joint_limits}) {
    if (!file.empty()) robot.files.push_back(file);
  }
  read_urdf(*tree, robot);
  resolve_joint_names(*tree);
  check_joint_options(*tree);
  if (!options.srdf.empty()) tree->srdf = read_srdf(*tree, robot.warnings);
  apply_joint_limits(*tree, robot.warnings);
  choose_planned_joints(*tree, robot);
  enclose_links(*tree, robot.warnings);
  robot.tree = tree;
  return robot;
}

RobotModel make_robot_model(const RobotDescription& robot, const RobotSetup& setup) {
  const RobotTree& tree = *robot.tree;
  RobotModel model;
  model.name = tree.name;
  model.base = setup.base.value_or(tree.options.base);
  model.joints = tree.joints;
  for (PlannedJoint& joint : model.joints) {
    joint.max_velocity *= setup.velocity_scale;
    joint.max_acceleration *= setup.acceleration_scale;
  }
  for (const detail::TreeLink& given : tree.links) {
    RobotLink& link = model.links.emplace_back(make_link(tree, given, setup));
    const auto padding = setup.link_padding.find(link.name);
    link.padding =
        std::max(tree.options.padding, padding == setup.link_padding.end() ? 0 : padding->second);
    link.first_sphere = static_cast<int>(model.spheres.size());
    link.sphere_count = static_cast<int>(given.spheres.size());
    model.spheres.insert(model.spheres.end(), given.spheres.begin(), given.spheres.end());
  }
  warn_of_resting_joints(tree, setup, model);
  add_held_objects(tree, setup, model);
  choose_checked_pairs(tree, setup, model);
  return model;
}

}  // namespace bubblecover

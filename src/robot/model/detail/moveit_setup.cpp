#include "bubblecover/robot/model/detail/moveit_setup.hpp"

#include <fmt/format.h>

#include "bubblecover/geometry/detail/rotations.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

bool coincide(const Placement<3>& a, const Placement<3>& b) {
  double gap = distance(a.offset, b.offset);
  for (int axis = 0; axis < 3; ++axis) gap += distance(a.axes[axis], b.axes[axis]);
  return gap < 1e-9;
}

}  // namespace

MoveItSetup::MoveItSetup(const RobotDescription& robot, const MoveItScene* scene,
                         const MoveItRequest* request)
    : tree_(*robot.tree), robot_(robot), scene_(scene) {
  if (scene != nullptr) apply_scene(*scene);
  if (request != nullptr) {
    file_ = request->name;
    // A state that lists no held object keeps those of the scene, which errs on the safe side.
    if (!request->start.is_diff && !request->start.held_objects.empty())
      setup_.held_objects.clear();
    apply_state(request->start);
    setup_.velocity_scale = request->velocity_scale;
    setup_.acceleration_scale = request->acceleration_scale;
  }
  setup_.base = root_.then(to_map_).then(tree_.options.base);
}

void MoveItSetup::fail(std::string_view message) const {
  throw InputError(fmt::format("{}: {}", file_, message));
}

Placement<3> MoveItSetup::frame_pose(const std::string& frame) const {
  int link = tree_.find_link(frame);
  if (link < 0) {
    if (frame.empty() || frame == "world" ||
        (scene_ != nullptr && frame == scene_->planning_frame) ||
        (tree_.srdf && frame == tree_.srdf->parent_frame)) {
      return {};
    }
    fail(fmt::format(
        "the frame \"{}\" is not a link, the planning frame or one of fixed_frame_transforms",
        excerpt(frame)));
  }
  Placement<3> pose;
  for (; link > 0; link = tree_.links[link].parent) {
    const TreeJoint& joint = tree_.links[link].joint;
    pose = pose.then(joint_at_rest(tree_, joint, setup_)).then(joint.origin);
  }
  return pose.then(root_);
}

void MoveItSetup::apply_state(const MoveItState& state) {
  for (const auto& [joint, value] : state.joint_values) {
    if (std::abs(value) > 1e6)
      fail(fmt::format("the position of \"{}\" is beyond 1e6", excerpt(joint)));
    setup_.joint_values[joint] = value;
  }
  int virtual_joints = 0;
  for (const auto& [joint, pose] : state.joint_poses) {
    if (tree_.find_joint(joint) >= 0) {
      setup_.joint_poses[joint] = pose;
      continue;
    }
    const bool is_named = tree_.srdf && !tree_.srdf->virtual_joint.empty();
    if (is_named ? joint != tree_.srdf->virtual_joint : ++virtual_joints > 1)
      fail(fmt::format("multi_dof_joint_state has \"{}\", which is not the robot's virtual joint",
                       excerpt(joint)));
    root_ = pose;
  }
  for (HeldObject held : state.held_objects) {
    if (tree_.find_link(held.link) < 0)
      fail(fmt::format(R"("{}" is attached to "{}", which is not a link)", excerpt(held.name),
                       excerpt(held.link)));
    if (held.shapes.empty() || (scene_ != nullptr && std::ranges::count(scene_->objects, held.name,
                                                                        &MoveItObject::name) > 0)) {
      fail(
          fmt::format("the attached object \"{}\" must have shapes of its own, and must not be "
                      "among the scene's collision_objects too",
                      excerpt(held.name)));
    }
    if (!held.frame.empty() && held.frame != held.link) {
      const Placement<3> to_link = frame_pose(held.frame).then(inverse(frame_pose(held.link)));
      for (CollisionShape& shape : held.shapes) shape.pose = shape.pose.then(to_link);
    }
    std::erase_if(setup_.held_objects,
                  [&](const HeldObject& other) { return other.name == held.name; });
    setup_.held_objects.push_back(std::move(held));
  }
}

void MoveItSetup::apply_scene(const MoveItScene& scene) {
  file_ = scene.name;
  apply_state(scene.state);
  for (const std::string& frame : scene.frames) {
    if (coincide(frame_pose(frame), frame_pose(*scene.frames.begin()))) continue;
    fail(fmt::format(
        R"(objects are given in the frames "{}" and "{}", which differ; give all in one frame)",
        excerpt(*scene.frames.begin()), excerpt(frame)));
  }
  if (!scene.frames.empty()) to_map_ = inverse(frame_pose(*scene.frames.begin()));
  for (const auto& [link, scale] : scene.link_scale) {
    if (scale != 1)
      fail(fmt::format("link_scale is {} for \"{}\", which cannot be honoured; use link_padding",
                       scale, excerpt(link)));
  }
  setup_.link_padding = scene.link_padding;
  setup_.allowed = scene.allowed;
  warn_about_matrix(scene);
}

void MoveItSetup::warn_about_matrix(const MoveItScene& scene) {
  std::set<std::string> objects;
  for (const MoveItObject& object : scene.objects) objects.insert(object.name);
  std::set<std::string> touched = scene.allowed.with_anything;
  for (const auto& [pair, is_allowed] : scene.allowed.pairs) {
    if (!is_allowed && tree_.srdf && pair.first != pair.second) {
      const int first = tree_.find_link(pair.first);
      const int second = tree_.find_link(pair.second);
      if (std::min(first, second) >= 0 &&
          tree_.srdf->disabled.contains({std::min(first, second), std::max(first, second)})) {
        warnings_.push_back(fmt::format(
            R"("{}" and "{}" are not checked, as the SRDF says, though allowed_collision_matrix has them checked)",
            pair.first, pair.second));
      }
    }
    if (is_allowed && objects.contains(pair.first) != objects.contains(pair.second))
      touched.insert(objects.contains(pair.first) ? pair.first : pair.second);
  }
  if (touched.empty()) return;
  warnings_.push_back(
      "the moving links keep clear of all obstacles, though allowed_collision_matrix allows "
      "contact "
      "for " +
      list_of_names(std::vector(touched.begin(), touched.end())));
}

RobotModel MoveItSetup::make_model() const {
  try {
    RobotModel model = make_robot_model(robot_, setup_);
    model.warnings.insert(model.warnings.end(), warnings_.begin(), warnings_.end());
    return model;
  } catch (const InputError& error) {
    fail(error.what());
  }
}

}  // namespace bubblecover::detail

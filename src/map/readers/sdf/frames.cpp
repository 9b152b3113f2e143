#include "bubblecover/map/readers/sdf/frames.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

// Limits the nesting of models and the chains of relative poses, to prevent a stack overflow.
constexpr int max_sdf_depth = 200;

void use_pose(SdfFrame& frame, const SdfElement& pose) {
  frame.pose = pose;
  frame.relative_to = pose.attribute("relative_to");
  // The attribute was called "frame" before SDF 1.7.
  if (frame.relative_to.empty()) frame.relative_to = pose.attribute("frame");
}

void check_is_sdf(const SdfElement& root) {
  if (root.tag() == "robot")
    root.fail("is URDF; convert it with `gz sdf -p robot.urdf > model.sdf`");
  if (root.tag() != "sdf" && root.tag() != "gazebo") root.fail("is not <sdf>");
}

}  // namespace

Placement<3> read_sdf_pose(const SdfElement& pose) {
  const std::string format = pose.attribute("rotation_format");
  const bool is_quaternion = format == "quat_xyzw";
  if (!is_quaternion && !format.empty() && format != "euler_rpy")
    pose.fail("must have the rotation_format euler_rpy or quat_xyzw");
  std::vector<double> identity(6);
  if (is_quaternion) identity.push_back(1);
  const std::vector<double> values = pose.numbers(identity);
  const Point<3> turn{values[3], values[4], values[5]};
  const double unit = is_sdf_true(pose.attribute("degrees")) ? std::numbers::pi / 180 : 1;
  const auto rotation =
      is_quaternion ? quaternion_rotation(values[6], turn) : roll_pitch_yaw(unit * turn);
  if (!rotation) pose.fail("has a quaternion that is zero");
  return {rotation->axes, Point<3>(values)};
}

SdfFrames::SdfFrames(SdfResources& resources, const InputLimits& limits)
    : resources_(resources), limits_(limits) {
  const SdfElement root = resources.root();
  check_is_sdf(root);
  const std::vector<SdfElement> worlds = root.children("world");
  if (worlds.size() > 1)
    resources.warn(
        fmt::format("the file has {} worlds, and only the first is read", worlds.size()));
  SdfFrame& world = frames_.emplace_back(SdfFrame{worlds.empty() ? root : worlds[0], "world"});
  add_children(world, world.element, 0);
  add_children(world, world.element.child("state").child("insertions"), 0);
}

SdfFrame& SdfFrames::add(const SdfElement& element, const SdfFrame* scope) {
  SdfFrame& frame = frames_.emplace_back(SdfFrame{element, element.attribute("name"), scope});
  use_pose(frame, element.child("pose"));
  frame.placement_frame = element.attribute("placement_frame");
  return frame;
}

void SdfFrames::add_children(SdfFrame& model, const SdfElement& element, int depth) {
  if (depth > max_sdf_depth)
    element.fail(fmt::format("is nested over {} models deep", max_sdf_depth));
  for (const SdfElement& child : element.children()) {
    const std::string_view tag = child.tag();
    if (tag == "population")
      child.fail(
          "places its models anew in each run; save the world from Gazebo once it has loaded");
    if (tag == "actor")
      resources_.warn("skipped the actor \"" + excerpt(child.attribute("name")) +
                      "\", which moves");
    if (tag != "model" && tag != "link" && tag != "joint" && tag != "frame" && tag != "include")
      continue;
    limits_.check_parts(++parts_, resources_.root().file->name());
    SdfFrame* frame = tag == "include" ? add_include(child, model, depth) : &add(child, &model);
    if (frame == nullptr) continue;
    if (tag == "model") add_children(*frame, child, depth + 1);
    if (tag == "link") add_collisions(*frame);
    if (tag == "frame" && frame->relative_to.empty())
      frame->relative_to = child.attribute("attached_to");
    if (tag == "joint" && frame->relative_to.empty())
      frame->relative_to = child.child("child").text();
    model.children.push_back(frame);
    model.named.emplace(frame->name, frame);
  }
}

void SdfFrames::add_collisions(SdfFrame& link) {
  for (const SdfElement& element : link.element.children("collision")) {
    limits_.check_parts(++parts_, resources_.root().file->name());
    link.children.push_back(&add(element, link.scope));
  }
}

// Null for what is not a model, such as a light.
SdfFrame* SdfFrames::add_include(const SdfElement& include, SdfFrame& parent, int depth) {
  if (!include.child("uri")) include.fail("needs a <uri>");
  const SdfElement root = resources_.included(include.child("uri"));
  check_is_sdf(root);
  if (std::ranges::count(open_files_, root.file) > 0)
    include.fail(fmt::format("makes {} include itself", root.file->name()));
  const SdfElement element = root.child("model");
  if (root.child("actor"))
    resources_.warn("skipped the actor " + include.child("uri").text() + ", which moves");
  if (!element && (root.child("actor") || root.child("light"))) return nullptr;
  if (!element) include.fail(fmt::format("names {}, which has no <model>", root.file->name()));
  if (root.children("model").size() > 1)
    resources_.warn(root.file->name() + " has several models, and only the first is included");

  SdfFrame& model = add(element, &parent);
  if (const std::string name = include.child("name").text(); !name.empty()) model.name = name;
  if (include.child("pose")) use_pose(model, include.child("pose"));
  if (include.child("placement_frame"))
    model.placement_frame = include.child("placement_frame").text();
  model.is_merged = is_sdf_true(include.attribute("merge"));
  if (include.child("experimental:params"))
    include.child("experimental:params").fail("is not applied; expand the file with `gz sdf -p`");
  open_files_.push_back(root.file);
  add_children(model, element, depth + 1);
  open_files_.pop_back();
  return &model;
}

std::optional<Placement<3>> SdfFrames::pose_by_name(const SdfFrame& scope, std::string_view name,
                                                    int depth) {
  if (name.empty() || name == "__model__" || (scope.scope == nullptr && name == "world"))
    return Placement<3>();
  if (const auto found = scope.named.find(name); found != scope.named.end())
    return pose_of(*found->second, depth + 1);
  const auto within = [&](const SdfFrame& model, std::string_view rest) {
    auto pose = pose_by_name(model, rest, depth + 1);
    return pose ? std::optional(pose->then(pose_of(model, depth + 1))) : std::nullopt;
  };
  if (const std::size_t colons = name.find("::"); colons != std::string_view::npos) {
    const auto model = scope.named.find(name.substr(0, colons));
    if (model != scope.named.end()) return within(*model->second, name.substr(colons + 2));
  }
  for (const SdfFrame* child : scope.children) {
    if (auto pose = child->is_merged ? within(*child, name) : std::nullopt) return pose;
  }
  return std::nullopt;
}

Placement<3> SdfFrames::pose_of(const SdfFrame& frame, int depth) {
  if (const auto known = poses_.find(&frame); known != poses_.end()) return known->second;
  if (depth > max_sdf_depth)
    frame.element.fail("has a pose that is relative to itself, through other frames");
  const auto look_up = [&](const SdfFrame& scope, const std::string& name) {
    if (const auto pose = pose_by_name(scope, name, depth)) return *pose;
    frame.element.fail(
        fmt::format("refers to the frame \"{}\", which is not there", excerpt(name)));
  };
  const Placement<3> pose = inverse(look_up(frame, frame.placement_frame))
                                .then(read_sdf_pose(frame.pose))
                                .then(look_up(*frame.scope, frame.relative_to));
  return poses_[&frame] = pose;
}

}  // namespace bubblecover::detail

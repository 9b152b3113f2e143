#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bubblecover/stages/urdf/urdf.hpp"

namespace bubblecover {
namespace {

// Like the next one, it is left out of the resolved options while it is empty.
Option names_option(std::string name, std::vector<std::string>& names, std::string meaning) {
  Option option;
  option.name = std::move(name);
  option.meaning = std::move(meaning);
  option.rule = "list of names";
  option.schema = [] { return Json{{"type", "array"}, {"items", {{"type", "string"}}}}; };
  option.read = [&names](const JsonCursor& list) {
    names.clear();
    for (const JsonCursor& element : list.elements()) names.push_back(element.text());
  };
  option.value = [&names] { return names.empty() ? Json() : Json(names); };
  return option;
}

Option by_joint_option(std::string name, std::map<std::string, double>& values,
                       std::string meaning) {
  Option option;
  option.name = std::move(name);
  option.meaning = std::move(meaning);
  option.rule = R"(`{"joint": number, ...}`)";
  option.schema = [] {
    return Json{{"type", "object"}, {"additionalProperties", {{"type", {"number", "object"}}}}};
  };
  option.read = [&values](const JsonCursor& object) {
    if (!object.value().is_object()) object.must(R"(give a number by joint, as in {"elbow": 1})");
    values.clear();
    for (const auto& item : object.value().items())
      values[item.key()] = object.at(item.key()).number();
  };
  option.value = [&values] { return values.empty() ? Json() : Json(values); };
  return option;
}

// A single number stands for the name "*", which RobotOptions takes to mean every joint.
Option limit_option(std::string name, std::map<std::string, double>& limits, std::string meaning) {
  Option option = by_joint_option(std::move(name), limits, std::move(meaning));
  option.rule = "number, or " + option.rule;
  option.schema = [by_joint = option.schema] {
    Json schema = by_joint();
    schema["type"] = {"number", "object"};
    return schema;
  };
  option.read = [&limits, by_joint = option.read](const JsonCursor& cursor) {
    if (!cursor.value().is_number()) return by_joint(cursor);
    limits = {{"*", cursor.positive_number()}};
  };
  option.value = [&limits, by_joint = option.value] {
    return limits.size() == 1 && limits.contains("*") ? Json(limits.at("*")) : by_joint();
  };
  return option;
}

}  // namespace

void UrdfStage::declare(OptionSet& options) {
  options.path("urdf", robot_.urdf, "The robot's links, joints and collision geometry.").required =
      true;
  options.path("srdf", robot_.srdf, "Its groups, and the pairs of links that are never checked.");
  options.text("group", robot_.group,
               "The SRDF's group to plan for. By default that of the request, or else the main "
               "one.");
  options.add(
      names_option("joints", robot_.joints, "The joints to plan for, in place of `group`."));
  options.number("padding", padding_, between(0, 1000),
                 "Metres to keep from obstacles. It does not apply between links.");
  options.section("base", "Moves the root link in the map.",
                  [this](OptionSet& section) { base_.declare(section); });
  options.add(names_option("touch_links", touch_links_,
                           "Links that may touch the map, and are not checked against it."));
  options.add(by_joint_option("joint_values", robot_.joint_values,
                              "Where the other joints rest, unless a scene or a request says so. "
                              "By default at 0, or the limit nearest to it."));
  options.path("joint_limits", robot_.joint_limits, "MoveIt's `joint_limits.yaml`.");
  options.add(limit_option(
      "max_velocity", robot_.max_velocity,
      "In rad/s or m/s, for all joints or by joint. It replaces the limit in the files."));
  options.add(
      limit_option("max_acceleration", robot_.max_acceleration, "The same in rad/s^2 or m/s^2."));
  options.number("sphere_tolerance", robot_.sphere_tolerance, between(1e-6, 10),
                 "Metres by which the spheres that enclose a mesh, a box or a cylinder may stick "
                 "out of it.");
  options.paths("model_paths", robot_.model_paths,
                "Folders in which `package://` is looked up first.");
  options.check([this](const JsonCursor& robot) {
    if (!robot_.group.empty() && !robot_.joints.empty())
      robot.fail("has both group and joints; give only one");
    robot_.base = base_.placement();
  });
}

std::optional<SpaceDefaults> UrdfStage::defaults() const {
  // A goal with 1 cm to spare has a ball of about 0.01 rad. VAMP checks 32 poses to a radian.
  return SpaceDefaults{.min_radius = 0.002, .resolution = 1.0 / 32, .clearance = 0.01};
}

}  // namespace bubblecover

#include "bubblecover/robot/model/detail/urdfdom.hpp"

#include <console_bridge/console.h>
#include <fmt/format.h>
#include <urdf_parser/urdf_parser.h>

#include <algorithm>
#include <mutex>
#include <sstream>

#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

struct FirstError final : console_bridge::OutputHandler {
  std::string text;

  void log(const std::string& message, console_bridge::LogLevel level, const char* /*file*/,
           int /*line*/) override {
    if (level == console_bridge::CONSOLE_BRIDGE_LOG_ERROR && text.empty()) text = message;
  }
};

// The model is null if there was any error, though urdfdom goes on after some.
std::pair<urdf::ModelInterfaceSharedPtr, std::string> run_urdfdom(
    const pugi::xml_document& document) {
  std::ostringstream text;
  document.save(text, "", pugi::format_raw);
  // The handler is the whole process's, and console_bridge keeps a pointer to the previous one.
  static std::mutex mutex;
  static FirstError error;
  const std::scoped_lock lock(mutex);
  error.text.clear();
  console_bridge::useOutputHandler(&error);
  urdf::ModelInterfaceSharedPtr model;
  try {
    model = urdf::parseURDF(text.str());
  } catch (const std::exception& thrown) {
    error.text = thrown.what();
  }
  console_bridge::restorePreviousOutputHandler();
  std::string message = error.text.substr(0, 200);
  std::ranges::replace_if(
      message, [](char c) { return c >= 0 && c < ' '; }, ' ');
  return {message.empty() ? model : nullptr, message};
}

// Copies only what planning needs. After a fault in a link's <visual> or <inertial>, urdfdom would
// skip its collision elements.
void copy_needed(pugi::xml_node element, pugi::xml_node parent, int depth = 0) {
  static constexpr std::array<std::string_view, 12> needed{
      "collision", "geometry", "sphere", "box",  "cylinder", "mesh",
      "origin",    "parent",   "child",  "axis", "limit",    "mimic"};
  pugi::xml_node copy = parent.append_child(element.name());
  for (const pugi::xml_attribute attribute : element.attributes()) copy.append_copy(attribute);
  for (const pugi::xml_node child : element.children()) {
    if (depth < 3 && std::ranges::count(needed, child.name()) > 0)
      copy_needed(child, copy, depth + 1);
  }
}

pugi::xml_node start_robot(pugi::xml_document& document) {
  document.reset();
  pugi::xml_node robot = document.append_child("robot");
  robot.append_attribute("name") = "robot";
  return robot;
}

// urdfdom gives no line, so each element is tried in a robot of its own.
void blame_an_element(const XmlFile& file, const std::vector<UrdfElements>& elements) {
  pugi::xml_document document;
  const auto add_link = [&](pugi::xml_node link) {
    pugi::xml_node copy = document.first_child().append_child("link");
    copy.append_copy(link.attribute("name"));
    return copy;
  };
  const auto check = [&](pugi::xml_node element, std::string_view relation, pugi::xml_node named) {
    if (const auto [model, error] = run_urdfdom(document); !model) {
      file.fail(element, fmt::format("{}\"{}\" is not valid: {}", relation,
                                     excerpt(named.attribute("name").value()), error));
    }
  };
  for (const auto& [link, joint, parent] : elements) {
    for (const pugi::xml_node collision : link.children("collision")) {
      start_robot(document);
      copy_needed(collision, add_link(link), 1);
      check(collision, "of ", link);
    }
    if (parent < 0) continue;
    copy_needed(joint, start_robot(document));
    add_link(link);
    add_link(elements[parent].link);
    check(joint, "", joint);
  }
}

}  // namespace

urdf::ModelInterfaceSharedPtr parse_with_urdfdom(const XmlFile& file,
                                                 const std::vector<UrdfElements>& elements) {
  pugi::xml_document document;
  const pugi::xml_node robot = start_robot(document);
  for (const UrdfElements& each : elements) {
    copy_needed(each.link, robot);
    if (each.joint) copy_needed(each.joint, robot);
  }
  const auto [model, error] = run_urdfdom(document);
  if (!model) {
    blame_an_element(file, elements);
    file.fail(file.root(), "is not valid: " + error);
  }
  // urdfdom's XML parser may decode an odd name otherwise than ours.
  for (const auto& [link, joint, parent] : elements) {
    if (!model->getLink(link.attribute("name").value())) file.fail(link, "has an unreadable name");
    if (joint && !model->getJoint(joint.attribute("name").value()))
      file.fail(joint, "has an unreadable name");
  }
  return model;
}

}  // namespace bubblecover::detail

#pragma once

#include <string>
#include <vector>

#include "bubblecover/io/detail/xml.hpp"
#include "bubblecover/io/limits.hpp"

namespace bubblecover::detail {

struct UrdfElements {
  pugi::xml_node link;
  /// Empty for the root, whose parent is -1.
  pugi::xml_node joint;
  int parent = -1;
};

/// Refuses a file that is not a <robot>, or that is xacro.
void check_robot_xml(const XmlFile& file);

/// The links, depth first. Refuses what urdfdom would silently drop or accept: a link with two
/// parents, a loop, and a collision element with more than one shape.
std::vector<UrdfElements> check_urdf(const XmlFile& file, const InputLimits& limits);

}  // namespace bubblecover::detail

#include "bubblecover/robot/model/detail/urdf_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <set>

#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

// The pairs to check grow with the square of this, and urdfdom frees a chain by recursion.
constexpr std::size_t max_links = 2000;
constexpr int max_xml_depth = 64;

class XacroCheck final : public pugi::xml_tree_walker {
 public:
  explicit XacroCheck(const XmlFile& file) : file_(file) {}

  bool for_each(pugi::xml_node& node) override {
    if (depth() > max_xml_depth) file_.fail(node.parent(), "is nested too deeply");
    if (depth() == 0) section_ = node.name();
    bool is_xacro = std::string_view(node.name()).starts_with("xacro:");
    // Expanded files may keep "$(find ...)" for a simulator's plugins.
    for (const pugi::xml_attribute attribute : node.attributes()) {
      const std::string_view value = attribute.value();
      is_xacro = is_xacro || ((section_ == "link" || section_ == "joint") &&
                              value.find("${") != std::string_view::npos);
    }
    if (is_xacro) {
      file_.fail(node,
                 "is xacro; expand the file first, as with `xacro robot.urdf.xacro > robot.urdf` "
                 "(`pip install xacro` has the command)");
    }
    return true;
  }

 private:
  const XmlFile& file_;
  std::string_view section_;
};

void refuse_repeated(const XmlFile& file, pugi::xml_node element,
                     std::initializer_list<const char*> tags) {
  for (const char* tag : tags) {
    if (const pugi::xml_node second = element.child(tag).next_sibling(tag))
      file.fail(second, fmt::format("appears twice in one <{}>", element.name()));
  }
}

void check_collision(const XmlFile& file, pugi::xml_node collision) {
  refuse_repeated(file, collision, {"origin", "geometry"});
  int shapes = 0;
  for (const pugi::xml_node shape : collision.child("geometry").children()) {
    if (shape.type() != pugi::node_element) continue;
    const std::string_view tag = shape.name();
    if (tag != "sphere" && tag != "box" && tag != "cylinder" && tag != "mesh")
      file.fail(shape, "is not read as collision geometry; use sphere, box, cylinder or mesh");
    if (++shapes > 1) file.fail(shape, "is a second shape; give it a <collision> of its own");
  }
  if (shapes == 0) file.fail(collision, "needs a <geometry> with a shape");
}

std::map<std::string, pugi::xml_node> elements_by_name(const XmlFile& file, const char* tag) {
  std::map<std::string, pugi::xml_node> elements;
  for (const pugi::xml_node element : file.root().children(tag)) {
    const std::string name = element.attribute("name").value();
    if (name.empty()) file.fail(element, "needs a name");
    if (!elements.emplace(name, element).second)
      file.fail(element, fmt::format("repeats the name \"{}\"", excerpt(name)));
    if (elements.size() > max_links)
      file.fail(element, fmt::format("is one of over {}", max_links));
  }
  return elements;
}

}  // namespace

void check_robot_xml(const XmlFile& file) {
  if (std::string_view(file.root().name()) != "robot")
    file.fail(file.root(), "is the top element, but that of a URDF or an SRDF is <robot>");
  XacroCheck check(file);
  file.root().traverse(check);
}

std::vector<UrdfElements> check_urdf(const XmlFile& file, const InputLimits& limits) {
  check_robot_xml(file);
  const auto links = elements_by_name(file, "link");
  if (links.empty()) file.fail(file.root(), "has no <link>; is this the SRDF?");
  double parts = 0;
  for (const auto& [name, link] : links) {
    for (const pugi::xml_node collision : link.children("collision")) {
      check_collision(file, collision);
      limits.check_parts(++parts, file.name());
    }
  }
  elements_by_name(file, "joint");

  const auto link_of = [&](pugi::xml_node joint, const char* role) {
    const std::string name = joint.child(role).attribute("link").value();
    if (links.contains(name)) return links.at(name);
    file.fail(joint, fmt::format(R"("{}" has the {} "{}", which is not a link)",
                                 excerpt(joint.attribute("name").value()), role, excerpt(name)));
  };
  std::map<pugi::xml_node, std::vector<UrdfElements>> children;
  std::set<pugi::xml_node> attached;
  for (const pugi::xml_node joint : file.root().children("joint")) {
    refuse_repeated(file, joint, {"origin", "parent", "child", "axis", "limit", "mimic"});
    const pugi::xml_node child = link_of(joint, "child");
    if (!attached.insert(child).second)
      file.fail(joint, "gives its child a second parent; a robot must be a tree");
    children[link_of(joint, "parent")].push_back({child, joint});
  }

  std::vector<UrdfElements> pending;
  for (const pugi::xml_node link : file.root().children("link")) {
    if (attached.contains(link)) continue;
    if (!pending.empty()) {
      file.fail(link, fmt::format(R"("{}" is a second root beside "{}"; join them by a joint)",
                                  excerpt(link.attribute("name").value()),
                                  excerpt(pending[0].link.attribute("name").value())));
    }
    pending.push_back({link, {}});
  }
  std::vector<UrdfElements> order;
  while (!pending.empty()) {
    order.push_back(pending.back());
    pending.pop_back();
    const std::vector<UrdfElements>& below = children[order.back().link];
    for (const UrdfElements& child : std::views::reverse(below))
      pending.push_back({child.link, child.joint, static_cast<int>(order.size()) - 1});
    attached.erase(order.back().link);
  }
  for (const pugi::xml_node link : file.root().children("link")) {
    if (attached.contains(link)) file.fail(link, "is on a loop of joints; a robot must be a tree");
  }
  return order;
}

}  // namespace bubblecover::detail

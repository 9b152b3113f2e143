#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/model/detail/robot_tree.hpp"
#include "bubblecover/robot/model/detail/urdf_check.hpp"

namespace bubblecover::detail {
namespace {

class SrdfReader {
 public:
  explicit SrdfReader(const RobotTree& tree)
      : tree_(tree),
        file_(read_text(tree.options.srdf, tree.options.limits), tree.options.srdf.string()) {
    check_robot_xml(file_);
    if (const pugi::xml_node link = file_.root().child("link"))
      file_.fail(link, "belongs in a URDF; is this the SRDF?");
  }

  Srdf read(std::vector<std::string>& warnings) {
    const pugi::xml_node root = file_.root();
    for (const pugi::xml_node joint : root.children("virtual_joint")) {
      virtual_joints_[required(joint, "name")] = lower_case(joint.attribute("type").value());
      if (link_in(joint, "child_link") != 0) continue;
      srdf_.virtual_joint = required(joint, "name");
      srdf_.parent_frame = required(joint, "parent_frame");
      if (srdf_.parent_frame.starts_with('/')) srdf_.parent_frame.erase(0, 1);
    }
    for (const pugi::xml_node joint : root.children("passive_joint"))
      srdf_.passive.insert(tree_.find_joint(required(joint, "name")));
    read_groups();
    for (const pugi::xml_node effector : root.children("end_effector")) {
      const std::string group = effector.attribute("parent_group").value();
      if (srdf_.groups.contains(group)) srdf_.arms.insert(group);
    }
    read_pairs();
    if (!unknown_.empty()) {
      warnings.push_back("the SRDF names links that the URDF lacks: " +
                         list_of_names(std::vector(unknown_.begin(), unknown_.end())));
    }
    return std::move(srdf_);
  }

 private:
  std::string required(pugi::xml_node element, const char* attribute) const {
    const std::string_view value = trim(element.attribute(attribute).value());
    if (value.empty()) file_.fail(element, fmt::format("needs the attribute {}", attribute));
    return std::string(value);
  }

  int link_in(pugi::xml_node element, const char* attribute) {
    const std::string name = required(element, attribute);
    const int link = tree_.find_link(name);
    if (link < 0) unknown_.insert(name);
    return link;
  }

  int known_link_in(pugi::xml_node element, const char* attribute) {
    if (const int link = link_in(element, attribute); link >= 0) return link;
    file_.fail(element, fmt::format("names the link \"{}\", which the URDF lacks",
                                    excerpt(required(element, attribute))));
  }

  void add_joint(pugi::xml_node element, std::set<int>& links) const {
    const std::string name = required(element, "name");
    if (const int link = tree_.find_joint(name); link >= 0) {
      links.insert(link);
    } else if (!virtual_joints_.contains(name)) {
      file_.fail(element, fmt::format("names \"{}\", which the URDF lacks; {}", excerpt(name),
                                      tree_.suggest_joint(name)));
    } else if (const std::string& type = virtual_joints_.at(name); type != "fixed") {
      file_.fail(element,
                 fmt::format(
                     "\"{}\" is a {} joint, which cannot be planned for; choose a group without it",
                     excerpt(name), excerpt(type)));
    }
  }

  // As in MoveIt, a chain may go up from its base before it goes down to its tip.
  void add_chain(pugi::xml_node chain, std::set<int>& links) {
    int base = known_link_in(chain, "base_link");
    int tip = known_link_in(chain, "tip_link");
    while (base != tip) {
      int& later = base > tip ? base : tip;
      links.insert(later);
      later = tree_.links[later].parent;
    }
  }

  void add_members(pugi::xml_node group, std::set<int>& links, std::set<std::string>& included,
                   int depth) {
    if (depth > 64) file_.fail(group, "is nested too deeply");
    for (const pugi::xml_node member : group.children()) {
      const std::string_view tag = member.name();
      if (tag == "joint") {
        add_joint(member, links);
      } else if (tag == "link") {
        links.insert(known_link_in(member, "name"));
      } else if (tag == "chain") {
        add_chain(member, links);
      } else if (tag == "group") {
        const std::string name = required(member, "name");
        if (!groups_.contains(name))
          file_.fail(member, fmt::format("names \"{}\", which is not a group", excerpt(name)));
        if (included.insert(name).second) add_members(groups_[name], links, included, depth + 1);
      } else if (tag != "passive_joint" && member.type() == pugi::node_element) {
        file_.fail(member, "is in a group, which may hold joint, link, chain and group");
      }
    }
  }

  void read_groups() {
    for (const pugi::xml_node group : file_.root().children("group")) {
      if (!groups_.emplace(required(group, "name"), group).second)
        file_.fail(group, fmt::format("repeats the name \"{}\"", excerpt(required(group, "name"))));
      if (groups_.size() > 1000) file_.fail(group, "is one of over 1000");
      for (const pugi::xml_node joint : group.children("passive_joint"))
        srdf_.passive.insert(tree_.find_joint(required(joint, "name")));
    }
    for (const auto& [name, element] : groups_) {
      JointGroup& group = srdf_.groups[name];
      std::set<std::string> included{name};
      try {
        add_members(element, group.links, included, 0);
      } catch (const InputError& error) {
        group.error = error.what();
      }
    }
  }

  // In MoveIt's order: the defaults, the pairs that are enabled again, and those disabled.
  void read_pairs() {
    const auto ordered = [](int a, int b) { return LinkPair{std::min(a, b), std::max(a, b)}; };
    for (const pugi::xml_node each : file_.root().children("disable_default_collisions")) {
      const int link = link_in(each, "link");
      for (int other = 0; other < std::ssize(tree_.links); ++other)
        srdf_.disabled.insert(ordered(link, other));
    }
    for (const pugi::xml_node each : file_.root().children("enable_collisions"))
      srdf_.disabled.erase(ordered(link_in(each, "link1"), link_in(each, "link2")));
    for (const pugi::xml_node each : file_.root().children("disable_collisions"))
      srdf_.disabled.insert(ordered(link_in(each, "link1"), link_in(each, "link2")));
  }

  const RobotTree& tree_;
  XmlFile file_;
  Srdf srdf_;
  std::map<std::string, pugi::xml_node> groups_;
  /// Their types, by name.
  std::map<std::string, std::string> virtual_joints_;
  std::set<std::string> unknown_;
};

}  // namespace

Srdf read_srdf(const RobotTree& tree, std::vector<std::string>& warnings) {
  return SrdfReader(tree).read(warnings);
}

}  // namespace bubblecover::detail

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/robot/model/detail/robot_tree.hpp"

#include <numbers>
#include <tuple>

#include "bubblecover/geometry/detail/rotations.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/mesh_resource.hpp"
#include "bubblecover/robot/model/detail/urdfdom.hpp"

namespace bubblecover::detail {
namespace {

Point<3> to_point(const urdf::Vector3& vector) { return {vector.x, vector.y, vector.z}; }

class UrdfReader {
 public:
  explicit UrdfReader(const RobotOptions& options)
      : file_(read_text(options.urdf, options.limits), options.urdf.string()),
        elements_(check_urdf(file_, options.limits)),
        model_(parse_with_urdfdom(file_, elements_)),
        meshes_{options.urdf, options.model_paths, options.limits} {}

  void read(RobotTree& tree, RobotDescription& description) {
    tree.name = file_.root().attribute("name").value();
    for (const auto& [link, joint, parent] : elements_) {
      tree.links.push_back({link.attribute("name").value(), parent,
                            joint ? read_joint(joint) : TreeJoint(), read_shapes(link)});
    }
    for (int link = 0; link < std::ssize(tree.links); ++link) follow_mimics(link, tree);
    description.files.insert(description.files.end(), meshes_.files.begin(), meshes_.files.end());
    description.warnings = std::move(meshes_.warnings);
  }

 private:
  double checked(pugi::xml_node element, double value) const {
    if (std::abs(value) <= 1e6) return value;
    file_.fail(element, fmt::format("holds {}; it must hold numbers from -1e6 to 1e6", value));
  }

  // urdfdom turns the angles into a quaternion with the C library, whose bits vary by processor.
  Placement<3> read_origin(pugi::xml_node origin, const urdf::Pose& pose) const {
    if (origin.attribute("quat_xyzw")) file_.fail(origin, "has quat_xyzw; give it as rpy");
    std::vector<double> angles;
    const std::string rpy = origin.attribute("rpy").value();
    for (const std::string_view word : split(rpy, ' ')) {
      if (!word.empty()) angles.push_back(checked(origin, parse_number(word).value_or(NAN)));
    }
    Placement<3> placement = roll_pitch_yaw(Point<3>(angles));
    placement.offset = to_point(pose.position);
    for (const double coordinate : placement.offset) checked(origin, coordinate);
    return placement;
  }

  static JointType type_of(const urdf::Joint& joint) {
    if (joint.type == urdf::Joint::REVOLUTE) return JointType::revolute;
    if (joint.type == urdf::Joint::CONTINUOUS) return JointType::continuous;
    if (joint.type == urdf::Joint::PRISMATIC) return JointType::prismatic;
    if (joint.type == urdf::Joint::FLOATING) return JointType::floating;
    return joint.type == urdf::Joint::PLANAR ? JointType::planar : JointType::fixed;
  }

  TreeJoint read_joint(pugi::xml_node element) const {
    const urdf::Joint& given = *model_->getJoint(element.attribute("name").value());
    TreeJoint joint{{given.name},
                    type_of(given),
                    read_origin(element.child("origin"), given.parent_to_joint_origin_transform)};
    if (!joint.has_one_value()) return joint;
    const double length = norm(to_point(given.axis));
    if (!std::isnormal(length)) file_.fail(element.child("axis"), "must be a direction, not zero");
    joint.axis = (1 / length) * to_point(given.axis);
    PlannedJoint& limits = joint.limits;
    // Exporters write 0 for a velocity that nobody gave.
    if (given.limits && given.limits->velocity > 0) limits.max_velocity = given.limits->velocity;
    limits.is_continuous = joint.type == JointType::continuous;
    limits.lower = limits.is_continuous ? -std::numbers::pi : given.limits->lower;
    limits.upper = limits.is_continuous ? std::numbers::pi : given.limits->upper;
    if (!(limits.lower <= limits.upper))
      file_.fail(element.child("limit"), "has lower above upper");
    return joint;
  }

  void follow_mimics(int link, RobotTree& tree) const {
    TreeJoint& joint = tree.links[link].joint;
    joint.leader = link;
    for (std::size_t steps = 0; tree.links[joint.leader].joint.has_one_value(); ++steps) {
      const auto& mimic = model_->getJoint(tree.links[joint.leader].joint.name())->mimic;
      if (!mimic) return;
      const pugi::xml_node element = elements_[joint.leader].joint.child("mimic");
      if (steps == tree.links.size())
        file_.fail(element, "is on a loop of joints that mimic each other");
      joint.leader = tree.find_joint(mimic->joint_name);
      if (joint.leader < 0) {
        file_.fail(element,
                   fmt::format("names \"{}\", which is not a joint; {}", excerpt(mimic->joint_name),
                               tree.suggest_joint(mimic->joint_name)));
      }
      joint.offset = checked(element, joint.offset + joint.multiplier * mimic->offset);
      joint.multiplier = checked(element, joint.multiplier * mimic->multiplier);
    }
  }

  CollisionShape read_mesh(pugi::xml_node element, const urdf::Mesh& mesh) {
    const auto [entry, is_new] =
        known_meshes_.try_emplace({mesh.filename, mesh.scale.x, mesh.scale.y, mesh.scale.z});
    try {
      if (is_new) entry->second = meshes_.read(mesh.filename, to_point(mesh.scale));
    } catch (const InputError& error) {
      file_.fail(element, error.what());
    }
    return entry->second;
  }

  CollisionShape read_shape(pugi::xml_node geometry, const urdf::Geometry& given) {
    using Kind = CollisionShape::Kind;
    CollisionShape shape;
    if (given.type == urdf::Geometry::SPHERE) {
      shape.half_size = Point<3>::filled(3, static_cast<const urdf::Sphere&>(given).radius);
    } else if (given.type == urdf::Geometry::BOX) {
      shape = {Kind::box, {}, 0.5 * to_point(static_cast<const urdf::Box&>(given).dim)};
    } else if (given.type == urdf::Geometry::CYLINDER) {
      const auto& cylinder = static_cast<const urdf::Cylinder&>(given);
      shape = {Kind::cylinder, {}, {cylinder.radius, cylinder.radius, cylinder.length / 2}};
    } else {
      return read_mesh(geometry.child("mesh"), static_cast<const urdf::Mesh&>(given));
    }
    for (const double length : shape.half_size) {
      if (checked(geometry, length) < 0) file_.fail(geometry, "has a negative size");
    }
    return shape;
  }

  std::vector<CollisionShape> read_shapes(pugi::xml_node link) {
    const auto& given = model_->getLink(link.attribute("name").value())->collision_array;
    std::vector<CollisionShape> shapes;
    for (const pugi::xml_node collision : link.children("collision")) {
      const std::size_t i = shapes.size();
      if (i == given.size() || !given[i]->geometry) file_.fail(collision, "cannot be read");
      shapes.push_back(read_shape(collision.child("geometry"), *given[i]->geometry));
      shapes.back().pose = read_origin(collision.child("origin"), given[i]->origin);
    }
    if (shapes.empty() && link.child("visual"))
      only_visual_.emplace_back(link.attribute("name").value());
    if (link == elements_.back().link && !only_visual_.empty()) {
      meshes_.warnings.push_back(
          "these links have a <visual> but no <collision>, and may pass through anything: " +
          list_of_names(only_visual_));
    }
    return shapes;
  }

  XmlFile file_;
  std::vector<UrdfElements> elements_;
  urdf::ModelInterfaceSharedPtr model_;
  MeshResources meshes_;
  std::map<std::tuple<std::string, double, double, double>, CollisionShape> known_meshes_;
  std::vector<std::string> only_visual_;
};

}  // namespace

void read_urdf(RobotTree& tree, RobotDescription& description) {
  UrdfReader(tree.options).read(tree, description);
}

}  // namespace bubblecover::detail

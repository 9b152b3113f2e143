#include "bubblecover/stages/urdf/model_json.hpp"

#include <nlohmann/json.hpp>

#include "bubblecover/stages/urdf/urdf.hpp"

namespace bubblecover {
namespace {

Json point_as_json(const Point<3>& point) { return {point[0], point[1], point[2]}; }

Json shape_as_json(const CollisionShape& shape, MeshList& meshes) {
  constexpr std::array kinds{"sphere", "box", "cylinder", "mesh"};
  Json object{{"kind", kinds[static_cast<int>(shape.kind)]}, {"pose", matrix_as_json(shape.pose)}};
  if (shape.kind == CollisionShape::Kind::mesh) {
    object["mesh"] = meshes.add(shape.triangles);
  } else {
    object["half_size"] = point_as_json(shape.half_size);
  }
  return object;
}

Json link_as_json(const RobotModel& model, int number, MeshList& meshes) {
  constexpr std::array motions{"fixed", "revolute", "prismatic"};
  const RobotLink& link = model.links[number];
  Json spheres = Json::array();
  for (const auto& [center, radius] : model.spheres_of(number))
    spheres.push_back({center[0], center[1], center[2], radius});
  Json shapes = Json::array();
  for (const CollisionShape& shape : link.shapes) shapes.push_back(shape_as_json(shape, meshes));
  return {{"name", link.name},
          {"parent", link.parent},
          {"origin", matrix_as_json(link.origin)},
          {"motion", motions[static_cast<int>(link.motion)]},
          {"axis", point_as_json(link.axis)},
          {"joint", link.variable},
          {"multiplier", link.multiplier},
          {"offset", link.offset},
          {"padding", link.padding},
          {"is_held_object", link.is_held_object},
          {"ignores_obstacles", link.ignores_obstacles},
          {"spheres", std::move(spheres)},
          {"shapes", std::move(shapes)}};
}

}  // namespace

std::size_t MeshList::add(const std::shared_ptr<const std::vector<Facet<3>>>& mesh) {
  if (const auto known = numbers_.find(mesh); known != numbers_.end()) return known->second;
  std::vector<double> values;
  for (const Facet<3>& triangle : *mesh) {
    for (const Point<3>& corner : triangle)
      values.insert(values.end(), corner.begin(), corner.end());
  }
  const std::size_t number = std::ranges::find(meshes_, values) - meshes_.begin();
  if (number == meshes_.size()) meshes_.push_back(std::move(values));
  return numbers_[mesh] = number;
}

Json model_as_json(const RobotModel& model, MeshList& meshes) {
  Json joints = Json::array();
  for (const JointLabel& label : joint_labels(model)) {
    const PlannedJoint& joint = model.joints[joints.size()];
    // An infinite limit is written as null.
    joints.push_back({{"name", label.name},
                      {"unit", label.unit},
                      {"lower", joint.lower},
                      {"upper", joint.upper},
                      {"is_continuous", joint.is_continuous},
                      {"max_velocity", joint.max_velocity},
                      {"max_acceleration", joint.max_acceleration}});
  }
  Json links = Json::array();
  for (int link = 0; link < std::ssize(model.links); ++link)
    links.push_back(link_as_json(model, link, meshes));
  return {{"name", model.name},
          {"joints", std::move(joints)},
          {"links", std::move(links)},
          {"checked_pairs", model.checked_pairs}};
}

Json matrix_as_json(const Placement<3>& placement) {
  const auto& [axes, offset] = placement;
  Json rows = Json::array();
  for (int row = 0; row < 3; ++row)
    rows.push_back({axes[0][row], axes[1][row], axes[2][row], offset[row]});
  rows.push_back({0, 0, 0, 1});
  return rows;
}

}  // namespace bubblecover

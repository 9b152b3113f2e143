#pragma once

#include <map>

#include "bubblecover/io/json.hpp"
#include "bubblecover/robot/model/robot_model.hpp"

namespace bubblecover {

/// The distinct meshes of one or more robots, each as [triangle][corner][axis].
class MeshList {
 public:
  /// Adds the mesh unless an equal one is there, and returns its number.
  std::size_t add(const std::shared_ptr<const std::vector<Facet<3>>>& mesh);
  const std::vector<std::vector<double>>& meshes() const { return meshes_; }

 private:
  std::vector<std::vector<double>> meshes_;
  std::map<std::shared_ptr<const std::vector<Facet<3>>>, std::size_t> numbers_;
};

/// The joints, links, spheres and shapes, as docs/results.md has them. The base is left out, since
/// it often is all that differs between problems.
Json model_as_json(const RobotModel& model, MeshList& meshes);

/// The four rows of the homogeneous matrix.
Json matrix_as_json(const Placement<3>& placement);

}  // namespace bubblecover

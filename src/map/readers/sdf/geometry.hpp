#pragma once

#include "bubblecover/map/readers/sdf/resources.hpp"

namespace bubblecover::detail {

/// The shapes of one <geometry>, in its own frame.
struct SdfShapes {
  Map<3> solids;
  std::vector<HalfSpace> half_spaces;
};

/// Reads each <geometry> and each mesh file once, however often it is used.
class SdfGeometry {
 public:
  SdfGeometry(SdfResources& resources, const ReadOptions& options);

  /// `scale` is the model's <scale> in the world's saved <state>.
  const SdfShapes& shapes_of(const SdfElement& geometry, const Point<3>& scale);

 private:
  const std::vector<Facet<3>>& mesh_of(const SdfElement& mesh);
  void add_mesh(const SdfElement& mesh, const Point<3>& scale, Map<3>& map);

  SdfResources& resources_;
  ReadOptions mesh_options_;
  std::map<std::pair<pugi::xml_node, std::array<double, 3>>, SdfShapes> shapes_;
  /// By file and part.
  std::map<std::pair<std::filesystem::path, std::string>, std::vector<Facet<3>>> meshes_;
  double facets_ = 0;
};

}  // namespace bubblecover::detail

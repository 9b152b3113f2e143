#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "bubblecover/map/collision_shape.hpp"
#include "bubblecover/map/read_options.hpp"

namespace bubblecover::detail {

/// Reads the meshes that a URDF or a MoveIt message names, as ROS does: a DAE's unit applies, and
/// its up axis does not. It never uses the network.
struct MeshResources {
  /// The file that names them.
  std::filesystem::path file;
  std::vector<std::filesystem::path> model_paths;
  InputLimits limits;
  /// What `read` has opened, and what it found odd.
  std::vector<std::filesystem::path> files{};
  std::vector<std::string> warnings{};
  double triangles = 0;

  /// `uri` is a path, `file://` or `package://`. The message of an InputError continues a sentence
  /// about the element that names the mesh.
  CollisionShape read(const std::string& uri, const Point<3>& scale);
};

}  // namespace bubblecover::detail

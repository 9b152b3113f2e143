#pragma once

#include <string>
#include <vector>

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// What map_server's YAML file says about its image.
struct RosYaml {
  std::string image;
  double resolution = 0;
  /// The pose of the image's lower left corner.
  Point<2> origin;
  double yaw = 0;
  bool negate = false;
  double occupied_thresh = 0;
  double free_thresh = 0;
  /// In the mode "raw", a pixel's value is its occupancy in percent. "trinary" and "scale" differ
  /// only between the two thresholds, where we treat pixels as unknown anyway.
  bool is_raw = false;
};

RosYaml parse_ros_yaml(const Source& source, std::vector<std::string>& warnings);

}  // namespace bubblecover::detail

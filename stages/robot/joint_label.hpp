#pragma once

#include <string>

namespace bubblecover {

/// One coordinate of a jointed robot's poses.
struct JointLabel {
  std::string name;
  /// "rad" or "m".
  std::string unit = "rad";

  friend bool operator==(const JointLabel&, const JointLabel&) = default;
};

}  // namespace bubblecover

#include "bubblecover/io/error.hpp"
#include "bubblecover/robot/model/detail/robot_tree.hpp"

namespace bubblecover::detail {

void read_urdf(RobotTree& tree, RobotDescription& /*description*/) {
  throw InputError(tree.options.urdf.string() +
                   ": this build cannot read URDF; install liburdfdom-dev and configure with "
                   "-DBUBBLECOVER_WITH_URDFDOM=ON");
}

}  // namespace bubblecover::detail

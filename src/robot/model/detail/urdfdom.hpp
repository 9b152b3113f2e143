#pragma once

#include <urdf_model/model.h>
#include <urdf_world/types.h>

#include "bubblecover/robot/model/detail/urdf_check.hpp"

namespace bubblecover::detail {

/// Has urdfdom parse the joints and the collision elements. What it would print becomes an
/// InputError about the element at fault.
urdf::ModelInterfaceSharedPtr parse_with_urdfdom(const XmlFile& file,
                                                 const std::vector<UrdfElements>& elements);

}  // namespace bubblecover::detail

#pragma once

#include "bubblecover/stages/urdf/urdf.hpp"

namespace bubblecover {

/// What `inspect` says about a robot, and about it in each of `poses`. Throws InputError if a pose
/// does not have a value for each joint.
Json robot_facts(const UrdfProblem& robot, const std::vector<std::vector<double>>& poses);

/// The same as tables for the terminal.
std::string robot_facts_text(const Json& facts);

}  // namespace bubblecover

#pragma once

#include "bubblecover/pipeline/experiment/experiment.hpp"
#include "bubblecover/pipeline/store/hdf5.hpp"

namespace bubblecover {

/// Stores each distinct robot that has a model in /robots, and each distinct mesh in /meshes, so
/// that a motion can be played without the robot's files. The groups in /environments must exist.
void write_robots(const Group& file, const Experiment& experiment);

}  // namespace bubblecover

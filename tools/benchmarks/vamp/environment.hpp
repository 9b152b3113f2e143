#pragma once

#include <vamp/collision/environment.hh>

#include "ball_planner.hpp"

namespace vamp_race {

constexpr std::size_t rake = vamp::FloatVectorWidth;
using Environment = vamp::collision::Environment<vamp::FloatVector<rake>>;

// Upright shapes go into the lists for which VAMP has quicker tests.
inline Environment make_environment(const BallModel& model) {
  vamp::collision::Environment<float> shapes;
  for (const auto& [center, axes, half] : model.cuboids) {
    const auto& [a, b, c] = axes;
    (c[2] == 1 ? shapes.z_aligned_cuboids : shapes.cuboids)
        .emplace_back(center[0], center[1], center[2], a[0], a[1], a[2], b[0], b[1], b[2], c[0],
                      c[1], c[2], half[0], half[1], half[2]);
  }
  for (const auto& [start, span, radius] : model.capsules) {
    const float square = span[0] * span[0] + span[1] * span[1] + span[2] * span[2];
    if (square == 0) {
      shapes.spheres.emplace_back(start[0], start[1], start[2], radius);
    } else {
      (span[0] == 0 && span[1] == 0 ? shapes.z_aligned_capsules : shapes.capsules)
          .emplace_back(start[0], start[1], start[2], span[0], span[1], span[2], radius,
                        1 / square);
    }
  }
  if (const auto& field = model.height_field; !field.heights.empty()) {
    shapes.heightfields.emplace_back(field.center[0], field.center[1], 0, 1 / field.cell_size,
                                     1 / field.cell_size, 1, field.columns, field.rows,
                                     field.heights);
  }
  shapes.sort();
  Environment environment(shapes);
  if (!model.cloud.empty()) {
    // The tree splits its lists by the largest radius alone, so that has to include the points'.
    environment.pointclouds.emplace_back(model.cloud, model.robot_radius,
                                         model.robot_radius + model.point_radius,
                                         model.point_radius);
  }
  return environment;
}

}  // namespace vamp_race

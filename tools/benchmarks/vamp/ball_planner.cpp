#include "ball_planner.hpp"

#include <stdexcept>
#include <vamp/collision/validity.hh>
#include <vamp/planning/rrtc.hh>
#include <vamp/planning/simplify.hh>
#include <vamp/random/halton.hh>
#include <vamp/robots/sphere.hh>

namespace vamp_race {
namespace {

namespace collision = vamp::collision;
using Robot = vamp::robots::Sphere;
constexpr std::size_t rake = vamp::FloatVectorWidth;
using Environment = collision::Environment<vamp::FloatVector<rake>>;

// Upright shapes go into the lists for which VAMP has quicker tests.
Environment make_environment(const BallModel& model) {
  collision::Environment<float> shapes;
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

Robot::Configuration to_configuration(const Vector& point) {
  Robot::ConfigurationBuffer buffer{};
  std::copy(point.begin(), point.end(), buffer.begin());
  return Robot::Configuration(buffer.data());
}

template <std::size_t Resolution>
BallPath solve(const Vector& start, const Vector& goal, const Environment& environment,
               const vamp::planning::RRTCSettings& settings) {
  const auto samples = std::make_shared<vamp::rng::Halton<Robot>>();
  const auto found = vamp::planning::RRTC<Robot, rake, Resolution>::solve(
      to_configuration(start), to_configuration(goal), environment, settings, samples);
  BallPath path{{}, 1e-9 * found.nanoseconds, found.size[0] + found.size[1]};
  if (found.path.empty()) return path;
  const auto simple =
      vamp::planning::simplify<Robot, rake, Resolution>(found.path, environment, {}, samples);
  path.seconds += 1e-9 * simple.nanoseconds;
  for (const auto& corner : simple.path) {
    const auto values = corner.to_array();
    path.corners.push_back({values[0], values[1], values[2]});
  }
  return path;
}

}  // namespace

struct BallPlanner::World {
  Environment environment;
  float robot_radius;
  Vector low;
  Vector high;
};

BallPlanner::BallPlanner(const BallModel& model)
    : world_(new World{make_environment(model), model.robot_radius, model.low, model.high}) {}

BallPlanner::~BallPlanner() = default;

bool BallPlanner::is_free(const Vector& center) const {
  return !vamp::sphere_environment_in_collision(world_->environment, center[0], center[1],
                                                center[2], world_->robot_radius);
}

BallPath BallPlanner::plan(const Vector& start, const Vector& goal, const BallSettings& settings,
                           std::size_t max_nodes) const {
  Robot::set_radius(world_->robot_radius);
  Robot::set_lows(world_->low);
  Robot::set_highs(world_->high);
  vamp::planning::RRTCSettings rrtc;
  rrtc.range = settings.range;
  rrtc.dynamic_domain = settings.dynamic_domain;
  rrtc.max_samples = max_nodes;
  rrtc.max_iterations = 1'000'000;
  if (settings.resolution == 8) return solve<8>(start, goal, world_->environment, rrtc);
  if (settings.resolution == 16) return solve<16>(start, goal, world_->environment, rrtc);
  if (settings.resolution == 32) return solve<32>(start, goal, world_->environment, rrtc);
  throw std::invalid_argument("VAMP is compiled for the resolutions 8, 16 and 32 only");
}

}  // namespace vamp_race

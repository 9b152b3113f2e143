#include "ball_planner.hpp"

#include <stdexcept>
#include <vamp/collision/validity.hh>
#include <vamp/planning/rrtc.hh>
#include <vamp/planning/simplify.hh>
#include <vamp/random/halton.hh>
#include <vamp/robots/sphere.hh>

#include "environment.hpp"

namespace vamp_race {
namespace {

using Robot = vamp::robots::Sphere;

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

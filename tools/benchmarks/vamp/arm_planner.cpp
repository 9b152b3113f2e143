#include "arm_planner.hpp"

#include <vamp/planning/rrtc.hh>
#include <vamp/planning/simplify.hh>
#include <vamp/random/halton.hh>
#include <vamp/robots/fetch.hh>
#include <vamp/robots/panda.hh>

#include "environment.hpp"

namespace vamp_race {
namespace {

template <class Robot>
typename Robot::Configuration to_configuration(const std::vector<double>& pose) {
  typename Robot::ConfigurationBuffer buffer{};
  std::copy(pose.begin(), pose.end(), buffer.begin());
  return typename Robot::Configuration(buffer.data());
}

template <class Robot>
ArmPath solve(const Environment& environment, const std::vector<double>& from,
              const std::vector<double>& to, std::size_t max_nodes) {
  namespace planning = vamp::planning;
  const auto start = to_configuration<Robot>(from);
  const auto goal = to_configuration<Robot>(to);
  for (const auto& end : {start, goal}) {
    if (!planning::validate_motion<Robot, rake, Robot::resolution>(end, end, environment))
      return {};
  }
  // What VAMP's Python package sets for both robots.
  planning::RRTCSettings settings;
  settings.range = 1;
  settings.max_iterations = 1'000'000;
  settings.max_samples = max_nodes;
  const auto samples = std::make_shared<vamp::rng::Halton<Robot>>();
  const auto found = planning::RRTC<Robot, rake, Robot::resolution>::solve(start, goal, environment,
                                                                           settings, samples);
  ArmPath path{{}, 1e-9 * found.nanoseconds, found.size[0] + found.size[1]};
  if (found.path.empty()) return path;
  const auto simple =
      planning::simplify<Robot, rake, Robot::resolution>(found.path, environment, {}, samples);
  path.seconds += 1e-9 * simple.nanoseconds;
  for (const auto& corner : simple.path) {
    const auto values = corner.to_array();
    path.corners.insert(path.corners.end(), values.begin(), values.begin() + Robot::dimension);
  }
  return path;
}

}  // namespace

ArmPlanner make_arm_planner(const std::string& robot, const BallModel& scene) {
  const auto planner = robot == "panda" ? solve<vamp::robots::Panda> : solve<vamp::robots::Fetch>;
  return [planner, environment = make_environment(scene)](const auto& start, const auto& goal,
                                                          std::size_t max_nodes) {
    return planner(environment, start, goal, max_nodes);
  };
}

}  // namespace vamp_race

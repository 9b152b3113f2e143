// Races the planner for joint space against VAMP on MotionBenchMaker, in one process on one thread,
// and checks the paths of both. Then it plans for the Panda in point clouds, and with automatic
// spheres. Usage: benchmark_vamp_arms [--all] [--avx2] [panda] [fetch] [clouds] [meshes]
// --all takes every problem for the last two parts, which takes minutes.
// --avx2 keeps us to the instruction set that VAMP uses on x86.

#include <fmt/format.h>

#include <cstdlib>
#include <set>

#include "arm_planner.hpp"
#include "arm_problems.hpp"
#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/simd.hpp"
#include "bubblecover/plan/plan.hpp"
#include "bubblecover/plan/polyline.hpp"
#include "bubblecover/robot/joint_space.hpp"

namespace vamp_race {
namespace {

using namespace bubblecover;

constexpr int all_per_family = 100;
/// Making a cloud's field takes far longer than planning in it.
constexpr int few_per_family = 15;
/// The planner's constants were fitted on the problems up to this number in each family.
constexpr int last_tuning_problem = 30;
constexpr int rounds = 3;
/// A plan that takes longer is timed only once.
constexpr double long_microseconds = 20'000;
/// In radians. VAMP checks poses 1/32 apart.
constexpr double dense_step = 0.004;
constexpr double cloud_spacing = 0.01;

/// One planner on one problem. A failure has infinite time and length.
struct ArmTrial {
  double microseconds = HUGE_VAL;
  double length = HUGE_VAL;
  /// In metres, under the dense check.
  double depth = 0;
  /// Our poses, or the nodes of VAMP's trees.
  std::size_t effort = 0;
  bool is_held_out = false;

  bool is_solved() const { return length < HUGE_VAL; }
  void add_path(const ArmProblem& problem, std::span<const double> corners) {
    if (is_solved()) return;
    length = duration(along_polyline(corners, problem.query.start.size(), 1));
    depth = penetration(problem, corners, dense_step);
  }
};
using ArmTrials = std::vector<ArmTrial>;

void run_ours(const ArmProblem& problem, const JointSpace& space, ArmTrial& trial) {
  const Stopwatch clock;
  const auto found = plan<any_dimension>(space, problem.query);
  const double microseconds = 1e6 * clock.seconds();
  if (!found.trajectory) return;
  trial.microseconds = std::min(trial.microseconds, microseconds);
  trial.effort = found.field_queries;
  trial.add_path(problem, found.trajectory->control_points);
}

void run_vamp(const ArmProblem& problem, const ArmPlanner& planner, ArmTrial& trial) {
  const auto& [start, goal] = problem.query;
  const std::size_t max_nodes = trial.is_solved() ? trial.effort + 64 : 1'000'000;
  const ArmPath path = planner({start.begin(), start.end()}, {goal.begin(), goal.end()}, max_nodes);
  if (path.corners.empty()) return;
  trial.microseconds = std::min(trial.microseconds, 1e6 * path.seconds);
  trial.effort = path.nodes;
  trial.add_path(problem, path.corners);
}

// Over the problems that `other` solved too.
template <class Value>
double quantile(const ArmTrials& trials, const ArmTrials& other, Value ArmTrial::*member,
                double share) {
  std::vector<double> values;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    if (trials[i].is_solved() && other[i].is_solved())
      values.push_back(static_cast<double>(trials[i].*member));
  }
  if (values.empty()) return NAN;
  std::ranges::sort(values);
  return values[std::lround(share * static_cast<double>(values.size() - 1))];
}

void print_side(const char* name, const ArmTrials& trials, const ArmTrials& other) {
  const auto solved = std::ranges::count_if(trials, &ArmTrial::is_solved);
  const auto colliding = std::ranges::count_if(trials, [](const auto& t) { return t.depth > 0; });
  fmt::print(
      "  {:5} solved {}; median {:.0f} us, 90% {:.0f} us; median length {:.2f}; colliding {} "
      "({:.1f}%), by up to {:.1f} mm\n",
      name, solved, quantile(trials, other, &ArmTrial::microseconds, 0.5),
      quantile(trials, other, &ArmTrial::microseconds, 0.9),
      quantile(trials, other, &ArmTrial::length, 0.5), colliding,
      100.0 * static_cast<double>(colliding) / static_cast<double>(solved),
      1e3 * std::ranges::max(trials, {}, &ArmTrial::depth).depth);
}

void print_ratios(const char* name, const ArmTrials& ours, const ArmTrials& theirs) {
  const auto ratio = [&](double ArmTrial::*member, double share) {
    return quantile(ours, theirs, member, share) / quantile(theirs, ours, member, share);
  };
  fmt::print("  ours over VAMP's, {}: median time {:.2f}, 90% time {:.2f}, median length {:.3f}\n",
             name, ratio(&ArmTrial::microseconds, 0.5), ratio(&ArmTrial::microseconds, 0.9),
             ratio(&ArmTrial::length, 0.5));
}

std::vector<ArmProblem> valid_problems(const std::string& robot, const std::string& urdf,
                                       int per_family) {
  const char* data = std::getenv("BUBBLECOVER_DATA");
  const auto folder = std::filesystem::path(data != nullptr ? data : "") / "mbm" / robot;
  if (!std::filesystem::is_directory(folder / "problems"))
    throw std::invalid_argument("run tools/fetch-data mbm, and set BUBBLECOVER_DATA to its folder");
  const RobotOptions options{.urdf = folder / urdf,
                             .srdf = folder / (robot + ".srdf"),
                             .group = robot == "panda" ? "panda_arm" : "arm_with_torso"};
  std::vector<ArmProblem> problems = read_arm_problems(options, folder / "problems", per_family);
  const std::size_t all = problems.size();
  std::erase_if(problems, [](const ArmProblem& problem) {
    return std::ranges::any_of(std::array{problem.query.start, problem.query.goal}, [&](auto& end) {
      return why_invalid(problem.robot, end) || penetration(problem, end) > 0;
    });
  });
  fmt::print("{}, {} spheres: {} of {} problems are valid\n", urdf,
             problems.at(0).robot.spheres.size(), problems.size(), all);
  return problems;
}

void race(const std::string& robot) {
  ArmTrials ours;
  ArmTrials theirs;
  for (const ArmProblem& problem :
       valid_problems(robot, robot + "_spherized.urdf", all_per_family)) {
    const JointSpace space(problem.robot, make_exact_field(problem.map));
    const ArmPlanner vamp = make_arm_planner(robot, vamp_scene(problem));
    ArmTrial& our = ours.emplace_back();
    ArmTrial& their = theirs.emplace_back();
    for (int round = 0; round < rounds; ++round) {
      if (round == 0 || our.microseconds < long_microseconds) run_ours(problem, space, our);
      if (round == 0 || their.microseconds < long_microseconds) run_vamp(problem, vamp, their);
    }
    our.is_held_out = their.is_held_out = problem.number > last_tuning_problem;
  }
  print_side("ours", ours, theirs);
  print_side("VAMP", theirs, ours);
  fmt::print("  our poses: median {:.0f}, most {:.0f}\n",
             quantile(ours, ours, &ArmTrial::effort, 0.5),
             quantile(ours, ours, &ArmTrial::effort, 1));
  print_ratios("all that both solve", ours, theirs);
  for (ArmTrials* trials : {&ours, &theirs})
    std::erase_if(*trials, [](const ArmTrial& trial) { return !trial.is_held_out; });
  print_ratios("those held out from tuning", ours, theirs);
}

// The dense check is against the primitives, also for a cloud.
void plan_alone(const std::string& urdf, bool in_clouds, int per_family) {
  ArmTrials ours;
  for (const ArmProblem& problem : valid_problems("panda", urdf, per_family)) {
    const JointSpace space(
        problem.robot,
        make_exact_field(in_clouds ? as_cloud(problem.map, cloud_spacing) : problem.map));
    run_ours(problem, space, ours.emplace_back());
  }
  if (in_clouds) fmt::print("  in clouds of points {} m apart\n", cloud_spacing);
  print_side("ours", ours, ours);
}

void run(std::set<std::string> parts) {
  if (parts.erase("--avx2") > 0) use_simd_target("AVX2");
  const int per_family = parts.erase("--all") > 0 ? all_per_family : few_per_family;
  const std::set<std::string> all{"panda", "fetch", "clouds", "meshes"};
  if (!std::ranges::includes(all, parts))
    throw std::invalid_argument("the parts are panda, fetch, clouds and meshes");
  if (parts.empty()) parts = all;
  fmt::print("Our instruction set is {}. Times and lengths are of the problems that both solve.\n",
             simd_target());
  for (const char* robot : {"panda", "fetch"}) {
    if (parts.contains(robot)) race(robot);
  }
  if (parts.contains("clouds")) plan_alone("panda_spherized.urdf", true, per_family);
  if (parts.contains("meshes")) plan_alone("panda.urdf", false, per_family);
}

}  // namespace
}  // namespace vamp_race

int main(int argc, char** argv) try {
  vamp_race::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

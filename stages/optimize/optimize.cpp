#include "bubblecover/stages/optimize/optimize.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

struct BoundaryOption {
  const char* name;
  std::vector<double> TrajectoryOptions::*member;
  const char* meaning;
};

constexpr std::array boundary_options{
    BoundaryOption{"initial_velocity", &TrajectoryOptions::initial_velocity,
                   "At the start, in m/s."},
    BoundaryOption{"initial_acceleration", &TrajectoryOptions::initial_acceleration,
                   "At the start, in m/s^2."},
    BoundaryOption{"final_velocity", &TrajectoryOptions::final_velocity, "At the goal, in m/s."},
    BoundaryOption{"final_acceleration", &TrajectoryOptions::final_acceleration,
                   "At the goal, in m/s^2."}};

void declare_vector(OptionSet& options, const BoundaryOption& end, std::vector<double>& target) {
  Option option;
  option.name = end.name;
  option.meaning = fmt::format("{} By default zero.", end.meaning);
  option.rule = "`[x, y, ...]`";
  option.schema = [] {
    return Json{{"type", {"array", "null"}}, {"items", {{"type", "number"}}}, {"minItems", 1}};
  };
  option.read = [&target](const JsonCursor& cursor) {
    target = cursor.value().is_null() ? std::vector<double>() : cursor.numbers();
    if (std::ranges::any_of(target, [](double x) { return std::abs(x) > 1e6; })) {
      cursor.must("hold numbers between -1000000 and 1000000");
    }
  };
  option.value = [&target] { return target.empty() ? Json() : Json(target); };
  options.add(std::move(option));
}

void declare_limits(OptionSet& options, TrajectoryOptions& limits) {
  options.number("max_velocity", limits.max_velocity, between(1e-6, 1e6),
                 "Limit on the Euclidean norm, in m/s, over the whole curve.");
  options.number("max_acceleration", limits.max_acceleration, between(1e-6, 1e6),
                 "Limit on the Euclidean norm, in m/s^2, over the whole curve.");
  options.number("max_thrust", limits.max_thrust, {gravity, 1e6, true},
                 "Limit on a quadrotor's thrust over its mass, in m/s^2. Hovering takes 9.81.");
  options.number("min_thrust", limits.min_thrust, {0, 9.8, true},
                 "The least thrust over mass, in m/s^2.");
  options.number("max_tilt_degrees", limits.max_tilt_degrees, between(0.01, 89),
                 "Limit on the angle between a quadrotor's thrust and the vertical.");
}

}  // namespace

void OptimizeStage::declare(OptionSet& options) {
  TrajectoryOptions& trajectory = method.trajectory;
  options.enumeration(
      "objective", trajectory.objective, {"length", "velocity", "acceleration", "jerk", "snap"},
      "What to minimise: the length, or the time integral of a squared derivative.");
  options.number("order", trajectory.order, between(1, max_order),
                 "Degree of each Bezier segment. By default 2 * `continuity` + 1: 1 for length, 5 "
                 "for jerk, 7 for snap.");
  options.number("continuity", trajectory.continuity, between(0, max_order - 1),
                 "Derivatives up to this are continuous, and at both ends zero unless given. By "
                 "default one less than the objective's (0 for length, 2 for jerk, 3 for snap), "
                 "or what the limits and the ends need.");
  options.enumeration("durations", trajectory.optimize_durations, {"radius", "optimized"},
                      "`radius` is the paper's rule: a segment lasts its bubble's radius over "
                      "`speed`. `optimized` shares out the same total so as to lower the cost, or "
                      "with limits, flies nearly as fast as they allow.");
  options.number("speed", method.speed, between(1e-6, 1e6),
                 "Nominal speed in m/s, for `durations`. Those optimised under limits ignore it.");
  options.number("max_segments", trajectory.max_segments, at_least(1),
                 "The most segments that the trajectory may have. With `optimized` durations, a "
                 "segment spans as many bubbles as that takes. By default there is no limit.");
  declare_limits(options, trajectory);
  for (const BoundaryOption& end : boundary_options)
    declare_vector(options, end, trajectory.*end.member);
  options.enumeration("solver", trajectory.solver, {"native", "clp"},
                      "`native` is an interior-point method. `clp` uses cutting planes, for the "
                      "length objective only.");
  options.number(
      "tolerance", tolerance, between(1e-12, 0.5),
      "Relative gap between cost and lower bound at which the convex solver stops. By "
      "default 1e-6, but a `taut` search's string is taken as it is if it is within 1e-3.");
  options.number("max_iterations", trajectory.max_iterations, at_least(1),
                 "Limit on the solver's iterations. The trajectory is safe wherever it stops.");
  options.check([this](const JsonCursor& object) {
    if (tolerance) method.trajectory.tolerance = method.taut_tolerance = *tolerance;
    try {
      validate(method.trajectory);
    } catch (const std::invalid_argument& error) {
      throw InputError(fmt::format("{}: {}.{}", object.file(), object.path(), error.what()));
    }
  });
}

const char* OptimizeStage::nonzero_boundary_option() const {
  for (const BoundaryOption& end : boundary_options) {
    if (std::ranges::any_of(method.trajectory.*end.member, [](double x) { return x != 0; }))
      return end.name;
  }
  return nullptr;
}

void OptimizeStage::check_dimension(int dimension) const {
  for (const BoundaryOption& end : boundary_options) {
    const auto size = std::ssize(method.trajectory.*end.member);
    if (size == 0 || size == dimension) continue;
    throw InputError(fmt::format("optimize: {} has {} number{}, but the map is {}D", end.name, size,
                                 size == 1 ? "" : "s", dimension));
  }
}

}  // namespace bubblecover

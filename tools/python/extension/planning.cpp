#include <fmt/format.h>

#include "bindings.hpp"
#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/experiment/trial.hpp"
#include "bubblecover/plan/current_flight.hpp"
#include "bubblecover/robot/trajectory/options.hpp"
#include "bubblecover/stages/urdf/urdf.hpp"

namespace bubblecover::python {
namespace {

// Options that are read once and serve many calls on one field.
struct PreparedPlanner {
  FieldHandle field;
  double robot_radius;
  std::shared_ptr<const Planner> planner;
};

PreparedPlanner prepare_planner(const FieldHandle& field, const std::string& options) {
  Json stages = parse_json(options, "plan");
  const Json top{{"robot_radius", stages.at("robot_radius")}};
  stages.erase("robot_radius");
  stages["name"] = "plan";
  const double radius = read_stage<Settings>(top, "plan").robot_radius;
  PlannerConfig planner;
  if (field.robot) planner.defaults = UrdfStage().defaults();
  PreparedPlanner prepared{field, field.robot ? field.robot->margin() : radius,
                           read_stage(stages, "plan", "", std::move(planner)).planner};
  prepared.planner->check(field.field, prepared.robot_radius, "the field");
  if (const TrajectoryOptions* curve = prepared.planner->curve_options(); curve && field.robot) {
    for (const std::string& warning : assumed_limits(*field.robot->model(), *curve)) {
      if (PyErr_WarnEx(PyExc_UserWarning, warning.c_str(), 3) != 0) throw nb::python_error();
    }
  }
  return prepared;
}

void check_end(const Reals& end, const char* name, int dimension) {
  if (std::ssize(end) != dimension) {
    throw InputError(fmt::format("plan: {} has {} coordinate{}, but the field is {}D", name,
                                 end.size(), end.size() == 1 ? "" : "s", dimension));
  }
  if (!std::ranges::all_of(end, [](double x) { return std::isfinite(x); }))
    throw InputError(fmt::format("plan: {} must hold finite numbers", name));
}

bool has_pending_signal() {
  const nb::gil_scoped_acquire locked;
  return PyErr_CheckSignals() != 0;
}

PlannerResult plan_unlocked(const Planner& planner, const Problem& problem) {
  const nb::gil_scoped_release unlocked;
  const InterruptScope scope(has_pending_signal);
  thread_local ThreadMemory memory;
  return std::move(planner.plan(problem, memory).front());
}

template <class Number>
nb::bytes as_bytes(std::span<const Number> values) {
  static_assert(sizeof(Number) == 8);
  return nb::bytes(values.data(), values.size() * sizeof(Number));
}

// In the order of the fields of `Plan`.
nb::tuple as_tuple(PlannerResult result) {
  const Outcome& outcome = result.outcome;
  nb::object trajectory = nb::none();
  nb::object cover = nb::none();
  if (auto& curve = result.trajectory) {
    const std::size_t segments = curve->segments();
    const std::size_t points = curve->order + 1;
    const std::size_t axes = curve->dimension;
    trajectory =
        nb::make_tuple(to_array(std::move(curve->durations), {segments}),
                       to_array(std::move(curve->control_points), {segments, points, axes}));
  }
  if (result.cover && !result.cover->radii.empty())
    cover = nb::make_tuple(as_bytes(result.cover->centers), as_bytes(result.cover->radii),
                           as_bytes(std::span(outcome.path)));
  return nb::make_tuple(outcome.status, outcome.message, trajectory, cover, outcome.cost,
                        outcome.field_queries, outcome.iterations, outcome.seconds,
                        outcome.field_calls);
}

nb::tuple plan_from(const PreparedPlanner& prepared, const Reals& start, const Reals& goal,
                    std::int64_t seed, const CurrentFlight* current) {
  // Planners reuse thread-local memory, so a nested call would overwrite the outer call's.
  if (InterruptScope::is_active())
    throw std::runtime_error(
        "plan cannot be called by a field or a sampler that is in use, nor by a planner");
  const int dimension = dimension_of(prepared.field.field);
  check_end(start, "start", dimension);
  check_end(goal, "goal", dimension);
  Reals ends = start;
  ends.insert(ends.end(), goal.begin(), goal.end());
  const Planner& planner = *prepared.planner;
  const Budget budget = planner.budget();
  const Problem problem{.field = prepared.field.field,
                        .margin = prepared.robot_radius,
                        .ends = ends,
                        .budgets = {&budget, 1},
                        .seed = trial_seed(seed, query_id(ends), 0, planner),
                        .wants_cover = true,
                        .wants_cpu_time = false,
                        .current = current};
  try {
    PlannerResult result = plan_unlocked(planner, problem);
    Outcome& outcome = result.outcome;
    if (const FieldHandle& space = prepared.field; space.robot && outcome.message.empty())
      outcome.message = explain_blocked_end(*space.robot, space.world, outcome.status, ends);
    return as_tuple(std::move(result));
  } catch (const Interrupted&) {
    throw nb::python_error();
  }
}

nb::tuple plan_query(const PreparedPlanner& prepared, const Reals& start, const Reals& goal,
                     std::int64_t seed) {
  return plan_from(prepared, start, goal, seed, nullptr);
}

nb::tuple replan_query(const PreparedPlanner& prepared, const Reals& durations,
                       const InputArray<3>& control_points, double time, const Reals& goal,
                       std::int64_t seed) {
  if (prepared.field.robot)
    throw InputError("replan: a jointed robot must start at rest; use plan");
  Trajectory trajectory = to_curve(control_points);
  trajectory.durations = durations;
  const CurrentFlight current{trajectory, time};
  try {
    current.check(dimension_of(prepared.field.field), *prepared.planner->curve_options());
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("replan: {}", error.what()));
  }
  return plan_from(prepared, evaluate(trajectory, time), goal, seed, &current);
}

double curve_length(const InputArray<3>& control_points) {
  return arc_length(to_curve(control_points));
}

}  // namespace

void bind_planning(nb::module_& core) {
  nb::class_<PreparedPlanner>(core, "Planner").def("plan", plan_query).def("replan", replan_query);
  core.def("prepare_planner", prepare_planner);
  core.def("arc_length", curve_length);
}

}  // namespace bubblecover::python

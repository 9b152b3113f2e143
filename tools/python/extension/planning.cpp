#include "bubblecover/pipeline/experiment/planning.hpp"

#include <fmt/format.h>

#include "bindings.hpp"
#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/io/json.hpp"

namespace bubblecover::python {
namespace {

// Options that are read once and serve many calls on one field.
struct PreparedPlanner {
  FieldHandle field;
  Settings settings;
  PlannerConfig planner;
};

PreparedPlanner prepare_planner(const FieldHandle& field, const std::string& options) {
  Json stages = parse_json(options, "plan");
  const Json top{{"robot_radius", stages.at("robot_radius")}};
  stages.erase("robot_radius");
  stages["name"] = "plan";
  return {field, read_stage<Settings>(top, "plan"), read_stage<PlannerConfig>(stages, "plan")};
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

template <int Dim>
Outcome run_unlocked(const Problem<Dim>& problem) {
  const nb::gil_scoped_release unlocked;
  const InterruptScope scope(has_pending_signal);
  thread_local BubblePlanner<Dim> planner;
  const std::span budget(&problem.planner.budget(), 1);
  auto outcomes =
      problem.planner.is_baseline ? run_baseline(problem, budget) : planner.run(problem, budget);
  return std::move(outcomes[0]);
}

template <class Number>
nb::bytes as_bytes(const std::vector<Number>& values) {
  static_assert(sizeof(Number) == 8);
  return nb::bytes(values.data(), values.size() * sizeof(Number));
}

// In the order of the fields of `Plan`.
nb::tuple as_tuple(Outcome outcome, std::size_t axes) {
  const std::size_t segments = outcome.durations.size();
  nb::object trajectory = nb::none();
  nb::object cover = nb::none();
  if (segments > 0) {
    const std::size_t points = outcome.control_points.size() / segments / axes;
    trajectory =
        nb::make_tuple(to_array(std::move(outcome.durations), {segments}),
                       to_array(std::move(outcome.control_points), {segments, points, axes}));
  }
  if (!outcome.radii.empty())
    cover =
        nb::make_tuple(as_bytes(outcome.centers), as_bytes(outcome.radii), as_bytes(outcome.path));
  return nb::make_tuple(outcome.status, outcome.message, trajectory, cover, outcome.cost,
                        outcome.field_queries, outcome.iterations, outcome.seconds);
}

nb::tuple plan_query(const PreparedPlanner& prepared, const Reals& start, const Reals& goal,
                     std::int64_t seed) {
  // The planners keep their memory by the thread, so this one would overwrite the other's.
  if (InterruptScope::is_active())
    throw std::runtime_error("plan cannot be called by a field or a sampler that is in use");
  const auto run = [&]<int Dim>(const FieldPointer<Dim>& field) {
    const int dimension = field->bounds().dimension();
    check_end(start, "start", dimension);
    check_end(goal, "goal", dimension);
    prepared.planner.optimize.check_dimension(dimension);
    Reals pair = start;
    pair.insert(pair.end(), goal.begin(), goal.end());
    const Fields<Dim> fields{nullptr, field, nullptr};
    return run_unlocked<Dim>({fields,
                              prepared.settings,
                              prepared.planner,
                              {Point<Dim>(start), Point<Dim>(goal)},
                              trial_seed(seed, query_id(pair), 0, prepared.planner),
                              saved_trajectory | saved_cover,
                              nullptr,
                              prepared.planner.is_baseline,
                              /*wants_cpu_time=*/false});
  };
  try {
    return as_tuple(std::visit(run, prepared.field.field), start.size());
  } catch (const Interrupted&) {
    throw nb::python_error();
  }
}

double curve_length(const InputArray<3>& control_points) {
  return arc_length(to_curve(control_points));
}

}  // namespace

void bind_planning(nb::module_& core) {
  nb::class_<PreparedPlanner>(core, "Planner").def("plan", plan_query);
  core.def("prepare_planner", prepare_planner);
  core.def("arc_length", curve_length);
}

}  // namespace bubblecover::python

#include "bubblecover/plan/plan.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "bubblecover/plan/bubble_method.hpp"
#include "bubblecover/plan/current_flight.hpp"

namespace bubblecover {
namespace {

void require(bool holds, const char* name, double value, const char* rule) {
  if (!holds)
    throw std::invalid_argument(fmt::format("{} is {}; it must be {}", name, value, rule));
}

template <int Dim>
void check_request(const Field<Dim>& field, const Query<Dim>& query, const PlanOptions& options) {
  const auto& [robot_radius, min_radius, budget] = options.cover;
  require(robot_radius >= 0, "robot_radius", robot_radius, "at least 0");
  require(min_radius >= 0, "min_radius", min_radius, "at least 0");
  require(options.optimize.speed > 0, "speed", options.optimize.speed, "above 0");
  for (const int size : {query.start.size(), query.goal.size()})
    require(size == field.bounds().dimension(), "an end's dimension", size, "the field's");
  validate(options.optimize.trajectory);
}

template <int Dim>
Plan<Dim> run_method(const Field<Dim>& field, const Query<Dim>& query, const PlanOptions& options,
                     const CurrentFlight* current) {
  check_request(field, query, options);
  thread_local CoverBuilder<Dim> builder;
  const auto grow = [&](CoverBuilder<Dim>& cover) { grow_guided(cover, options.guided); };
  BubbleMethod<Dim> method{options.cover, grow, SearchCost::taut, options.optimize, Clocks::none};
  method.joint_planner = {options.seed, options.guided.min_gain};
  method.current = current;
  BubbleResult result = method.run(field, query, builder);
  return {.status = result.cover.status,
          .trajectory = std::move(result.solution.trajectory),
          .failure = std::move(result.solution.failure),
          .cost = result.solution.cost,
          .cover = builder.cover(),
          .path = std::move(result.path),
          .field_queries = result.cover.field_queries};
}

}  // namespace

template <int Dim>
Plan<Dim> plan(const Field<Dim>& field, const Query<Dim>& query, const PlanOptions& options) {
  return run_method(field, query, options, nullptr);
}

template <int Dim>
Plan<Dim> replan(const Field<Dim>& field, const Trajectory& current, double time,
                 const Point<Dim>& goal, const PlanOptions& options) {
  const CurrentFlight flight{current, time};
  flight.check(field.bounds().dimension(), options.optimize.trajectory);
  return run_method(field, {Point<Dim>(evaluate(current, time)), goal}, options, &flight);
}

template Plan<2> replan(const Field<2>&, const Trajectory&, double, const Point<2>&,
                        const PlanOptions&);
template Plan<3> replan(const Field<3>&, const Trajectory&, double, const Point<3>&,
                        const PlanOptions&);
template Plan<any_dimension> replan(const Field<any_dimension>&, const Trajectory&, double,
                                    const Point<any_dimension>&, const PlanOptions&);
template Plan<2> plan(const Field<2>&, const Query<2>&, const PlanOptions&);
template Plan<3> plan(const Field<3>&, const Query<3>&, const PlanOptions&);
template Plan<any_dimension> plan(const Field<any_dimension>&, const Query<any_dimension>&,
                                  const PlanOptions&);

}  // namespace bubblecover

// Embeds the planner: a minimum-snap trajectory round a pillar.
#include <iostream>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/plan/plan.hpp"

int main() {
  using namespace bubblecover;
  Map<2> map;
  map.bounds = {{0, 0}, {8, 4}};
  map.balls.push_back({{4, 2}, 1});
  const auto field = make_exact_field(map);

  PlanOptions options;
  options.cover.robot_radius = 0.2;
  options.optimize.trajectory.objective = Objective::snap;
  options.optimize.trajectory.max_velocity = 2;
  const Plan<2> found = plan<2>(*field, {{1, 2}, {7, 2}}, options);
  if (!found.trajectory) return 1;
  std::cout << arc_length(*found.trajectory) << " m in " << duration(*found.trajectory) << " s\n";
}

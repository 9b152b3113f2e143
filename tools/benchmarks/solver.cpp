// The trajectory optimiser's time against the number of segments.

#include <vector>

#include <benchmark/benchmark.h>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/trajectory/optimize.hpp"
#include "corridors.hpp"

namespace bubblecover {
namespace {

/// A random walk of bubbles with radii from 0.2 to 1.5 m, each with the duration radius / (1 m/s).
Corridor winding_corridor(Random& random, int dimension, int bubbles) {
  auto center = Point<any_dimension>::filled(dimension, 0);
  auto heading = random.direction<any_dimension>(dimension);
  Corridor corridor;
  corridor.start.assign(center.begin(), center.end());
  for (int bubble = 0; bubble < bubbles; ++bubble) {
    const double radius = random.uniform(0.2, 1.5);
    if (bubble > 0) {
      heading = heading + 0.8 * random.direction<any_dimension>(dimension);
      heading = (1 / norm(heading)) * heading;
      center = center + random.uniform(0.6, 0.95) * (corridor.radii.back() + radius) * heading;
    }
    corridor.centers.insert(corridor.centers.end(), center.begin(), center.end());
    corridor.radii.push_back(radius);
  }
  corridor.goal.assign(center.begin(), center.end());
  corridor.durations = corridor.radii;
  return corridor;
}

void solve(benchmark::State& state, Objective objective, Solver solver, int dimension) {
  // Several corridors in turn, since the number of iterations differs between them.
  Random random(1);
  std::vector<Corridor> corridors(16);
  for (Corridor& corridor : corridors) {
    corridor = winding_corridor(random, dimension, static_cast<int>(state.range(0)));
  }
  TrajectoryOptions options;
  options.objective = objective;
  options.solver = solver;

  double iterations = 0;
  double converged = 0;
  while (state.KeepRunningBatch(std::ssize(corridors))) {
    for (const Corridor& corridor : corridors) {
      const TrajectorySolution solution = optimize_trajectory(corridor, options);
      iterations += solution.iterations;
      converged += solution.converged ? 1 : 0;
    }
  }
  state.counters["steps"] = {iterations, benchmark::Counter::kAvgIterations};
  state.counters["converged"] = {converged, benchmark::Counter::kAvgIterations};
}

/// One solve at a time, which is how clarabel_peer.py times both sides.
void reference_snap(benchmark::State& state) {
  const Corridor& corridor = testing::reference_corridors().at(state.range(0)).corridor;
  TrajectorySolution solution;
  while (state.KeepRunning()) solution = optimize_trajectory(corridor, {Objective::snap, {}, {}});
  if (!solution.converged) state.SkipWithError("the solver did not converge");
  state.counters["steps"] = solution.iterations;
  state.counters["cost"] = solution.cost;
}

void short_corridors(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("segments")->Arg(4)->Arg(15)->Arg(60)->Unit(benchmark::kMicrosecond);
}

void all_corridors(benchmark::internal::Benchmark* benchmark) {
  benchmark->Apply(short_corridors)->Arg(250)->Arg(1000);
}

BENCHMARK_CAPTURE(solve, length_2d, Objective::length, Solver::native, 2)->Apply(all_corridors);
BENCHMARK_CAPTURE(solve, length_3d, Objective::length, Solver::native, 3)->Apply(all_corridors);
BENCHMARK_CAPTURE(solve, length_6d, Objective::length, Solver::native, 6)->Apply(all_corridors);
BENCHMARK_CAPTURE(solve, jerk_2d, Objective::jerk, Solver::native, 2)->Apply(all_corridors);
BENCHMARK_CAPTURE(solve, snap_2d, Objective::snap, Solver::native, 2)->Apply(all_corridors);
BENCHMARK_CAPTURE(solve, snap_3d, Objective::snap, Solver::native, 3)->Apply(all_corridors);
BENCHMARK_CAPTURE(solve, clp_length_2d, Objective::length, Solver::clp, 2)->Apply(short_corridors);
BENCHMARK(reference_snap)->DenseRange(0, 34)->Iterations(1)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace bubblecover

BENCHMARK_MAIN();

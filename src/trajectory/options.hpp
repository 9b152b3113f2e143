#pragma once

#include <optional>
#include <vector>

namespace bubblecover {

/// `length` is the length of the control polygon: the curve's own at order 1, and an upper bound on
/// it above that. The others are the time integral of that derivative's squared norm.
enum class Objective { length, velocity, acceleration, jerk, snap };

/// `native` is an interior-point method. `clp` uses cutting planes and takes `length` only.
enum class Solver { native, clp };

inline constexpr int max_order = 15;

/// In m/s^2, along -z.
inline constexpr double gravity = 9.81;

struct TrajectoryOptions {
  Objective objective = Objective::length;
  /// The degree of each segment. By default 2 * continuity + 1, which is always feasible, or the
  /// objective's derivative if that is higher.
  std::optional<int> order{};
  /// Derivatives 1 to `continuity` are continuous in real time, and at both ends zero unless given
  /// below. By default one less than the objective's derivative (0 for length), or what the limits
  /// and the ends need if that is more. It must be below `order`.
  std::optional<int> continuity{};
  Solver solver = Solver::native;
  /// The convex solver stops when (cost - lower_bound) / cost is below this.
  double tolerance = 1e-6;
  /// For each convex solve, and each search for durations.
  int max_iterations = 200;

  /// If false, the corridor's durations are kept. If true and there are no limits, their sum is
  /// kept and redistributed to lower the cost. With limits, they become nearly as short as those
  /// allow.
  bool optimize_durations = false;

  /// Limits hold for every control point of the derivative, and so over the whole curve. These two
  /// are Euclidean norms.
  std::optional<double> max_velocity{};
  std::optional<double> max_acceleration{};
  /// A quadrotor's thrust over its mass, in m/s^2, and the angle of that thrust from the vertical.
  /// In 2D it flies level.
  std::optional<double> max_thrust{};
  std::optional<double> min_thrust{};
  std::optional<double> max_tilt_degrees{};

  /// Empty stands for zero.
  std::vector<double> initial_velocity{};
  std::vector<double> initial_acceleration{};
  std::vector<double> final_velocity{};
  std::vector<double> final_acceleration{};

  /// The most segments that the trajectory may have. With optimised durations, a segment spans as
  /// many bubbles as that takes. With given ones, a corridor of more bubbles has no trajectory.
  std::optional<int> max_segments{};
};

/// The order and the continuity that valid options stand for, defaults filled in.
int order_of(const TrajectoryOptions& options);
int continuity_of(const TrajectoryOptions& options);

/// Whether there is a limit, or an end that is not at rest.
bool constrains_motion(const TrajectoryOptions& options);

/// Throws std::invalid_argument, naming the option and the rule, unless the options fit together.
void validate(const TrajectoryOptions& options);

}  // namespace bubblecover

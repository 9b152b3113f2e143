#include "bubblecover/robot/trajectory/timed_trajectory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "bubblecover/robot/trajectory/objective.hpp"
#include "bubblecover/robot/trajectory/time_scaling.hpp"
#include "bubblecover/robot/trajectory/uniform_spline.hpp"
#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover {
namespace timing {
namespace {

// Smoothing adds one step of time for each continuous derivative, which this makes about 4%.
constexpr int steps_per_derivative = 24;
constexpr int steps_per_piece = 2;
// Each doubling of the steps brings the spline four times nearer to the proved path.
constexpr int max_doublings = 2;

UniformSpline spline_for(const TrajectoryOptions& options) {
  const int continuity =
      std::max({2, continuity_of(options), detail::derivative_of(options.objective) - 1});
  return {continuity + 1, options.order.value_or(2 * continuity + 1)};
}

class Timer {
 public:
  Timer(const JointSpace& space, const TrajectoryOptions& options, ProofEffort& effort)
      : space_(space),
        limits_(rate_limits(space.robot(), options)),
        spline_(spline_for(options)),
        effort_(effort) {}

  // From rest at the first corner to rest at the last. A single edge always succeeds.
  Trajectory along(std::span<const Pose> corners) const {
    RoundedPath path(corners, space_, limits_);
    std::optional<std::size_t> stop = path.make_free(effort_);
    for (int doublings = 0; !stop;) {
      const int steps = steps_per_derivative * (spline_.degree() - 1) +
                        steps_per_piece * static_cast<int>(path.pieces().size());
      const MotionSamples samples = TimeScaling(path.pieces(), limits_).sample(steps << doublings);
      Trajectory smooth = spline_.through(samples.poses, corners.front().size());
      clamp_to_limits(space_.robot(), smooth.control_points);
      const std::optional<std::size_t> piece = unproved_piece(smooth, samples, path);
      if (!piece) {
        scale_to_limits(smooth, limits_);
        return smooth;
      }
      if (doublings < max_doublings) {
        ++doublings;
        continue;
      }
      stop = path.tighten({&*piece, 1});
      if (!stop) stop = path.make_free(effort_);
    }
    return joined(along(corners.first(*stop + 1)), along(corners.subspan(*stop)));
  }

 private:
  // The piece of the path near the first segment that cannot be proved free.
  std::optional<std::size_t> unproved_piece(const Trajectory& smooth, const MotionSamples& samples,
                                            const RoundedPath& path) const {
    const auto piece_of = [&](std::ptrdiff_t sample) {
      return samples.pieces[std::clamp<std::ptrdiff_t>(sample, 0, std::ssize(samples.pieces) - 1)];
    };
    for (std::ptrdiff_t segment = 0; segment < std::ssize(smooth.durations); ++segment) {
      const std::size_t first = piece_of(segment + 1 - spline_.degree());
      const auto near = std::span(path.pieces()).subspan(first, piece_of(segment + 1) + 1 - first);
      if (std::ranges::all_of(near, &PathPiece::is_straight)) continue;
      if (!space_.prove_bezier(smooth.segment(segment), effort_))
        return piece_of(segment + 1 - spline_.degree() / 2);
    }
    return std::nullopt;
  }

  static Trajectory joined(Trajectory first, const Trajectory& second) {
    std::ranges::copy(second.durations, std::back_inserter(first.durations));
    std::ranges::copy(second.control_points, std::back_inserter(first.control_points));
    return first;
  }

  const JointSpace& space_;
  RateLimits limits_;
  UniformSpline spline_;
  ProofEffort& effort_;
};

}  // namespace
}  // namespace timing

TrajectorySolution timed_trajectory(std::span<const double> corners, const JointSpace& space,
                                    const TrajectoryOptions& options, ProofEffort& effort) {
  const std::size_t joints = space.robot().joints.size();
  if (corners.empty() || joints == 0 || corners.size() % joints != 0) {
    throw std::invalid_argument(
        fmt::format("corners has {} values; it must have {} for each of one or more poses",
                    corners.size(), joints));
  }
  std::vector<timing::Pose> poses;
  for (std::size_t i = 0; i < corners.size(); i += joints)
    poses.emplace_back(corners.subspan(i, joints));
  poses.erase(std::ranges::unique(poses).begin(), poses.end());
  if (poses.size() == 1) poses.push_back(poses.front());

  Trajectory trajectory = timing::Timer(space, options, effort).along(poses);
  const double cost = timing::value_of(options.objective, trajectory);
  return {.trajectory = std::move(trajectory),
          .cost = cost,
          .converged = poses.size() == 2 || effort.poses < effort.max_poses};
}

}  // namespace bubblecover

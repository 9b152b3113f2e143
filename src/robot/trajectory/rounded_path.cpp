#include "bubblecover/robot/trajectory/rounded_path.hpp"

#include <algorithm>

namespace bubblecover::timing {
namespace {

// A turn within less of an edge than this is hardly faster than a stop.
constexpr double least_share_of_edge = 1.0 / 64;
constexpr double least_length = 1e-9;

}  // namespace

void PathPiece::evaluate(double fraction, int derivative, std::span<double> out) const {
  const double t = fraction;
  const double u = 1 - t;
  // Weights of the three differences, which keep a resting joint exactly at rest.
  std::array<double, 3> weights{1 - u * u * u, t * t * (3 - 2 * t), t * t * t};
  if (derivative == 1) weights = {3 * u * u / length, 6 * t * u / length, 3 * t * t / length};
  if (const double scale = 6 / (length * length); derivative == 2)
    weights = {-u * scale, (u - t) * scale, t * scale};
  const std::size_t joints = out.size();
  for (std::size_t joint = 0; joint < joints; ++joint) {
    double sum = derivative == 0 ? points[joint] : 0;
    for (std::size_t k = 0; k < 3; ++k)
      sum += weights[k] * (points[(k + 1) * joints + joint] - points[k * joints + joint]);
    out[joint] = sum;
  }
}

RoundedPath::RoundedPath(std::span<const Pose> corners, const JointSpace& space,
                         const RateLimits& limits)
    : corners_(corners),
      space_(space),
      limits_(limits),
      waypoints_{{0, 0, corners.front()}, {corners.size() - 1, 0, corners.back()}} {
  fit();
}

std::optional<std::size_t> RoundedPath::make_free(ProofEffort& effort) {
  while (true) {
    std::vector<std::size_t> blocked;
    for (std::size_t index = 0; index < pieces_.size(); ++index) {
      const PathPiece& piece = pieces_[index];
      if (piece.is_straight || piece.points == waypoints_[index].proved) continue;
      const Proof proof = space_.prove_bezier(piece.points, effort);
      if (proof.verdict == Verdict::out_of_budget) return corners_.size() / 2;
      if (proof)
        waypoints_[index].proved = piece.points;
      else
        blocked.push_back(index);
    }
    if (blocked.empty()) return std::nullopt;
    if (const auto stop = tighten(blocked)) return stop;
  }
}

std::optional<std::size_t> RoundedPath::tighten(std::span<const std::size_t> pieces) {
  for (std::size_t left = pieces.size(); left > 0; --left) {
    const std::size_t piece = pieces[left - 1];
    const Waypoint& from = waypoints_[piece];
    const Waypoint& to = waypoints_[piece + 1];
    std::optional<Waypoint> added = farthest_corner(from, to);
    if (!added) {
      const double end = to.corner > from.corner ? 1 : to.share;
      const double share = (from.share + end) / 2;
      if (pieces_[piece].is_straight || end - from.share <= least_share_of_edge)
        return std::clamp<std::size_t>(from.corner + (share > 0.5 ? 1 : 0), 1, corners_.size() - 2);
      added = {from.corner, share, from.pose + 0.5 * (to.pose - from.pose)};
    }
    waypoints_.insert(waypoints_.begin() + static_cast<std::ptrdiff_t>(piece) + 1, *added);
  }
  fit();
  return std::nullopt;
}

// The square root of the chord's length, as in a centripetal Catmull-Rom spline, which overshoots
// little. Each joint counts by the time that it needs, so that the joints' units do not matter.
double RoundedPath::length_of(const Pose& step) const {
  double squares = 0;
  for (int joint = 0; joint < step.size(); ++joint) {
    const double seconds = step[joint] / limits_.velocity.by_joint[joint];
    squares += seconds * seconds;
  }
  return std::max(std::sqrt(std::sqrt(squares)), least_length);
}

bool RoundedPath::is_inner_corner(const Waypoint& waypoint) const {
  return waypoint.share == 0 && waypoint.corner > 0 && waypoint.corner + 1 < corners_.size();
}

// Of the corners between two waypoints, the one that is the longest detour.
std::optional<RoundedPath::Waypoint> RoundedPath::farthest_corner(const Waypoint& from,
                                                                  const Waypoint& to) const {
  std::optional<Waypoint> farthest;
  double longest = 0;
  for (std::size_t corner = from.corner + 1; corner < to.corner; ++corner) {
    const Pose& pose = corners_[corner];
    const double detour = length_of(pose - from.pose) + length_of(to.pose - pose);
    if (farthest && detour <= longest) continue;
    longest = detour;
    farthest = {corner, 0, pose};
  }
  return farthest;
}

// Each is that of the parabola through a waypoint and its neighbours. So the shorter of two pieces
// stays nearer to its chord, and leaves the turning to the longer. The ends have no curvature.
std::vector<Pose> RoundedPath::tangents() const {
  const auto chord = [&](std::size_t piece) {
    return (1 / pieces_[piece].length) * (waypoints_[piece + 1].pose - waypoints_[piece].pose);
  };
  const std::size_t last = pieces_.size();
  std::vector<Pose> result(last + 1, chord(0));
  for (std::size_t i = 1; i < last; ++i) {
    const double before = pieces_[i - 1].length;
    const double after = pieces_[i].length;
    result[i] = (1 / (before + after)) * (after * chord(i - 1) + before * chord(i));
    for (int joint = 0; joint < result[i].size(); ++joint) {
      const PlannedJoint& range = space_.robot().joints[joint];
      if (range.is_continuous) continue;
      // Keeps the control points on both sides within the limits.
      const double up = 3 * std::max(range.upper - waypoints_[i].pose[joint], 0.0);
      const double down = 3 * std::max(waypoints_[i].pose[joint] - range.lower, 0.0);
      result[i][joint] = std::clamp(result[i][joint], -std::min(down / after, up / before),
                                    std::min(up / after, down / before));
    }
  }
  if (last == 1) return result;
  result[0] = 1.5 * chord(0) - 0.5 * result[1];
  result[last] = 1.5 * chord(last - 1) - 0.5 * result[last - 1];
  return result;
}

void RoundedPath::fit() {
  pieces_.resize(waypoints_.size() - 1);
  for (std::size_t i = 0; i < pieces_.size(); ++i)
    pieces_[i].length = length_of(waypoints_[i + 1].pose - waypoints_[i].pose);
  const std::vector<Pose> tangent = tangents();
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const Waypoint& from = waypoints_[i];
    const Waypoint& to = waypoints_[i + 1];
    PathPiece& piece = pieces_[i];
    piece.is_straight =
        to.corner <= from.corner + 1 && !is_inner_corner(from) && !is_inner_corner(to);
    piece.points.clear();
    for (const Pose& point : {from.pose, from.pose + piece.length / 3 * tangent[i],
                              to.pose - piece.length / 3 * tangent[i + 1], to.pose}) {
      piece.points.insert(piece.points.end(), point.begin(), point.end());
    }
    clamp_to_limits(space_.robot(), piece.points);
  }
}

}  // namespace bubblecover::timing

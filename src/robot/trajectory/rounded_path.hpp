#pragma once

#include <optional>

#include "bubblecover/robot/joint_space.hpp"
#include "bubblecover/robot/trajectory/rate_limits.hpp"

namespace bubblecover::timing {

using Pose = Point<any_dimension>;

/// A cubic Bezier curve between two waypoints, over a parameter from 0 to `length`.
struct PathPiece {
  /// Laid out as [4][joint].
  std::vector<double> points;
  double length = 0;
  /// Whether it is a part of one edge of the polyline, and so needs no proof.
  bool is_straight = false;

  /// The `derivative`-th derivative, up to the second, at `fraction` of the length.
  void evaluate(double fraction, int derivative, std::span<double> out) const;
};

/// A C1 spline through waypoints on a free polyline. A shortened polyline bends around obstacles,
/// so there is little room to cut its corners. This curve passes through them, and swings wide
/// before and after. It comes nearer to the polyline with each waypoint that is added.
class RoundedPath {
 public:
  /// Starts with the ends as its only waypoints. Successive corners must differ.
  RoundedPath(std::span<const Pose> corners, const JointSpace& space, const RateLimits& limits);

  const std::vector<PathPiece>& pieces() const { return pieces_; }

  /// Adds waypoints until every piece is proved free. If a corner cannot be passed smoothly, or the
  /// budget ends, it returns a corner to stop at, which is neither the first nor the last.
  std::optional<std::size_t> make_free(ProofEffort& effort);

  /// Adds a waypoint to each of these pieces, which ascend, or returns a corner to stop at.
  std::optional<std::size_t> tighten(std::span<const std::size_t> pieces);

 private:
  struct Waypoint {
    /// It lies at `share` of the edge that leaves `corner`.
    std::size_t corner;
    double share;
    Pose pose;
    /// The control points of the piece that leaves it, when that was last proved free.
    std::vector<double> proved{};
  };

  double length_of(const Pose& step) const;
  bool is_inner_corner(const Waypoint& waypoint) const;
  std::optional<Waypoint> farthest_corner(const Waypoint& from, const Waypoint& to) const;
  std::vector<Pose> tangents() const;
  void fit();

  std::span<const Pose> corners_;
  const JointSpace& space_;
  const RateLimits& limits_;
  std::vector<Waypoint> waypoints_;
  std::vector<PathPiece> pieces_;
};

}  // namespace bubblecover::timing

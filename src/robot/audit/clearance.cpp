#include <algorithm>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/robot/audit/acceleration_bound.hpp"
#include "bubblecover/robot/audit/audit.hpp"
#include "bubblecover/robot/audit/sphere_tree.hpp"

namespace bubblecover {
namespace {

// A motion that cannot be told from a collision at this resolution counts as one.
constexpr double contact_resolution = 5e-10;

// The least distance from a chord to anything that is `a` and `b` away from its ends.
double distance_from_chord(double a, double b, double length) {
  if (length * length <= std::abs(a * a - b * b)) return std::min(a, b);
  const double along = (length * length + a * a - b * b) / (2 * length);
  return std::sqrt(std::max(a * a - along * along, 0.0));
}

int common_ancestor(const RobotModel& robot, int a, int b) {
  while (a != b) {
    int& later = a > b ? a : b;
    later = robot.links[later].parent;
  }
  return a;
}

// Halves each segment in time, and descends the links' sphere trees, until every part is known to
// be no nearer to a collision than the nearest pose found. During a time h, a point strays from its
// chord by at most its acceleration times h^2 / 8.
class RobotClearanceSearch {
 public:
  RobotClearanceSearch(const RobotModel& robot, const Field<3>& exact, double tolerance)
      : robot_(robot), exact_(exact), tolerance_(tolerance), tree_(robot) {
    for (int link = 0; link < std::ssize(robot.links); ++link) {
      const RobotLink& own = robot.links[link];
      if (own.sphere_count > 0 && !own.ignores_obstacles) checks_.push_back({link, -1, -1});
    }
    for (const auto& [a, b] : robot.checked_pairs)
      checks_.push_back({a, b, common_ancestor(robot, a, b)});
  }

  LeastClearance run(const Trajectory& trajectory) {
    std::vector<Candidate> roots;
    for (const Check& check : checks_) roots.push_back({&check, check.link, check.other_link});
    for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
      begin_segment(trajectory, segment);
      search(instant(0), instant(1), roots);
      segment_start_ += segment_duration_;
    }
    return least_;
  }

 private:
  // A link against the map, or against another link. Their motion is seen from the link `frame`.
  struct Check {
    int link;
    int other_link;
    int frame;
    double acceleration = 0;
  };

  // The part of a check that concerns one node of each link's tree.
  struct Candidate {
    const Check* check;
    int node;
    int other_node;
  };

  struct Instant {
    double parameter;
    std::vector<Placement<3>> poses;
  };

  // From a node's centre to the nearest obstacle, or to the other node's centre.
  struct Separation {
    double distance;
    /// The centre in the map, or relative to the other centre.
    Point<3> position;
  };

  void begin_segment(const Trajectory& trajectory, std::size_t segment) {
    segment_duration_ = trajectory.durations[segment];
    curves_.clear();
    for (int joint = 0; joint < trajectory.dimension; ++joint)
      curves_.push_back(detail::JointCurve::of(trajectory, segment, joint));
    const detail::AccelerationBound bound(robot_, curves_);
    for (Check& check : checks_) {
      check.acceleration = 0;
      for (const int link : {check.link, check.other_link}) {
        if (link < 0) continue;
        const Ball<3>& ball = tree_.nodes[link].ball;
        check.acceleration += bound.of(link, norm(ball.center) + ball.radius, check.frame);
      }
    }
  }

  Instant instant(double parameter) const {
    std::vector<double> values(curves_.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = curves_[i].at(parameter);
    return {parameter, link_poses(robot_, values)};
  }

  void search(const Instant& from, const Instant& to, const std::vector<Candidate>& candidates) {
    InterruptScope::poll();
    std::vector<Candidate> undecided;
    for (const Candidate& candidate : candidates) examine(candidate, from, to, undecided);
    if (undecided.empty()) return;
    const Instant middle = instant((from.parameter + to.parameter) / 2);
    search(from, middle, undecided);
    search(middle, to, undecided);
  }

  // Prunes the candidate, or descends its trees, or leaves it for a shorter time.
  void examine(const Candidate& candidate, const Instant& from, const Instant& to,
               std::vector<Candidate>& undecided) {
    const Separation a = separation(candidate, from);
    const Separation b = separation(candidate, to);
    const double time = to.parameter - from.parameter;
    const double radii = radii_of(candidate);
    const double on_chord =
        distance_from_chord(a.distance, b.distance, distance(a.position, b.position));
    const double deviation = candidate.check->acceleration * time * time / 8;
    const double bound = std::max(on_chord - deviation, 0.0) - radii;
    const double at_ends = std::min(a.distance, b.distance) - radii;

    const double size = splittable_radius(candidate.node);
    const double other_size = splittable_radius(candidate.other_node);
    const Instant& nearer = a.distance <= b.distance ? from : to;
    if (size < 0 && other_size < 0) {
      record(at_ends, candidate, nearer);
      if (bound >= threshold()) return;
      if (at_ends - bound > contact_resolution && time > 1e-14)
        return undecided.push_back(candidate);
      return record(bound, candidate, nearer);
    }
    if (bound >= threshold()) return;
    if (at_ends >= threshold() && at_ends - bound > std::max(size, other_size) / 4 && time > 1e-14)
      return undecided.push_back(candidate);
    Candidate child = candidate;
    int& node = size >= other_size ? child.node : child.other_node;
    node = tree_.nodes[node].first_child;
    examine(child, from, to, undecided);
    ++node;
    examine(child, from, to, undecided);
  }

  // Parts that keep this clearance need no closer look.
  double threshold() const {
    const double within_tolerance = least_.clearance - tolerance_;
    return least_.clearance < 0 ? within_tolerance : std::max(within_tolerance, 0.0);
  }

  // Negative for a leaf, and for the map.
  double splittable_radius(int node) const {
    return node < 0 || tree_.nodes[node].is_leaf() ? -1 : tree_.nodes[node].ball.radius;
  }

  double radii_of(const Candidate& candidate) const {
    return tree_.nodes[candidate.node].ball.radius +
           (candidate.other_node < 0 ? robot_.links[candidate.check->link].padding
                                     : tree_.nodes[candidate.other_node].ball.radius);
  }

  Point<3> center(int link, int node, const Instant& when) const {
    return when.poses[link].apply(tree_.nodes[node].ball.center);
  }

  Separation separation(const Candidate& candidate, const Instant& when) const {
    const Check& check = *candidate.check;
    const Point<3> own = center(check.link, candidate.node, when);
    if (check.other_link < 0) return {std::max(exact_.distance(own), 0.0), own};
    Point<3> offset = own - center(check.other_link, candidate.other_node, when);
    if (check.frame >= 0) offset = when.poses[check.frame].turn_back(offset);
    return {norm(offset), offset};
  }

  void record(double clearance, const Candidate& candidate, const Instant& when) {
    if (clearance >= least_.clearance) return;
    const Check& check = *candidate.check;
    least_ = {clearance,
              segment_start_ + when.parameter * segment_duration_,
              check.link,
              check.other_link,
              {center(check.link, candidate.node, when), tree_.nodes[candidate.node].ball.radius}};
  }

  const RobotModel& robot_;
  const Field<3>& exact_;
  double tolerance_;
  detail::SphereTree tree_;
  std::vector<Check> checks_;
  std::vector<detail::JointCurve> curves_;
  double segment_start_ = 0;
  double segment_duration_ = 0;
  LeastClearance least_;
};

}  // namespace

LeastClearance least_clearance(const RobotModel& robot, const Field<3>& exact,
                               const Trajectory& trajectory, double tolerance) {
  detail::check_joint_trajectory(trajectory, robot.joints.size());
  return RobotClearanceSearch(robot, exact, tolerance).run(trajectory);
}

}  // namespace bubblecover

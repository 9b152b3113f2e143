#include "bubblecover/robot/audit/acceleration_bound.hpp"

namespace bubblecover::detail {

AccelerationBound::AccelerationBound(const RobotModel& robot, std::span<const JointCurve> curves)
    : robot_(robot) {
  for (const JointCurve& curve : curves) {
    const JointCurve rate = curve.derivative();
    joints_.push_back({curve.bound(), rate.bound(), rate.derivative().bound()});
  }
}

// Carries bounds on the point's distance, speed and acceleration from each frame to its parent's.
double AccelerationBound::of(int link, double reach, int ancestor) const {
  double speed = 0;
  double acceleration = 0;
  for (; link != ancestor; link = robot_.links[link].parent) {
    const RobotLink& own = robot_.links[link];
    if (own.variable >= 0) {
      const double factor = std::abs(own.multiplier);
      const double rate = factor * joints_[own.variable][1];
      const double change = factor * joints_[own.variable][2];
      if (own.motion == JointMotion::prismatic) {
        reach += factor * joints_[own.variable][0] + std::abs(own.offset);
        speed += rate;
        acceleration += change;
      } else {
        // The Coriolis, centripetal and Euler terms.
        acceleration += 2 * rate * speed + (rate * rate + change) * reach;
        speed += rate * reach;
      }
    }
    reach += norm(own.origin.offset);
  }
  return acceleration;
}

}  // namespace bubblecover::detail

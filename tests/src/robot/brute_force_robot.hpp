#pragma once

#include "bubblecover/robot/joint_space.hpp"
#include "bubblecover/trajectory/trajectory.hpp"
#include "src/robot_trajectory/random_robot.hpp"

namespace bubblecover {

inline double clearance_along(const RobotModel& robot, const Field<3>& world,
                              const Trajectory& trajectory, int steps) {
  double least = HUGE_VAL;
  for (int step = 0; step <= steps; ++step) {
    const Pose pose(evaluate(trajectory, duration(trajectory) * step / steps));
    least = std::min(least, clearance_of_pose(robot, world, pose));
  }
  return least;
}

/// Every kind of primitive around `center`, within bounds that the robot can reach.
inline std::shared_ptr<const Field<3>> cluttered_world(Random& random, const Point<3>& center) {
  Map<3> map;
  map.bounds = Box<3>{center, center}.inflated({1.1, 3, 3});
  const auto place = [&] { return center + random.uniform(0.35, 0.9) * random.direction<3>(); };
  const auto size = [&] { return random.point_in(Box<3>{{}, {0.15, 0.15, 0.01}}); };
  for (int i = 0; i < 4; ++i) {
    map.balls.push_back({place(), random.uniform(0, 0.1)});
    map.blocks.push_back({place(), size(), random.uniform(0, 3)});
    map.cylinders.push_back({place(), random.direction<3>(), 0.15, random.uniform(0, 0.05)});
    map.tilted_blocks.push_back({{Placement<3>::turning(i + 1, i % 2).axes, place()}, size()});
  }
  return make_exact_field(map);
}

/// Hides what kind of field it is, and understates it by up to `jitter` of its value in jumps.
class OpaqueField final : public Field<3> {
 public:
  OpaqueField(std::shared_ptr<const Field<3>> field, int batch, double jitter = 0)
      : field_(std::move(field)), batch_(batch), jitter_(jitter) {}

  const Box<3>& bounds() const override { return field_->bounds(); }
  double distance(const Point<3>& point) const override {
    ++single_calls;
    return value(point);
  }
  void distances(std::span<const Point<3>> points, std::span<double> out) const override {
    ++batch_calls;
    for (std::size_t i = 0; i < points.size(); ++i) out[i] = value(points[i]);
  }
  int preferred_batch() const override { return batch_; }

  mutable std::int64_t single_calls = 0;
  mutable std::int64_t batch_calls = 0;

 private:
  double value(const Point<3>& point) const {
    return field_->distance(point) * (1 - jitter_ * std::abs(std::fmod(100 * point[0], 1.0)));
  }

  std::shared_ptr<const Field<3>> field_;
  int batch_;
  double jitter_;
};

}  // namespace bubblecover

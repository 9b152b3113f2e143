#include "bubblecover/stages/robot/ball.hpp"

#include "bubblecover/metrics/clearance.hpp"

namespace bubblecover {
namespace {

class BallRobot final : public Robot {
 public:
  BallRobot(MapField exact, double radius) : exact_(std::move(exact)), radius_(radius) {}

  AnyField space(const MapField& field) const override {
    return std::visit([](const auto& same) { return AnyField(same); }, field);
  }
  double margin() const override { return radius_; }

  double radius() const override { return radius_; }
  double least_distance(const Trajectory& trajectory, double tolerance) const override {
    const auto audit = [&](const auto& exact) {
      return bubblecover::least_distance(*exact, trajectory, tolerance);
    };
    return std::visit(audit, exact_);
  }

  std::shared_ptr<const Robot> with_radius(double radius) const override {
    return std::make_shared<BallRobot>(exact_, radius);
  }

 private:
  MapField exact_;
  double radius_;
};

}  // namespace

std::shared_ptr<const Robot> BallStage::place(const RobotSite& site) const {
  return std::make_shared<BallRobot>(site.exact, site.robot_radius);
}

}  // namespace bubblecover

#pragma once

#include "bubblecover/stages/urdf/touching_links.hpp"
#include "bubblecover/stages/urdf/urdf.hpp"

namespace bubblecover {

class UrdfRobot final : public Robot {
 public:
  UrdfRobot(UrdfProblem problem, double padding, UrdfWorld world);

  /// Names the fixed links that touch the map, and are therefore not checked against it.
  std::vector<std::string> warnings() const;

  AnyField space(const MapField& field) const override;
  double margin() const override { return 0; }
  std::vector<JointLabel> joints() const override { return joint_labels(model_); }

  /// The audit measures from the padded spheres' surfaces, and between links too.
  double radius() const override { return 0; }
  double least_distance(const Trajectory& trajectory, double tolerance) const override;
  double thinnest_radius() const override;

  /// The radius takes the place of the padding.
  std::shared_ptr<const Robot> with_radius(double radius) const override;
  std::optional<Query<any_dimension>> draw_query(const Field<any_dimension>& space, Random& random,
                                                 double clearance,
                                                 double min_distance) const override;
  std::optional<Query<any_dimension>> requested_query() const override { return problem_.query; }

  std::string explain_collision(const MapField& field, std::span<const double> pose) const override;
  std::string explain_unsafe(const Trajectory& trajectory, double tolerance) const override;

  std::vector<InputFile> files() const override { return problem_.files; }
  const RobotModel* model() const override { return &model_; }

 private:
  /// What the planners check: `model_`, less the fixed links that are known to be clear.
  RobotModel planned_model() const;

  UrdfProblem problem_;
  UrdfWorld world_;
  /// What the audit checks.
  RobotModel model_;
  FixedLinks fixed_;
};

}  // namespace bubblecover

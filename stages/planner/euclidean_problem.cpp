#include "bubblecover/stages/planner/euclidean_problem.hpp"

#include <numbers>

#include "bubblecover/robot/joint_space.hpp"

namespace bubblecover {
namespace {

class FieldWithBounds final : public Field<any_dimension> {
 public:
  FieldWithBounds(FieldPointer<any_dimension> field, Box<any_dimension> bounds)
      : field_(std::move(field)), bounds_(std::move(bounds)) {}

  const Box<any_dimension>& bounds() const override { return bounds_; }
  double distance(const Point<any_dimension>& pose) const override {
    return field_->distance(pose);
  }
  void distances(std::span<const Point<any_dimension>> poses,
                 std::span<double> out) const override {
    field_->distances(poses, out);
  }
  int preferred_batch() const override { return field_->preferred_batch(); }
  bool has_clearance(const Point<any_dimension>& pose, double margin) const override {
    return field_->has_clearance(pose, margin);
  }

 private:
  FieldPointer<any_dimension> field_;
  Box<any_dimension> bounds_;
};

}  // namespace

EuclideanProblem<any_dimension> as_euclidean(const FieldPointer<any_dimension>& field,
                                             const Query<any_dimension>& query) {
  constexpr double turn = 2 * std::numbers::pi;
  const auto* space = dynamic_cast<const JointSpace*>(field.get());
  if (space == nullptr || std::ranges::none_of(space->robot().joints, &PlannedJoint::is_continuous))
    return {field, query};
  auto [start, goal] = query;
  Box<any_dimension> bounds = field->bounds();
  for (int joint = 0; joint < start.size(); ++joint) {
    if (!space->robot().joints[joint].is_continuous) continue;
    goal[joint] -= turn * std::round((goal[joint] - start[joint]) / turn);
    bounds.min[joint] = (start[joint] + goal[joint] - turn) / 2;
    bounds.max[joint] = bounds.min[joint] + turn;
  }
  return {std::make_shared<const FieldWithBounds>(field, bounds), {start, goal}};
}

}  // namespace bubblecover

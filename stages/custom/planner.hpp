#pragma once

#include <memory>
#include <span>

#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/stages/options/registry.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// Thrown by a task to end the planner: in place of a query beyond the budget, and by `submit` when
/// no further path is wanted. The trial's result is the last path that was submitted. It is no
/// std::exception, so that a planner's own handlers let it pass.
struct BudgetSpent {};

/// What a custom planner is given for one trial. Use it only on the thread that `plan` runs on.
template <int Dim>
class PlannerTask {
 public:
  virtual ~PlannerTask() = default;

  /// Both ends are free. Checking them has cost two queries.
  virtual const Query<Dim>& query() const = 0;
  /// The field counts each position that it evaluates, and throws BudgetSpent beyond the budget.
  virtual const Field<Dim>& field() const = 0;
  /// A position is free where the field is above this. It is 0 in an arm's joint space.
  virtual double robot_radius() const = 0;

  /// Counts one more iteration, or returns false if it is time to stop.
  virtual bool next_iteration() = 0;

  /// Makes this the planner's answer, in place of any earlier one. Throws std::invalid_argument
  /// unless it leads from the start to the goal with no gap, within the bounds. It may be called
  /// after `next_iteration` has returned false.
  virtual void submit(Trajectory trajectory) = 0;
  /// The same for the corners of a path, both ends included. It is flown at 1 m/s.
  virtual void submit(std::span<const Point<Dim>> corners) = 0;
};

/// A whole planner of one's own, with its options. `plan` is called from many threads at once.
class CustomMethod : public Method {
 public:
  virtual void plan(PlannerTask<2>& task, Random& random) const = 0;
  virtual void plan(PlannerTask<3>& task, Random& random) const = 0;
  virtual void plan(PlannerTask<any_dimension>& task, Random& random) const = 0;
};

/// Makes a planner of any struct with `declare` and one `plan` template for all dimensions:
///
///     planners().add("mine", make_planner<Mine>);
template <class Own>
std::shared_ptr<CustomMethod> make_planner() {
  struct Adapter final : CustomMethod {
    Own own;
    void declare(OptionSet& options) override { own.declare(options); }
    void plan(PlannerTask<2>& task, Random& random) const override { own.plan(task, random); }
    void plan(PlannerTask<3>& task, Random& random) const override { own.plan(task, random); }
    void plan(PlannerTask<any_dimension>& task, Random& random) const override {
      own.plan(task, random);
    }
  };
  return std::make_shared<Adapter>();
}

/// The planners that `custom.type` can name.
Registry<CustomMethod>& planners();

}  // namespace bubblecover

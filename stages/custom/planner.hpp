#pragma once

#include <memory>
#include <span>
#include <stdexcept>

#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/stages/options/registry.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// Thrown by a task's field when a query would exceed the budget. Do not catch it: the trial's
/// result is then the last path that was submitted.
class BudgetSpent : public std::runtime_error {
 public:
  BudgetSpent() : std::runtime_error("the planner's budget is spent") {}
};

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
  /// unless it leads from the start to the goal with no gap.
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

#include "bubblecover/stages/custom/custom.hpp"

#include "bubblecover/plan/polyline.hpp"
#include "bubblecover/stages/custom/checked_path.hpp"
#include "bubblecover/stages/custom/effort_counter.hpp"
#include "bubblecover/stages/options/budget.hpp"
#include "bubblecover/stages/planner/euclidean_problem.hpp"

namespace bubblecover {
namespace {

template <int Dim>
class CountedField final : public Field<Dim> {
 public:
  CountedField(const Field<Dim>& field, EffortCounter& counter)
      : field_(field), counter_(counter) {}

  const Box<Dim>& bounds() const override { return field_.bounds(); }
  double distance(const Point<Dim>& point) const override {
    counter_.count_queries(1);
    return field_.distance(point);
  }
  void distances(std::span<const Point<Dim>> points, std::span<double> out) const override {
    counter_.count_queries(points.size());
    field_.distances(points, out);
  }
  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    counter_.count_queries(1);
    return field_.distance_and_gradient(point, gradient);
  }
  void distances_and_gradients(std::span<const Point<Dim>> points, std::span<double> out,
                               std::span<Point<Dim>> gradients) const override {
    counter_.count_queries(points.size());
    field_.distances_and_gradients(points, out, gradients);
  }
  int preferred_batch() const override { return field_.preferred_batch(); }
  double quick_distance(const Point<Dim>& point, double margin,
                        Point<Dim>* gradient) const override {
    counter_.count_queries(1);
    return field_.quick_distance(point, margin, gradient);
  }
  bool has_clearance(const Point<Dim>& point, double margin) const override {
    counter_.count_queries(1);
    return field_.has_clearance(point, margin);
  }

 private:
  const Field<Dim>& field_;
  EffortCounter& counter_;
};

template <int Dim>
class CountedTask final : public PlannerTask<Dim> {
 public:
  CountedTask(const Field<Dim>& field, Query<Dim> query, const Problem& problem)
      : query_(std::move(query)),
        margin_(problem.margin),
        counter_(problem.budgets.front()),
        field_(field, counter_) {}

  const Query<Dim>& query() const override { return query_; }
  const Field<Dim>& field() const override { return field_; }
  double robot_radius() const override { return margin_; }
  bool next_iteration() override { return counter_.next_iteration(best_.has_value()); }

  void submit(Trajectory trajectory) override {
    best_ = checked_path(std::move(trajectory), query_, field_.bounds());
    counter_.count_path();
  }

  void submit(std::span<const Point<Dim>> corners) override {
    std::vector<double> flat;
    for (const Point<Dim>& corner : corners) {
      if (corner.size() != query_.start.size())
        throw std::invalid_argument("a corner of the planner's path has the wrong dimension");
      flat.insert(flat.end(), corner.begin(), corner.end());
    }
    submit(along_polyline(flat, query_.start.size(), 1));
  }

  PlannerResult run(const CustomMethod& method, Random random) {
    try {
      method.plan(*this, random);
    } catch (const BudgetSpent&) {  // NOLINT(bugprone-empty-catch): it is how most runs end.
    }
    Outcome outcome = counter_.finish();
    if (best_) {
      outcome.status = status::solved;
      outcome.cost = arc_length(*best_);
    }
    return {std::move(outcome), std::move(best_)};
  }

 private:
  Query<Dim> query_;
  double margin_;
  EffortCounter counter_;
  CountedField<Dim> field_;
  std::optional<Trajectory> best_;
};

PlannerResult in_collision(std::string_view status, std::int64_t field_queries) {
  PlannerResult result;
  result.outcome.status = status;
  result.outcome.field_queries = result.outcome.field_calls = field_queries;
  return result;
}

}  // namespace

Registry<CustomMethod>& planners() {
  static Registry<CustomMethod> registry;
  return registry;
}

void CustomPlanner::declare(OptionSet& options) {
  planners().declare(options, type_, method_, "The name under which it was registered.").required =
      true;
  declare_budget(options, budget_);
}

std::vector<PlannerResult> CustomPlanner::plan(const Problem& problem,
                                               ThreadMemory& /*memory*/) const {
  const auto plan_in = [&]<int Dim>(const FieldPointer<Dim>& given) {
    const auto [field, query] = as_euclidean(given, problem.query<Dim>());
    if (!(field->distance(query.start) > problem.margin))
      return in_collision(status::start_in_collision, 1);
    if (!(field->distance(query.goal) > problem.margin))
      return in_collision(status::goal_in_collision, 2);
    return CountedTask<Dim>(*field, query, problem).run(*method_, Random(problem.seed));
  };
  return {std::visit(plan_in, problem.field)};
}

void CustomPlanner::amend_outcome(Outcome& outcome, bool touches_obstacle) const {
  if (touches_obstacle) outcome.message = "the path touches or crosses an obstacle";
}

}  // namespace bubblecover

#include "bubblecover/stages/custom/custom.hpp"

#include "bubblecover/budget/budget_tracker.hpp"
#include "bubblecover/plan/polyline.hpp"
#include "bubblecover/stages/custom/check_path.hpp"
#include "bubblecover/stages/options/budget.hpp"

namespace bubblecover {
namespace {

using Tracker = BudgetTracker<std::optional<Trajectory>>;

template <int Dim>
class CountedField final : public Field<Dim> {
 public:
  CountedField(const Field<Dim>& field, Tracker& tracker) : field_(field), tracker_(tracker) {}

  const Box<Dim>& bounds() const override { return field_.bounds(); }
  double distance(const Point<Dim>& point) const override {
    count(1);
    return field_.distance(point);
  }
  void distances(std::span<const Point<Dim>> points, std::span<double> out) const override {
    count(points.size());
    field_.distances(points, out);
  }
  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    count(1);
    return field_.distance_and_gradient(point, gradient);
  }

 private:
  void count(std::size_t queries) const {
    for (std::size_t i = 0; i < queries; ++i) {
      tracker_.poll_interrupt();
      if (!tracker_.next_query()) throw BudgetSpent();
    }
  }

  const Field<Dim>& field_;
  Tracker& tracker_;
};

template <int Dim>
class TrackedTask final : public PlannerTask<Dim> {
 public:
  TrackedTask(const Field<Dim>& field, const Problem& problem)
      : query_(problem.query<Dim>()),
        margin_(problem.margin),
        tracker_(problem.budgets, /*field_queries=*/2),
        field_(field, tracker_) {}

  const Query<Dim>& query() const override { return query_; }
  const Field<Dim>& field() const override { return field_; }
  double robot_radius() const override { return margin_; }
  bool next_iteration() override { return tracker_.next_iteration(best_.has_value()); }

  void submit(Trajectory trajectory) override {
    // A path that comes after a budget's time is up does not count for that budget.
    if (!tracker_.check(/*connected=*/false)) return;
    check_path(trajectory, query_, field_.bounds());
    best_ = std::move(trajectory);
    tracker_.check(/*connected=*/true);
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

  std::vector<Tracker::Checkpoint> run(const CustomMethod& method, Random random) {
    tracker_.begin([this] { return best_; });
    try {
      method.plan(*this, random);
    } catch (const BudgetSpent&) {  // NOLINT(bugprone-empty-catch): it is how most runs end.
    }
    tracker_.end();
    return tracker_.checkpoints();
  }

 private:
  Query<Dim> query_;
  double margin_;
  Tracker tracker_;
  CountedField<Dim> field_;
  std::optional<Trajectory> best_;
};

PlannerResult describe(Tracker::Checkpoint checkpoint) {
  Outcome outcome;
  outcome.status = checkpoint.ran_out ? status::budget_exhausted : status::no_path;
  outcome.field_queries = checkpoint.field_queries;
  outcome.iterations = checkpoint.iterations;
  outcome.seconds = checkpoint.seconds;
  outcome.seconds_cpu = checkpoint.seconds_cpu;
  if (checkpoint.path) {
    outcome.status = status::solved;
    outcome.cost = arc_length(*checkpoint.path);
  }
  return {std::move(outcome), std::move(checkpoint.path)};
}

std::vector<PlannerResult> in_collision(const Problem& problem, std::string_view status,
                                        std::int64_t field_queries) {
  PlannerResult result;
  result.outcome.status = status;
  result.outcome.field_queries = field_queries;
  return {problem.budgets.size(), result};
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
  const auto plan_in = [&]<int Dim>(const FieldPointer<Dim>& field) {
    TrackedTask<Dim> task(*field, problem);
    if (!(field->distance(task.query().start) > problem.margin))
      return in_collision(problem, status::start_in_collision, 1);
    if (!(field->distance(task.query().goal) > problem.margin))
      return in_collision(problem, status::goal_in_collision, 2);
    std::vector<PlannerResult> results;
    for (Tracker::Checkpoint& checkpoint : task.run(*method_, Random(problem.seed)))
      results.push_back(describe(std::move(checkpoint)));
    return results;
  };
  return std::visit(plan_in, problem.field);
}

void CustomPlanner::amend_outcome(Outcome& outcome, bool touches_obstacle) const {
  if (touches_obstacle) outcome.message = "the path touches or crosses an obstacle";
}

}  // namespace bubblecover

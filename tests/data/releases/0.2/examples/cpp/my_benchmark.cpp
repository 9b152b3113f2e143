// The whole `bubblecover` command, with a sampler, a field and a planner of one's own.
#include "bubblecover/cover/roadmap.hpp"
#include "bubblecover/pipeline/program.hpp"
#include "bubblecover/stages/cover/sampler.hpp"
#include "bubblecover/stages/custom/planner.hpp"
#include "bubblecover/stages/fit/fitter.hpp"

namespace {

using namespace bubblecover;

// Samples around the straight line from the start to the goal, ever more widely.
struct Beeline {
  double widening = 0.01;

  void declare(OptionSet& options) {
    options.number("widening", widening, above(0), "Metres of spread that each sample adds.");
  }

  template <int Dim>
  void grow(CoverBuilder<Dim>& builder, Random& random) const {
    const auto [start, goal] = builder.query();
    Roadmap<Dim> roadmap(builder);
    while (builder.next_iteration()) {
      const Point<Dim> on_line = start + random.uniform() * (goal - start);
      const double spread = random.uniform(0, widening * builder.iterations());
      roadmap.place(on_line + spread * random.direction<Dim>(start.size()));
    }
  }
};

// Knows distances only up to a limit, as a truncated signed distance field does.
template <int Dim>
class TruncatedField final : public Field<Dim> {
 public:
  TruncatedField(FieldPointer<Dim> exact, double limit) : exact_(std::move(exact)), limit_(limit) {}

  const Box<Dim>& bounds() const override { return exact_->bounds(); }
  double distance(const Point<Dim>& point) const override {
    return std::min(exact_->distance(point), limit_);
  }

 private:
  FieldPointer<Dim> exact_;
  double limit_;
};

struct Truncated {
  double limit = 0.5;

  void declare(OptionSet& options) { options.number("limit", limit, above(0), "In metres."); }

  template <int Dim>
  FieldPointer<Dim> fit(const FitInput<Dim>& input) const {
    return std::make_shared<TruncatedField<Dim>>(input.exact, limit);
  }
};

// Tries paths through one random via point, and submits each that is free and the shortest so far.
struct ViaPoint {
  double min_step = 0.001;

  void declare(OptionSet& options) {
    options.number("min_step", min_step, above(0), "An edge with less room counts as blocked.");
  }

  template <int Dim>
  void plan(PlannerTask<Dim>& task, Random& random) const {
    const auto [start, goal] = task.query();
    double shortest = HUGE_VAL;
    while (task.next_iteration()) {
      const Point<Dim> via = random.point_in(task.field().bounds());
      const double length = distance(start, via) + distance(via, goal);
      if (length >= shortest || !is_free(task, start, via) || !is_free(task, via, goal)) continue;
      shortest = length;
      task.submit(std::vector{start, via, goal});
    }
  }

  // Each query proves the edge free for as far as the robot has room.
  template <int Dim>
  bool is_free(const PlannerTask<Dim>& task, const Point<Dim>& from, const Point<Dim>& to) const {
    const double length = distance(from, to);
    double along = 0;
    while (along < length) {
      const double room =
          task.field().distance(from + along / length * (to - from)) - task.robot_radius();
      if (room < min_step) return false;
      along += room;
    }
    return true;
  }
};

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): only a name that is already taken throws
int main(int argc, char** argv) {
  samplers().add("beeline", make_sampler<Beeline>, "Samples around the straight line.");
  fitters().add("truncated", make_fitter<Truncated>, "The true distance, up to a limit.");
  planners().add("via_point", make_planner<ViaPoint>, "Tries random via points.");
  return run_program(argc, argv);
}

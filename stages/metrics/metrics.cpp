#include "bubblecover/stages/metrics/metrics.hpp"

#include <fmt/format.h>

#include "bubblecover/stages/metrics/safety.hpp"

namespace bubblecover {
namespace {

bool keeps_cover(Saved saved, std::size_t bubbles) {
  // A picture would be unreadable with more.
  constexpr std::size_t max_example_bubbles = 20'000;
  return (saved & saved_cover) != 0 ||
         ((saved & saved_example) != 0 && bubbles <= max_example_bubbles);
}

// Successive budgets often give the same curve, and the audit can take longer than planning.
class TrajectoryMeasurer {
 public:
  TrajectoryMeasurer(const Robot& robot, double tolerance) : robot_(robot), tolerance_(tolerance) {}

  /// `trajectory` must outlive the next call.
  void measure(const Trajectory& trajectory, Outcome& outcome) {
    if (last_ == nullptr || last_->order != trajectory.order ||
        last_->control_points != trajectory.control_points) {
      length_ = arc_length(trajectory);
      min_clearance_ = robot_.least_distance(trajectory, tolerance_) - robot_.radius();
    }
    last_ = &trajectory;
    outcome.segments = std::ssize(trajectory.durations);
    outcome.length = length_;
    outcome.duration = duration(trajectory);
    outcome.min_clearance = min_clearance_;
  }

 private:
  const Robot& robot_;
  double tolerance_;
  const Trajectory* last_ = nullptr;
  double length_ = 0;
  double min_clearance_ = 0;
};

// A robot that names the `contact` replaces what the planner has said. Otherwise this adds to it.
void explain_unsafe_path(Outcome& outcome, const Planner& planner, const std::string& contact) {
  std::string& message = outcome.message;
  if (!contact.empty()) {
    const std::string_view stage = planner.stages().front();
    message = "the path " + contact;
    if (stage == "baseline") message += "; lower baseline.resolution";
    if (stage == "cover") message += "; raise fit.margin";
    return;
  }
  if (!(outcome.min_clearance < 0)) {
    if (message.empty()) message = "the path touches or crosses an obstacle; raise fit.margin";
    return;
  }
  const bool checks_points = message.empty() && planner.stages().front() == "baseline";
  message += fmt::format(
      "{}the path comes {:.2g} m closer to an obstacle than the robot's radius allows; raise "
      "fit.margin by at least that much{}",
      message.empty() ? "" : "; ", -outcome.min_clearance,
      checks_points ? ", or lower baseline.resolution" : "");
}

std::vector<double> share_reached(const AnyFreeSample::value_type& any, const Outcome& outcome,
                                  std::span<const std::int64_t> added_in, std::int64_t every) {
  const auto measure = [&]<int Dim>(const FreeSample<Dim>& sample) {
    return sample.reachable_share({outcome.centers, outcome.radii}, added_in, outcome.iterations,
                                  every);
  };
  return std::visit(measure, any);
}

}  // namespace

void MetricsStage::declare(OptionSet& options) {
  options.choices("save", save, {"trajectories", "covers"}, "What to store for every trial.");
  options.number("examples", examples, at_least(0),
                 "For the report's pictures, keeps the trajectory and cover of the first repeat of "
                 "this many queries.");
  options.number("clearance_tolerance", clearance_tolerance, between(1e-9, 1),
                 "Metres by which the true `min_clearance` may lie below the reported one.");
  options.optional_section(
      "reachable_area", reachable_area.wanted,
      "Records how the part of each cover that is joined to the start grows.",
      [this](OptionSet& area) {
        area.number("every", reachable_area.every, at_least(1), "Iterations between records.");
        area.number("samples", reachable_area.samples, between(1, 1e8),
                    "Monte Carlo points of the space in which the robot fits.");
      });
}

std::vector<Outcome> MetricsStage::run(std::vector<PlannerResult> results, const Planner& planner,
                                       const Robot& robot, const AnyFreeSample& free_sample,
                                       Saved saved) const {
  TrajectoryMeasurer measurer(robot, clearance_tolerance);
  std::vector<Outcome> outcomes;
  for (PlannerResult& result : results) {
    Outcome& outcome = outcomes.emplace_back(std::move(result.outcome));
    outcome.saved = saved;
    if (result.cover && (free_sample || keeps_cover(saved, result.cover->radii.size()))) {
      const auto [centers, radii, added_in] = *result.cover;
      outcome.centers.assign(centers.begin(), centers.end());
      outcome.radii.assign(radii.begin(), radii.end());
      if (free_sample)
        outcome.reachable_share =
            share_reached(*free_sample, outcome, added_in, reachable_area.every);
    }
    if (!keeps_cover(saved, result.cover ? result.cover->radii.size() : outcome.radii.size()))
      outcome.drop_cover();
    if (!result.trajectory) continue;
    measurer.measure(*result.trajectory, outcome);
    planner.amend_outcome(outcome, touches_obstacle(outcome, robot.radius(), clearance_tolerance));
    if (outcome.status == status::solved && !is_safe(outcome, robot.radius(), clearance_tolerance))
      explain_unsafe_path(outcome, planner,
                          robot.explain_unsafe(*result.trajectory, clearance_tolerance));
    if ((saved & (saved_trajectory | saved_example)) == 0) continue;
    outcome.durations = result.trajectory->durations;
    outcome.control_points = result.trajectory->control_points;
  }
  return outcomes;
}

}  // namespace bubblecover

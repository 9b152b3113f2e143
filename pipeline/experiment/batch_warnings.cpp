#include "bubblecover/pipeline/experiment/batch_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace bubblecover {
namespace {

// 0 for a planner without a cover.
int cover_batch(const Entry& planner) {
  return planner.options.contains("cover") ? planner.options["cover"].value("batch", 1) : 0;
}

bool is_baseline_without_batch(const Entry& planner) {
  return planner.options.contains("baseline") && !planner.options["baseline"].contains("batch");
}

int preferred_batch_in(const Environment& environment) {
  return std::visit([](const auto& field) { return field->preferred_batch(); }, environment.space);
}

}  // namespace

std::vector<std::string> batch_warnings(const Experiment& experiment) {
  const auto& planners = experiment.manifest.planners;
  const auto baseline = std::ranges::find_if(planners, is_baseline_without_batch);
  if (baseline == planners.end()) return {};
  const Entry& bubbles = *std::ranges::max_element(planners, {}, cover_batch);
  const int batch = cover_batch(bubbles);
  const auto [least, most] =
      std::ranges::minmax_element(experiment.environments, {}, preferred_batch_in);
  if (batch > 1 && preferred_batch_in(*least) <= 1) {
    return {fmt::format(
        "{} has cover.batch {}, but {} asks the field for one point at a time, so their times "
        "cannot be compared if a call is costly; set baseline.batch to {}, or to 1 if this is "
        "meant",
        bubbles.label(), batch, baseline->label(), batch)};
  }
  if (batch == 1 && preferred_batch_in(*most) > 1) {
    return {fmt::format(
        "{} checks up to {} points in a call to this costly field, which saves time and takes more "
        "queries, but no planner has a cover.batch; set that to compare times, or baseline.batch "
        "to 1 to compare queries",
        baseline->label(), preferred_batch_in(*most))};
  }
  return {};
}

}  // namespace bubblecover

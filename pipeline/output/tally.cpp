#include "bubblecover/pipeline/output/tally.hpp"

#include <algorithm>

#include "bubblecover/stages/metrics/safety.hpp"

namespace bubblecover {

void Tally::add(const Outcome& outcome, const EnvironmentEntry& environment, std::int64_t query) {
  const bool counts = is_safe(outcome, environment.robot_radius, environment.clearance_tolerance);
  const auto put = [counts](Sample& sample, double value) {
    sample.push_back(counts ? static_cast<float>(value) : std::numeric_limits<float>::infinity());
  };
  ++trials;
  safe += counts ? 1 : 0;
  put(queries, static_cast<double>(outcome.field_queries));
  put(milliseconds, 1000 * outcome.seconds);
  put(lengths, outcome.length);
  if (const double optimum = environment.optimal_lengths[query]; optimum > 0)
    put(lengths_over_optimum, outcome.length / optimum);
  seconds_shared = std::max(seconds_shared, outcome.seconds_shared);
  shared_bytes = std::max(shared_bytes, outcome.shared_bytes);
  if (outcome.status == status::solved) {
    ++solved;
    least_clearance = std::min(least_clearance, outcome.min_clearance);
  } else {
    ++failures[outcome.status];
  }
}

double median(Tally::Sample& values) {
  if (values.empty()) return not_measured;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  const double below = values.size() % 2 == 1 ? *middle : *std::max_element(values.begin(), middle);
  return (below + *middle) / 2;
}

}  // namespace bubblecover

#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "bubblecover/pipeline/experiment/manifest.hpp"

namespace bubblecover {

/// What the summary shows of a set of trials. In every sample, a trial that is not safe counts as
/// infinite, so that giving up or cutting a corner never improves a median.
struct Tally {
  /// Single precision holds every digit that is shown, at half the memory.
  using Sample = std::vector<float>;

  std::int64_t trials = 0;
  std::int64_t solved = 0;
  std::int64_t safe = 0;
  Sample queries;
  Sample milliseconds;
  Sample lengths;
  /// Of the trials whose optimal length is known.
  Sample lengths_over_optimum;
  double least_clearance = std::numeric_limits<double>::infinity();
  /// The most that a cover shared by all queries took to build, and to store.
  double seconds_shared = 0;
  std::int64_t shared_bytes = 0;
  /// The unsolved trials, by status.
  std::map<std::string, std::int64_t> failures;

  void add(const Outcome& outcome, const EnvironmentEntry& environment, std::int64_t query);
};

/// With an even count, the mean of the two middle values. NaN if there is none. Reorders `values`.
double median(Tally::Sample& values);

}  // namespace bubblecover

#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <vector>

#include "bubblecover/pipeline/experiment/budget_groups.hpp"
#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover {

/// One of `count` shares of an experiment, numbered from 0.
struct Shard {
  std::int64_t index = 0;
  std::int64_t count = 1;
};

/// Says of a row whether it still has to be run.
using IsMissing = std::function<bool(std::int64_t row)>;
/// Takes a finished trial. It is called from many threads at once.
using Collect = std::function<void(const Trial&, Outcome)>;

/// The missing trials of one shard. The unit of work is a job: the trials of a BudgetGroup on one
/// query and repeat. Jobs are assigned to shards round-robin, which balances cheap and costly
/// planners and does not depend on what other shards have done.
class Schedule {
 public:
  Schedule(const Experiment& experiment, Shard shard, IsMissing is_missing);

  std::int64_t trials() const;

  /// Returns early, leaving trials unfinished, once `stop` is set.
  void run(int threads, const std::atomic<bool>& stop, const Collect& collect) const;

 private:
  void list_job(std::int64_t job, std::vector<Trial>& trials) const;

  const Experiment& experiment_;
  Shard shard_;
  IsMissing is_missing_;
  std::vector<BudgetGroup> groups_;
  /// The index of each environment's first job, followed by the total number of jobs.
  std::vector<std::int64_t> first_jobs_{0};
};

}  // namespace bubblecover

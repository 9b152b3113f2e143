#include "bubblecover/pipeline/experiment/schedule.hpp"

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/pipeline/experiment/trial.hpp"

namespace bubblecover {

Schedule::Schedule(const Experiment& experiment, Shard shard, IsMissing is_missing)
    : experiment_(experiment),
      shard_(shard),
      is_missing_(std::move(is_missing)),
      groups_(group_by_budget(experiment.config.planners)) {
  for (const EnvironmentEntry& entry : experiment.manifest.environments) {
    first_jobs_.push_back(first_jobs_.back() +
                          std::ssize(groups_) * entry.queries() * entry.repeats);
  }
}

void Schedule::list_job(std::int64_t job, std::vector<Trial>& trials) const {
  const std::size_t environment =
      std::ranges::upper_bound(first_jobs_, job) - first_jobs_.begin() - 1;
  const EnvironmentEntry& entry = experiment_.manifest.environments[environment];
  const std::int64_t within = job - first_jobs_[environment];
  trials.clear();
  for (const std::size_t planner : groups_[within / entry.repeats / entry.queries()]) {
    const Trial trial{environment, planner, within / entry.repeats % entry.queries(),
                      within % entry.repeats};
    if (is_missing_(experiment_.manifest.row_of(trial))) trials.push_back(trial);
  }
}

std::int64_t Schedule::trials() const {
  std::int64_t count = 0;
  std::vector<Trial> trials;
  for (std::int64_t job = shard_.index; job < first_jobs_.back(); job += shard_.count) {
    list_job(job, trials);
    count += std::ssize(trials);
  }
  return count;
}

void Schedule::run(int threads, const std::atomic<bool>& stop, const Collect& collect) const {
  // Jobs are taken in order, which keeps each saved part to a narrow range of rows.
  std::atomic<std::int64_t> next_job = shard_.index;
  const auto work = [&] {
    TrialRunner runner(experiment_, &stop);
    std::vector<Trial> trials;
    while (!stop) {
      const std::int64_t job = next_job.fetch_add(shard_.count);
      if (job >= first_jobs_.back()) return;
      list_job(job, trials);
      if (trials.empty()) continue;
      try {
        std::vector<Outcome> outcomes =
            runner.run(trials, experiment_.manifest.arrays_to_save(trials[0]));
        for (std::size_t i = 0; i < trials.size(); ++i) collect(trials[i], std::move(outcomes[i]));
      } catch (const Interrupted&) {
        return;
      }
    }
  };
  tbb::task_arena(threads).execute([&] {
    tbb::task_group workers;
    for (int i = 0; i < threads; ++i) workers.run(work);
    workers.wait();
  });
}

}  // namespace bubblecover

#include <gtest/gtest.h>

#include <map>
#include <mutex>

#include "bubblecover/pipeline/experiment/schedule.hpp"
#include "bubblecover/pipeline/experiment/threads.hpp"
#include "bubblecover/pipeline/output/progress.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"
#include "bubblecover/stages/cover/sampler.hpp"
#include "pipeline/scratch.hpp"

namespace bubblecover {
namespace {

std::atomic<int> sampler_runs = 0;

struct ThrowingSampler {
  static constexpr bool passes_through_budgets = true;

  void declare(OptionSet& /*options*/) {}

  template <int Dim>
  void grow(CoverBuilder<Dim>& builder, Random& /*random*/) const {
    ++sampler_runs;
    while (builder.next_iteration()) {
      if (builder.iterations() > 10) throw std::runtime_error("broke");
    }
  }
};

std::map<std::int64_t, Outcome> run_shard(const char* config, Shard shard = {}) {
  static std::once_flag registered;
  std::call_once(registered, [] { samplers().add("throwing", make_sampler<ThrowingSampler>); });
  sampler_runs = 0;
  const Experiment experiment = testing::small_experiment(config);
  std::mutex mutex;
  std::map<std::int64_t, Outcome> rows;
  Schedule(experiment, shard, [](std::int64_t /*row*/) {
    return true;
  }).run(2, std::atomic(false), [&](const Trial& trial, Outcome outcome) {
    const std::scoped_lock lock(mutex);
    EXPECT_TRUE(rows.emplace(experiment.manifest.row_of(trial), std::move(outcome)).second);
  });
  return rows;
}

TEST(Schedule, RunsASweepOfBudgetsOnce) {
  const auto rows = run_shard(R"({"planners": [{"name": "a", "cover":
      {"type": "throwing", "stop": "budget", "max_iterations": {"sweep": [9, 3, 5]}}}]})");
  EXPECT_EQ(sampler_runs, 4);
  ASSERT_EQ(rows.size(), 12);
  EXPECT_EQ(rows.at(0).iterations, 9);
  EXPECT_EQ(rows.at(4).iterations, 3);
}

TEST(Schedule, AnExceptionIsTheRowOfItsOwnTrialOnly) {
  const auto rows = run_shard(R"({"planners": [{"name": "a", "cover":
      {"type": "throwing", "stop": "budget", "max_iterations": {"sweep": [5, 20]}}}, {"name": "b"}]})");
  ASSERT_EQ(rows.size(), 12);
  for (const auto& [row, outcome] : rows) {
    EXPECT_EQ(outcome.status == status::error, row / 4 == 1) << row;
    EXPECT_EQ(outcome.message == "broke", row / 4 == 1) << row;
  }
}

TEST(Schedule, ShardsSplitEachPlannerEvenlyAndMissNothing) {
  std::map<std::int64_t, Outcome> all;
  for (std::int64_t index = 0; index < 3; ++index) {
    auto rows =
        run_shard(R"({"repeats": 3, "planners": [{"name": "a"}, {"name": "b"}]})", {index, 3});
    EXPECT_EQ(std::distance(rows.begin(), rows.lower_bound(12)), 4);
    EXPECT_EQ(rows.size(), 8);
    all.merge(rows);
  }
  EXPECT_EQ(all.size(), 24);
}

TEST(Threads, FollowTheTightestCgroupQuota) {
  const testing::ScratchFolder root;
  const auto write = [&](const char* name, const char* text) {
    AtomicFile(root.path / name, text).commit();
  };
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(cgroup_cpus(root.path), std::nullopt);
  write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  EXPECT_EQ(cgroup_cpus(root.path), 3);
  write("proc/self/cgroup", "4:cpu,cpuacct:/docker/1\n0::/job/step\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroup_cpus(root.path), 1);
}

TEST(Progress, GivesTheRateAndTheTimeLeft) {
  EXPECT_EQ(describe_progress(200, 2000, 10), "200/2000 trials, 10%, 20/s, 1 min 30 s left");
}

}  // namespace
}  // namespace bubblecover

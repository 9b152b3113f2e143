#include "bubblecover/pipeline/experiment/threads.hpp"

#include <oneapi/tbb/info.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <string>

#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

// Without a quota, cgroups v2 writes "max", which fails to parse, and v1 writes -1.
std::optional<int> quota_in(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (std::ifstream both(group / "cpu.max"); both) {
    both >> quota >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::ceil(std::min(quota / period, 1e6)));
}

}  // namespace

std::optional<int> cgroup_cpus(const std::filesystem::path& root) {
  std::optional<int> least;
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);) {
    const auto fields = split(line, ':');
    if (fields.size() < 3) continue;
    const auto controllers = split(fields[1], ',');
    if (!fields[1].empty() && std::ranges::count(controllers, "cpu") == 0) continue;
    // Walk up to the root: a parent's quota also applies, and a container sees its own group there.
    for (auto group = std::filesystem::path(fields[2]).relative_path();;
         group = group.parent_path()) {
      const auto quota = quota_in(root / "sys/fs/cgroup" / fields[1] / group);
      if (quota) least = std::min(*quota, least.value_or(*quota));
      if (group.empty()) break;
    }
  }
  return least;
}

int available_threads() {
  int threads = tbb::info::default_concurrency();
  threads = std::min(threads, cgroup_cpus().value_or(threads));
  const char* slurm = std::getenv("SLURM_CPUS_PER_TASK");
  if (const auto given = parse_number(slurm ? slurm : "");
      given && *given >= 1 && *given < threads) {
    threads = static_cast<int>(*given);
  }
  return threads;
}

}  // namespace bubblecover

#include "bubblecover/pipeline/store/timing_check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace bubblecover {
namespace {

constexpr double max_waiting_share = 0.2;
// Even an idle machine preempts a thread for a few time slices now and then.
constexpr double negligible_seconds = 0.1;

}  // namespace

double TimingCheck::Times::waiting_share() const {
  return wall - cpu > negligible_seconds ? 1 - cpu / wall : 0;
}

void TimingCheck::add(const Trial& trial, const Outcome& outcome) {
  if (std::isnan(outcome.seconds_cpu)) return;
  for (Times* times : {&total_, &series_[{trial.environment, trial.planner}]}) {
    times->wall += outcome.seconds;
    times->cpu += outcome.seconds_cpu;
  }
}

std::vector<std::string> TimingCheck::warnings(const Manifest& manifest,
                                               std::span<const Json> runs) const {
  std::vector<std::string> found;
  const auto disturbed = [&](const Times& times, const std::string& whose) {
    found.push_back(fmt::format(
        "the timings are disturbed: {:.0f}% of the planning time{} was spent waiting, as on a "
        "shared or overloaded machine; compare by seconds_cpu, or run with a core for each thread",
        100 * times.waiting_share(), whose));
  };
  const auto worst = std::ranges::max_element(
      series_, {}, [](const auto& series) { return series.second.waiting_share(); });
  if (total_.waiting_share() > max_waiting_share) {
    disturbed(total_, "");
  } else if (worst != series_.end() && worst->second.waiting_share() > max_waiting_share) {
    disturbed(worst->second,
              fmt::format(" of {} on {}", manifest.planners[worst->first.second].label(),
                          manifest.environments[worst->first.first].label()));
  }

  std::set<std::string> processors;
  for (const Json& run : runs) processors.insert(run.value("cpu", "unknown"));
  if (processors.size() > 1) {
    found.push_back(fmt::format(
        "the timings come from {} different processors ({}) and cannot be compared across them; "
        "/provenance/run says which computed each trial",
        processors.size(), fmt::join(processors, "; ")));
  }
  return found;
}

}  // namespace bubblecover

#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "bubblecover/pipeline/experiment/manifest.hpp"

namespace bubblecover {

/// Finds the trials of a manifest by key, in memory that does not grow with repeats or with the
/// product of the lists. A key has several trials if, say, two planners differ only in name.
class RowFinder {
 public:
  explicit RowFinder(const Manifest& manifest) : manifest_(manifest) {
    for (const EnvironmentEntry& entry : manifest.environments) {
      add(environments_, entry.id);
      Index& queries = queries_.emplace_back();
      for (const std::uint64_t id : entry.query_ids) add(queries, id);
      std::ranges::sort(queries);
    }
    for (const Entry& entry : manifest.planners) add(planners_, entry.id);
    std::ranges::sort(environments_);
    std::ranges::sort(planners_);
  }

  template <class Visit>
  void for_each_trial(const TrialKey& key, Visit visit) const {
    for (const IdAndIndex& environment : find(environments_, key.environment)) {
      if (key.repeat >= manifest_.environments[environment.second].repeats) continue;
      for (const IdAndIndex& planner : find(planners_, key.planner)) {
        for (const IdAndIndex& query : find(queries_[environment.second], key.query)) {
          visit(Trial{environment.second, planner.second, static_cast<std::int64_t>(query.second),
                      key.repeat});
        }
      }
    }
  }

  /// The first row with this key, or the number of trials if there is none.
  std::int64_t first_row(const TrialKey& key) const {
    std::int64_t first = manifest_.trials();
    for_each_trial(key,
                   [&](const Trial& trial) { first = std::min(first, manifest_.row_of(trial)); });
    return first;
  }

  /// Whether an earlier row is the same trial, with an outcome that this row can reuse.
  bool duplicates_earlier_row(std::int64_t row) const {
    const Trial trial = manifest_.trial_at(row);
    const auto time_limit = [&](const Trial& each) {
      return manifest_.environments[each.environment].time_limit;
    };
    bool found = false;
    for_each_trial(manifest_.key_of(trial), [&](const Trial& other) {
      found = found || (manifest_.row_of(other) < row && time_limit(other) == time_limit(trial) &&
                        (manifest_.arrays_to_save(trial) & ~manifest_.arrays_to_save(other)) == 0);
    });
    return found;
  }

 private:
  using IdAndIndex = std::pair<std::uint64_t, std::size_t>;
  using Index = std::vector<IdAndIndex>;

  static void add(Index& index, std::uint64_t id) { index.emplace_back(id, index.size()); }

  static std::span<const IdAndIndex> find(const Index& index, std::uint64_t id) {
    return {std::ranges::lower_bound(index, id, {}, &IdAndIndex::first),
            std::ranges::upper_bound(index, id, {}, &IdAndIndex::first)};
  }

  const Manifest& manifest_;
  Index environments_;
  Index planners_;
  std::vector<Index> queries_;
};

}  // namespace bubblecover

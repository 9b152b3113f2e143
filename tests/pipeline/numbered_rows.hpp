#pragma once

#include <gtest/gtest.h>

#include "bubblecover/pipeline/store/experiment_file.hpp"
#include "bubblecover/pipeline/store/merge.hpp"
#include "bubblecover/pipeline/store/part.hpp"
#include "bubblecover/pipeline/store/results_file.hpp"
#include "pipeline/scratch.hpp"

namespace bubblecover::testing {

/// Saves every `stride`-th row from `first`, each with contents that tell which row it is.
inline std::filesystem::path save_numbered_rows(const Folder& folder, const Manifest& manifest,
                                                std::int64_t first, std::int64_t stride,
                                                const Json& run = {{"sources", "ours"}}) {
  std::vector<TrialKey> keys;
  std::vector<Outcome> outcomes;
  for (std::int64_t row = first; row < manifest.trials(); row += stride) {
    keys.push_back(manifest.key_of(manifest.trial_at(row)));
    Outcome& outcome = outcomes.emplace_back();
    outcome.status = row < 20'000 ? status::solved : status::start_in_collision;
    outcome.message = std::string(row / 10'000, 'm');
    outcome.iterations = row;
    outcome.saved = saved_cover | saved_example;
    outcome.radii.assign(row % 3, static_cast<double>(row));
  }
  return write_part(folder.parts(), keys, outcomes, run);
}

inline Inventory scanned(const Folder& folder, const Manifest& manifest,
                         const char* other_versions = "refuse") {
  Inventory inventory(folder.parts(), manifest, {"ours", other_versions});
  inventory.scan();
  return inventory;
}

/// Merges the folder of an experiment that saves covers.
inline void expect_all_numbered_rows(const Folder& folder, const Experiment& experiment,
                                     const Inventory& inventory) {
  merge_parts(folder, describe_experiment(experiment, {"ours"}), experiment.manifest, inventory);
  std::int64_t row = 0;
  ResultsFile(folder.root).for_each_block(/*with_arrays=*/true, [&](const Rows& rows) {
    for (std::size_t i = 0; i < rows.trials.size(); ++i, ++row) {
      ASSERT_EQ(experiment.manifest.row_of(rows.trials[i]), row);
      ASSERT_EQ(rows.outcomes[i].iterations, row);
      ASSERT_EQ(std::ssize(rows.outcomes[i].message), row / 10'000);
      ASSERT_EQ(rows.outcomes[i].radii, Reals(row % 3, static_cast<double>(row)));
    }
  });
  EXPECT_EQ(row, experiment.manifest.trials());
}

}  // namespace bubblecover::testing

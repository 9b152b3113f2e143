#include <gtest/gtest.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/store/timing_check.hpp"
#include "pipeline/numbered_rows.hpp"

namespace bubblecover::testing {
namespace {

TEST(Merge, PutsInterleavedPartsInOrderAcrossItsWindows) {
  const ScratchFolder scratch;
  const Folder folder{scratch.path};
  const Experiment experiment =
      small_experiment(R"({"repeats": 9000, "metrics": {"save": ["covers"]}})");
  for (const std::int64_t first : {2, 0, 1, 4})
    save_numbered_rows(folder, experiment.manifest, first, 3);
  expect_all_numbered_rows(folder, experiment, scanned(folder, experiment.manifest));
}

TEST(Inventory, NeverMixesVersionsUnlessTold) {
  const ScratchFolder scratch;
  const Folder folder{scratch.path};
  const Manifest manifest = small_experiment("{}").manifest;
  save_numbered_rows(folder, manifest, 0, 2, {{"sources", "older"}});
  EXPECT_THROW(scanned(folder, manifest, "refuse"), InputError);
  EXPECT_EQ(scanned(folder, manifest, "reuse").missing(), 2);
  EXPECT_EQ(scanned(folder, manifest, "rerun").missing(), 4);
}

TEST(TimingCheck, WarnsOfWaitingInTheWholeOrInOnePlanner) {
  const Manifest manifest =
      small_experiment(R"({"planners": [{"name": "slow"}, {"name": "quick"}]})").manifest;
  // Each is a planner's wall time and CPU time.
  const auto warnings = [&](const std::vector<std::pair<double, double>>& times) {
    TimingCheck check;
    Trial trial;
    for (const auto& [wall, cpu] : times) {
      Outcome outcome;
      outcome.seconds = wall;
      outcome.seconds_cpu = cpu;
      check.add(trial, outcome);
      ++trial.planner;
    }
    return Json(check.warnings(manifest, {})).dump();
  };
  EXPECT_EQ(warnings({{100, 95}, {0.02, 0.01}}), "[]");
  EXPECT_EQ(warnings({{100, NAN}}), "[]");
  EXPECT_NE(warnings({{100, 60}}).find("40% of the planning time was"), std::string::npos);
  EXPECT_NE(warnings({{100, 99}, {1, 0.5}}).find("50% of the planning time of quick on e"),
            std::string::npos);
}

}  // namespace
}  // namespace bubblecover::testing

#include "bubblecover/pipeline/store/compaction.hpp"

#include <gtest/gtest.h>
#include <sys/ptrace.h>
#include <sys/wait.h>

#include <csignal>
#include <fstream>

#include "bubblecover/geometry/random.hpp"
#include "pipeline/numbered_rows.hpp"

namespace bubblecover::testing {
namespace {

namespace fs = std::filesystem;

void fail_test(const std::string& warning) { ADD_FAILURE() << warning; }

class Compaction : public ::testing::Test {
 protected:
  void use_repeats(int repeats) {
    const Json config{{"repeats", repeats}, {"metrics", {{"save", {"covers"}}}}};
    experiment_ = small_experiment(config.dump().c_str());
  }

  void save_parts(int count) const {
    for (int first = 0; first < count; ++first) {
      save_numbered_rows(folder_, manifest(), first, count,
                         {{"sources", "ours"}, {"host", std::to_string(first % 3)}});
    }
  }

  void compact() const { compact_folder(folder_.parts(), RowFinder(manifest()), fail_test); }
  const Manifest& manifest() const { return experiment_.manifest; }
  std::size_t parts() const { return list_parts(folder_.parts()).size(); }

  void expect_every_row() const {
    const Inventory inventory = scanned(folder_, manifest());
    EXPECT_TRUE(inventory.damaged().empty());
    expect_all_numbered_rows(folder_, experiment_, inventory);
  }

  // Runs `work` in a child process, which ends with status 0 if it neither throws nor warns.
  template <class Work>
  static pid_t start(const Work& work) {
    const pid_t child = fork();
    if (child != 0) return child;
    try {
      work();
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
    _exit(HasFailure() ? 1 : 0);
  }

  // Kills a compaction as it enters or leaves a system call, which makes the moment repeatable.
  // Returns how many such moments it passed, or 0 if the system forbids tracing.
  // With `from_renaming`, they count from when the new part appears.
  int compact_until(int moment, bool from_renaming = false) const {
    const auto old_parts = parts();
    const pid_t child = start([&] {
      if (ptrace(PTRACE_TRACEME, 0, nullptr, nullptr) != 0) return;
      std::raise(SIGSTOP);
      compact();
    });
    int passed = 0;
    for (int status = 0; waitpid(child, &status, 0) == child && WIFSTOPPED(status);) {
      from_renaming = from_renaming && parts() == old_parts;
      if (!from_renaming && passed++ == moment)
        kill(child, SIGKILL);
      else
        ptrace(PTRACE_SYSCALL, child, nullptr, nullptr);
    }
    return passed;
  }

  ScratchFolder scratch_;
  Folder folder_{scratch_.path / "out"};
  Experiment experiment_;
};

TEST_F(Compaction, KeepsEveryRowAndItsRunInAPartOfSeveralBlocks) {
  use_repeats(9000);
  save_parts(9);
  compact();
  ASSERT_EQ(parts(), 1);
  EXPECT_GT(Part(*list_parts(folder_.parts()).begin(), true).blocks().size(), 1);
  expect_every_row();
  const Group results = Group::open(folder_.results());
  const Json runs = results.json_attribute("runs");
  int row = 0;
  for (const std::int64_t run : results.group("provenance").read_all<Integers>("run"))
    ASSERT_EQ(runs.at(run).at("host"), std::to_string(row++ % 3));
  EXPECT_EQ(row, manifest().trials());
}

TEST_F(Compaction, LosesNoTrialToAKillAtFiftySeededMoments) {
  Random random(12);
  int left_duplicates = 0;
  // The larger case has several blocks, so it is written straight to disk.
  for (const auto& [repeats, kills] : {std::pair{30, 40}, {3000, 10}}) {
    use_repeats(repeats);
    const auto start_over = [&] {
      fs::remove_all(folder_.root);
      save_parts(10);
    };
    start_over();
    const int moments = compact_until(-1);
    if (moments == 0) GTEST_SKIP() << "a process may not trace its child here";
    for (int kill = 0; kill < kills; ++kill) {
      start_over();
      // Half of the kills come while the old parts are removed, which takes only a few calls.
      const bool is_late = kill % 2 == 0;
      const int moment = static_cast<int>(random.bits() % (is_late ? 30 : moments - 2));
      SCOPED_TRACE(moment);
      compact_until(moment, is_late);
      left_duplicates += parts() != 1 && parts() != 10 ? 1 : 0;
      expect_every_row();
      compact();
      EXPECT_LE(parts(), 4);
      expect_every_row();
    }
  }
  EXPECT_GT(left_duplicates, 5);
}

TEST_F(Compaction, KeepsOtherExperimentsAndVersionsAndLeavesADamagedPartAlone) {
  use_repeats(3);
  save_parts(6);
  const Manifest other = small_experiment(R"({"seed": 7})").manifest;
  save_numbered_rows(folder_, other, 0, 1, {{"sources", "older"}});
  const fs::path damaged = save_numbered_rows(folder_, manifest(), 0, 1);
  std::ofstream(damaged, std::ios::app) << 'x';
  compact();
  EXPECT_EQ(parts(), 2);
  const Inventory inventory = scanned(folder_, manifest());
  EXPECT_EQ(inventory.missing(), 0);
  EXPECT_EQ(inventory.damaged().at(0).path, damaged);
  EXPECT_EQ(scanned(folder_, other, "reuse").missing(), 0);
  EXPECT_EQ(scanned(folder_, other, "rerun").missing(), 4);
}

TEST_F(Compaction, AMergeFollowsRowsThatMovedAfterItsInventory) {
  use_repeats(10);
  save_parts(8);
  const Inventory before = scanned(folder_, manifest());
  compact();
  expect_all_numbered_rows(folder_, experiment_, before);
}

TEST_F(Compaction, ARunKeepsADozenPartsAndEndsWithOne) {
  use_repeats(50);
  RunCompactor compactor(manifest(), fail_test);
  for (int save = 0; save < 100; ++save) {
    compactor.add(save_numbered_rows(folder_, manifest(), save, 100));
    ASSERT_LE(parts(), 12);
  }
  compactor.finish();
  EXPECT_EQ(parts(), 1);
  expect_every_row();
}

TEST_F(Compaction, NoTrialGoesMissingWhileOthersSaveAndCompact) {
  use_repeats(60);
  const auto task = [&](int index) {
    RunCompactor compactor(manifest(), fail_test);
    for (int save = index; save < 240; save += 3) {
      compactor.add(save_numbered_rows(folder_, manifest(), save, 240));
      if (save % 17 == 0) compact();
    }
  };
  for (int index = 0; index < 3; ++index) start([&] { task(index); });
  std::int64_t missing = manifest().trials();
  for (int status = 0, ended = 0; ended < 3;) {
    const Inventory inventory = scanned(folder_, manifest());
    EXPECT_LE(inventory.missing(), missing);
    EXPECT_TRUE(inventory.damaged().empty());
    missing = inventory.missing();
    if (waitpid(-1, &status, WNOHANG) > 0) ++ended;
    EXPECT_EQ(status, 0);
  }
  expect_every_row();
}

}  // namespace
}  // namespace bubblecover::testing

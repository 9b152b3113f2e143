#include <gtest/gtest.h>

#include <algorithm>
#include <bit>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/pipeline/store/compaction.hpp"
#include "bubblecover/pipeline/store/sort_by_row.hpp"
#include "pipeline/numbered_rows.hpp"

namespace bubblecover::testing {
namespace {

TEST(SortByRow, MovesEachKeyWithItsOutcome) {
  Random random(3);
  for (int size = 0; size < 40; ++size) {
    Integers rows;
    std::vector<TrialKey> keys(size);
    std::vector<Outcome> outcomes(size);
    for (int i = 0; i < size; ++i) {
      rows.push_back(static_cast<std::int64_t>(random.bits() % 30));
      keys[i].repeat = outcomes[i].iterations = rows[i];
    }
    sort_by_row(rows, keys, outcomes);
    std::ranges::sort(rows);
    for (int i = 0; i < size; ++i) {
      EXPECT_EQ(keys[i].repeat, rows[i]);
      EXPECT_EQ(outcomes[i].iterations, rows[i]);
    }
  }
}

TEST(ConstantColumns, ReadBackBitForBitBesideOtherRows) {
  for (const Storage storage : {Storage::growing, Storage::growing_compressed}) {
    for (const double first : {0.0, 7.0, not_measured}) {
      const Group file = Group::create_in_memory();
      Reals all;
      for (const auto& [size, value] :
           {std::pair{1500, first}, {5, 1.0}, {4000, first}, {2000, -0.0}, {1100, first}}) {
        file.write({"x", "", "", Reals(size, value)}, storage);
        all.insert(all.end(), size, value);
      }
      const auto bits = [](double x) { return std::bit_cast<std::uint64_t>(x); };
      EXPECT_TRUE(std::ranges::equal(Group::open_bytes(file.bytes()).read_all<Reals>("x"), all, {},
                                     bits, bits));
    }
  }
}

TEST(ConstantColumns, TakeNoSpace) {
  const Group file = Group::create_in_memory();
  file.write({"x", "", "", Integers(100'000, -1)});
  EXPECT_LT(file.bytes().size(), 10'000);
  EXPECT_EQ(Group::open_bytes(file.bytes()).read_all<Integers>("x"), Integers(100'000, -1));
}

TEST(MediumParts, AreNotCopiedAgainWithTheSmallOnes) {
  const ScratchFolder scratch;
  const Folder folder{scratch.path / "out"};
  const Manifest manifest = small_experiment(R"({"repeats": 3})").manifest;
  Outcome large;
  large.status = status::solved;
  large.radii.resize(1'100'000);
  std::iota(large.radii.begin(), large.radii.end(), 0.0);
  const TrialKey key{};
  const auto medium = write_part(folder.parts(), {&key, 1}, {&large, 1}, {{"sources", "ours"}});
  for (int first = 0; first < 6; ++first) save_numbered_rows(folder, manifest, first, 6);
  compact_folder(folder.parts(), RowFinder(manifest),
                 [](const std::string& line) { FAIL() << line; });
  EXPECT_TRUE(exists(medium));
  EXPECT_EQ(list_parts(folder.parts()).size(), 2);
}

}  // namespace
}  // namespace bubblecover::testing

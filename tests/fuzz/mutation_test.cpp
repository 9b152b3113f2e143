#include <gtest/gtest.h>

#include <array>
#include <set>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/io/file.hpp"
#include "fuzz/targets.hpp"
#include "support/files.hpp"

namespace bubblecover::test {
namespace {

std::string mutated(std::string bytes, Random& random) {
  const auto below = [&](std::size_t end) {
    return static_cast<std::size_t>(random.uniform() * static_cast<double>(end));
  };
  constexpr std::array words{"nan", "-1", "0",  "1e308",           "4294967296",
                             "\n",  ",",  "\"", "\xff\xff\xff\x7f"};
  for (std::size_t edits = 1 + below(3); edits > 0 && !bytes.empty(); --edits) {
    const std::size_t at = below(bytes.size());
    const std::size_t kind = below(5);
    if (kind == 0) bytes[at] = static_cast<char>(below(256));
    if (kind == 1) bytes.erase(at, 1 + below(8));
    if (kind == 2) bytes.resize(at);
    if (kind == 3) bytes.insert(at, bytes.substr(below(bytes.size()), below(40)));
    if (kind == 4) bytes.replace(at, below(3), words[below(words.size())]);
  }
  return bytes;
}

class Parser : public testing::TestWithParam<std::size_t> {};

TEST_P(Parser, GivesAValidResultOrAnInputErrorForMutatedFiles) {
  const FuzzTarget& target = fuzz_targets()[GetParam()];
  const std::filesystem::directory_iterator listing(source_file("tests/fuzz/seeds") / target.name);
  Random random(1);
  std::array<int, 2> refused_and_accepted{};
  for (const std::filesystem::path& path :
       std::set<std::filesystem::path>(begin(listing), end(listing))) {
    const std::string seed = read_file(path);
    for (int i = 0; i < 300; ++i) {
      const std::string bytes = i == 0 ? seed : mutated(seed, random);
      ASSERT_NO_THROW(++refused_and_accepted[target.run(bytes) ? 1 : 0])
          << testing::PrintToString(bytes);
    }
  }
  EXPECT_GT(refused_and_accepted[0], 0);
  EXPECT_GT(refused_and_accepted[1], 0);
}

INSTANTIATE_TEST_SUITE_P(Each, Parser, testing::Range<std::size_t>(0, fuzz_targets().size()),
                         [](const auto& each) {
                           return std::string(fuzz_targets()[each.param].name);
                         });

}  // namespace
}  // namespace bubblecover::test

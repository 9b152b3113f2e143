#include "bubblecover/stages/options/options.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

class Options : public ::testing::Test {
 public:
  Options() {
    options.number("share", share, between(0, 1), "");
    options.number("count", count, at_least(1), "");
    options.path("file", file, "");
  }

  std::string error_of(const char* text) {
    try {
      options.read(JsonCursor(Json::parse(text), "a.json", "stage"));
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  }

  double share = 0.5;
  std::optional<int> count;
  std::filesystem::path file;
  OptionSet options{"/configs"};
};

TEST_F(Options, KeepTheirDefaultsAndTakeWholeNumbersWrittenAsFloats) {
  EXPECT_EQ(error_of(R"({"count": 1e3})"), "");
  EXPECT_EQ(options.values().dump(), R"({"share":0.5,"count":1000})");
}

TEST_F(Options, NameTheFileTheKeyAndTheRule) {
  EXPECT_EQ(error_of(R"({"share": 1.5})"),
            "a.json: stage.share is 1.5; it must be between 0 and 1");
  EXPECT_EQ(error_of(R"({"count": 1.5})"), "a.json: stage.count is 1.5; it must be a whole number");
  EXPECT_EQ(error_of(R"({"share": "1"})"), R"(a.json: stage.share is "1"; it must be a number)");
  EXPECT_EQ(error_of(R"({"shere": 1})"),
            R"(a.json: stage has no option "shere"; did you mean "share"?)");
}

TEST_F(Options, ReadPathsFromTheConfigsFolderWithVariablesExpanded) {
  setenv("BUBBLECOVER_TEST_MAPS", "my maps", 1);
  EXPECT_EQ(error_of(R"({"file": "${BUBBLECOVER_TEST_MAPS}/a.ply"})"), "");
  EXPECT_EQ(file, "/configs/my maps/a.ply");
  unsetenv("BUBBLECOVER_TEST_MAPS");
  EXPECT_EQ(
      error_of(R"({"file": "${BUBBLECOVER_TEST_MAPS}/a.ply"})"),
      "a.json: stage.file uses the environment variable BUBBLECOVER_TEST_MAPS, which is not set");
}

TEST(Digest, MatchesThePublishedSha256OfAbc) {
  EXPECT_EQ(Digest().add_bytes("abc").hex(),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST(Digest, TellsWhereOneValueEnds) {
  EXPECT_NE(Digest().add("ab").add("c").hex(), Digest().add("a").add("bc").hex());
}

}  // namespace
}  // namespace bubblecover

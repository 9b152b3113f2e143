#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/stages/fit/fit.hpp"
#include "support/files.hpp"

namespace bubblecover {
namespace {

// Fits "log_gpis" with these further keys to two rooms that a wall at x = 2 divides.
FieldPointer<2> fit_two_rooms(const std::string& keys, Json* resolved = nullptr) {
  Json config = Json::parse("{" + keys + "}");
  config["type"] = "log_gpis";
  FitStage stage;
  OptionSet options(testing::TempDir());
  stage.declare(options);
  options.read(JsonCursor(config, "run.json", "fit"));
  if (resolved) *resolved = options.values();
  Map<2> map;
  map.bounds = {{0, 0}, {4, 2}};
  map.facets.push_back({{{2, 0}, {2, 2}}});
  return stage.run<2>({map, make_exact_field(map)});
}

TEST(LogGpisStage, NeedsNoOptions) {
  for (const char* keys : {"", R"("lidar": {})"}) {
    const auto field = fit_two_rooms(keys);
    EXPECT_NEAR(field->distance({1.5, 1}), 0.47, 0.015) << keys;
    EXPECT_NEAR(field->distance({2.5, 1}), 0.47, 0.015) << keys;
  }
}

TEST(LogGpisStage, ReadsAbout10CmLowAtThePublishedLambda) {
  EXPECT_NEAR(fit_two_rooms(R"("lambda": 40, "cap": "none")")->distance({1.5, 1}), 0.4, 0.01);
}

TEST(LogGpisStage, TakesPosesFromAListOrATable) {
  const std::string name = std::to_string(getpid()) + "_poses.csv";
  std::ofstream(testing::TempDir() + name) << "x,y,yaw\n1,1,0.5\n";
  const auto from_table = fit_two_rooms(R"("lidar": {"poses": ")" + name + R"("})");
  std::filesystem::remove(testing::TempDir() + name);
  Json resolved;
  const auto from_list = fit_two_rooms(R"("lidar": {"poses": [[1, 1, 0.5]]})", &resolved);
  EXPECT_EQ(resolved["lidar"]["poses"], Json::parse("[[1, 1, 0.5]]"));
  EXPECT_NEAR(from_list->distance({1.5, 1}), 0.47, 0.015);
  EXPECT_EQ(from_list->distance({1.5, 1}), from_table->distance({1.5, 1}));
  EXPECT_EQ(from_list->distance({2.5, 1}), 0);
}

TEST(LogGpisStage, TheSeedSetsTheNoise) {
  const auto read = [](std::int64_t seed) {
    return fit_two_rooms(R"("lidar": {"seed": )" + std::to_string(seed) + "}")->distance({1.5, 1});
  };
  EXPECT_EQ(read(1), read(1));
  EXPECT_NE(read(1), read(2));
}

TEST(LogGpisStage, ExplainsBadOptions) {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {R"("kernel": "rbf")", "must be one of matern32, whittle"},
           {R"("lambda": 0)", "run.json: fit.lambda is 0"},
           {R"("lamda": 40)", R"(did you mean "lambda"?)"},
           {R"("points_per_gp": 4)", "fit.points_per_gp is 4"},
           {R"("spacing": 1e-9)", "a spacing of 1e-09 m"},
           {R"("spacing": 1e-30, "lidar": {})", "a spacing of 1e-30 m"},
           {R"("lidar": {"noise": -1})", "fit.lidar.noise is -1"},
           {R"("lidar": {"field_of_view_degrees": 400})", "at most 360"},
           {R"("lidar": {"poses": []})", "a list of at least one pose"},
           {R"("lidar": {"poses": [[1]]})", "fit.lidar.poses[0]"},
           {R"("lidar": {"poses": [[1, 1, 1, 1]]})", "has 4 numbers, but a 2D map"},
           {R"("lidar": {"poses": [[9, 1]]})", "is not in the map's free space"},
           {R"("lidar": {"poses": "absent.csv"})", "absent.csv"},
           {R"("lidar": {"poses": [[1, 1]], "max_range": 0.5})", "no lidar beam hit anything"}}) {
    EXPECT_TRUE(test::complains(fault.second, [&] { fit_two_rooms(fault.first); })) << fault.first;
  }
}

}  // namespace
}  // namespace bubblecover

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/robot/model/moveit_problem.hpp"
#include "support/files.hpp"

namespace bubblecover::test {
namespace {

const RobotDescription& small_arm() {
  static const RobotDescription robot = read_robot(
      {source_file("configs/robots/small_arm.urdf"), source_file("configs/robots/small_arm.srdf")});
  return robot;
}

RobotProblem edited_request(std::string_view old_text, std::string_view new_text) {
  std::string text = read_file(source_file("configs/robots/request3.yaml"));
  const TemporaryFile file("request.yaml",
                           text.replace(text.find(old_text), old_text.size(), new_text));
  return make_robot_problem(small_arm(), nullptr, read_moveit_request(file.path()));
}

bool is_free(const RobotModel& robot, const Field<3>& field, std::span<const double> values) {
  return !why_invalid(robot, values) &&
         std::ranges::all_of(
             placed_spheres(robot, link_poses(robot, values)),
             [&](const Ball<3>& each) { return field.distance(each.center) >= each.radius; });
}

TEST(MoveIt, TheBundledRequestsAreValidAndNeedPlanning) {
  const MapFile cell = read_map(source_file("configs/robots/cell.yaml"));
  EXPECT_TRUE(cell.warnings.empty());
  EXPECT_EQ(nearest_object(*cell.moveit, {0.1, -0.38, 0.5}), "post");
  const auto field = make_exact_field(std::get<Map<3>>(cell.map));
  for (const std::string name : {"request1.yaml", "request2.yaml", "request3.yaml"}) {
    const auto [robot, query] = make_robot_problem(
        small_arm(), cell.moveit.get(), read_moveit_request(source_file("configs/robots") / name));
    EXPECT_TRUE(robot.warnings.empty()) << robot.warnings[0];
    EXPECT_TRUE(is_free(robot, *field, query.start)) << name;
    EXPECT_TRUE(is_free(robot, *field, query.goal)) << name;
    EXPECT_FALSE(is_free(robot, *field, 0.5 * (query.start + query.goal))) << name;
  }
}

TEST(MoveIt, AnObjectsPoseComesBeforeThoseOfItsShapes) {
  const MapFile file = read_map(source_file("tests/fuzz/seeds/moveit_scene/ros2.yaml"));
  EXPECT_LT(distance(std::get<Map<3>>(file.map).tilted_blocks[0].pose.offset, {1.28, 0.96, 1}),
            1e-12);
  const RobotModel robot = robot_in_scene(small_arm(), file.moveit.get());
  EXPECT_EQ(robot.base.offset[2], 1);
  EXPECT_EQ(robot.links[6].padding, 0.01);
  EXPECT_DOUBLE_EQ(robot.links[8].origin.offset[1], -0.02);
  EXPECT_EQ(std::ranges::count(robot.checked_pairs, std::array{0, 6}), 0);
}

TEST(MoveIt, AnEmptySceneHasRoom) {
  const MapFile file = parse_map("empty.yaml", "world: {collision_objects: []}", {});
  EXPECT_EQ(std::get<Map<3>>(file.map).bounds.depth({}), 2);
}

TEST(MoveIt, AHeldObjectIsCheckedAgainstTheArm) {
  const RobotModel robot = edited_request("", "").robot;
  EXPECT_TRUE(robot.links[10].is_held_object);
  EXPECT_EQ(std::ranges::count(robot.checked_pairs, std::array{2, 10}), 1);
  EXPECT_EQ(std::ranges::count(robot.checked_pairs, std::array{7, 10}), 0);
}

TEST(MoveIt, OnlyARoundingErrorIsMovedOntoALimit) {
  EXPECT_EQ(edited_request("position: -0.6", "position: 3.00001").query.goal[0], 3);
  const auto [robot, query] = edited_request("position: -0.6", "position: 3.1");
  EXPECT_NE(why_invalid(robot, query.goal).value_or("").find("\"pan\" at 3.1"), std::string::npos);
}

TEST(MoveIt, WhatCannotBeHonouredIsRefusedByName) {
  for (const auto& fault : std::initializer_list<std::array<const char*, 3>>{
           {"joint_constraints", "position_constraints", "pose goal"},
           {"group_name: arm", "path_constraints: {joint_constraints: [{}]}",
            "request.yaml:2: path_constraints"},
           {"group_name: arm", "group_name: gripper", "robot.group"},
           {"joint_name: spin", "joint_name: left_slide", "not planned for"},
           {"link_name: tool", "link_name: toe", "not a link"},
           {"primitives", "planes", "planes"}}) {
    EXPECT_TRUE(complains(fault[2], [&] { edited_request(fault[0], fault[1]); }));
  }
  EXPECT_TRUE(complains(
      "octomap", [] { parse_map("s.yaml", "world: {octomap: {octomap: {data: [1]}}}", {}); }));
  EXPECT_TRUE(complains("nested", [] {
    parse_map("s.yaml", "world: " + std::string(100, '[') + std::string(100, ']'), {});
  }));
}

}  // namespace
}  // namespace bubblecover::test

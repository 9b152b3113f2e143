#include "bubblecover/io/file.hpp"
#include "bubblecover/robot/model/read_robot.hpp"
#include "support/files.hpp"

namespace bubblecover::test {
namespace {

// The bundled arm without its SRDF, with one piece of text replaced.
RobotModel edited_arm(std::string_view old_text, std::string_view new_text,
                      RobotOptions options = {}) {
  std::string text = read_file(source_file("configs/robots/small_arm.urdf"));
  const TemporaryFile file("arm.urdf",
                           text.replace(text.find(old_text), old_text.size(), new_text));
  options.urdf = file.path();
  options.sphere_tolerance = 0.03;
  return make_robot_model(read_robot(options));
}

TEST(Urdf, KinematicsMatchTheClosedForm) {
  const RobotModel robot = edited_arm("", "");
  ASSERT_EQ(robot.joints.size(), 7);
  EXPECT_TRUE(robot.joints[5].is_continuous);
  const auto poses = link_poses(robot, std::array{0.3, 0.5, 0.7, 0.0, -0.4, 1.0, 0.02});
  const double out = 0.4 * std::sin(0.5) + 0.34 * std::sin(1.2) + 0.15 * std::sin(0.8);
  const double up = 0.18 + 0.4 * std::cos(0.5) + 0.34 * std::cos(1.2) + 0.15 * std::cos(0.8);
  EXPECT_LT(distance(poses.back().offset, {out * std::cos(0.3), out * std::sin(0.3), up}), 1e-12);
  EXPECT_NEAR(distance(poses[7].offset, poses[8].offset), 0.06, 1e-12);
}

TEST(Urdf, AFollowerRestrictsItsLeader) {
  const PlannedJoint slide =
      edited_arm(R"(multiplier="-1")", R"(multiplier="-2" offset="0.005")").joints[6];
  EXPECT_DOUBLE_EQ(slide.lower, 0.0025);
  EXPECT_DOUBLE_EQ(slide.upper, 0.02);
  EXPECT_DOUBLE_EQ(slide.max_velocity, 0.05);
}

TEST(Urdf, WithoutAnSrdfAdjacentLinksAreNotChecked) {
  const RobotModel robot = edited_arm("", "");
  for (const auto& [first, second] : robot.checked_pairs)
    EXPECT_NE(robot.links[second].parent, first);
  EXPECT_EQ(std::ranges::count(robot.checked_pairs, std::array{0, 6}), 1);
}

TEST(Urdf, LinksThatAlwaysOverlapAreNamedAndLeftOut) {
  const RobotModel robot = edited_arm(R"(radius="0.065")", R"(radius="0.45")");
  EXPECT_EQ(std::ranges::count(robot.checked_pairs, std::array{1, 3}), 0);
  EXPECT_NE(robot.warnings.back().find(R"("shoulder" and "forearm")"), std::string::npos);
}

TEST(Urdf, ABrokenVisualLosesNoCollision) {
  EXPECT_EQ(edited_arm(R"(<link name="shoulder">)", R"(<link name="shoulder"><visual/><inertial/>)")
                .links[1]
                .sphere_count,
            1);
}

TEST(Urdf, MeshesAreFoundAndScaled) {
  const TemporaryFile mesh(
      "part.obj", "v 0 0 0\nv 50 0 0\nv 0 50 0\nv 0 0 50\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
  const RobotModel robot = edited_arm(R"(<sphere radius="0.065"/>)",
                                      R"(<mesh scale="1e-3 1e-3 2e-3" filename="package://none/)" +
                                          mesh.path().filename().string() + "\"/>");
  EXPECT_DOUBLE_EQ(robot.links[1].shapes[0].triangles->at(1)[2][2], 0.1);
}

TEST(Urdf, FaultsAreNamed) {
  for (const auto& fault : std::initializer_list<std::array<const char*, 3>>{
           {"0.065", "wide", R"(arm.urdf:8: <collision> of "shoulder")"},
           {"0.065", "${r}", "xacro"},
           {"0.065", "-1", "arm.urdf:8:"},
           {"<sphere", "<capsule", "<capsule>"},
           {"<sphere", "<mesh filename='package://a/b.stl'", "model_paths"},
           {"continuous", "planar", R"("spin" is a planar joint)"},
           {R"(joint="left_slide")", R"(joint="right_slide")", "loop"},
           {R"(<child link="tool")", R"(<child link="palm")", "second parent"},
           {R"(lower="-3")", R"(lower="x")", R"(<joint> "pan")"}}) {
    EXPECT_TRUE(complains(fault[2], [&] { edited_arm(fault[0], fault[1]); }));
  }
}

TEST(Srdf, ChoosesTheJoints) {
  RobotOptions options{.urdf = {},
                       .srdf = source_file("configs/robots/small_arm.srdf"),
                       .joint_limits = source_file("configs/robots/joint_limits.yaml")};
  const RobotModel arm = edited_arm("", "", options);
  ASSERT_EQ(arm.joints.size(), 6);
  EXPECT_EQ(arm.joints[0].max_velocity, 1.5);
  EXPECT_EQ(arm.joints[5].max_acceleration, 8);
  options.group = "arm_and_gripper";
  EXPECT_EQ(edited_arm("", "", options).joints.size(), 7);
  options.group = "griper";
  EXPECT_TRUE(complains(R"(did you mean "gripper")", [&] { edited_arm("", "", options); }));
}

}  // namespace
}  // namespace bubblecover::test
